import { milliseconds } from "../config/duration.js";
import type { Path } from "../config/tree.js";
import type { Days } from "../days/days.js";
import { describeSystem } from "../model/describe.js";
import type { Design } from "../model/system.js";
import { metricNames, requireName } from "../scenario/scenario.js";
import { type Change, withChanges } from "../scenario/vary.js";
import type { Answer } from "../study/answer.js";
import { Case, type SolveOptions } from "../study/case.js";
import type { Optimum } from "../study/optimiser.js";
import { ask, type Question } from "../study/question.js";
import { applyingTo } from "../study/variation.js";
import { type Finding, findingOf } from "./findings.js";
import type { OptimiseSettings } from "./settings/solving.js";
import type { Running, Step, Surroundings } from "./stage.js";

/** What `build` hands on, and every solving stage after it. */
export interface Setup {
  /** The typical days of each variant; none in calendar order. */
  readonly days: Readonly<Record<string, Days | undefined>>;
  /** A hash of the scenarios, so that what follows reruns when they change. */
  readonly scenarios: string;
  readonly question?: Question;
}

export const setupOf = (running: Running): Setup => running.inputs[0].value as Setup;

export const MOST_REQUESTS = 100_000;

const DEFAULT_OPTIONS: SolveOptions = { gap: 0.001, limits: {} };

export function solveOptions(
  { gap, time_limit, limits }: Pick<OptimiseSettings, "gap" | "time_limit" | "limits">,
  inherited = DEFAULT_OPTIONS,
): SolveOptions {
  return {
    gap: gap ?? inherited.gap,
    seconds: time_limit ? milliseconds(time_limit) / 1000 : inherited.seconds,
    limits: limits ?? inherited.limits,
  };
}

/** Refuses an objective or a limit that is not a metric of every variant. */
export function checkMetrics(
  step: Step<{ objective?: string; objectives?: string[]; limits?: object }>,
  { family }: Surroundings,
): void {
  const { objective, objectives = [], limits = {} } = step.settings;
  const used: [Path, string][] = [
    [["objective"], objective ?? "cost"],
    ...objectives.map((name, index): [Path, string] => [["objectives", index], name]),
    ...Object.keys(limits).map((name): [Path, string] => [["limits", name], name]),
  ];
  for (const variant of step.variants) {
    const known = metricNames(family.resolve(variant).value);
    for (const [path, name] of used) requireName(step.source, [...step.path, ...path], name, "metric", known);
  }
}

export interface Inquiry {
  readonly variant: string;
  readonly days: Days | undefined;
  readonly question: Question;
  readonly changes?: readonly Change[];
  /** Sizes to keep: those of the variant, and those of its baseline. */
  readonly kept?: { readonly own: Design; readonly baseline?: Design };
  /** An inquiry to start from. */
  readonly similar?: Reply;
}

export interface Reply {
  readonly subject: Case;
  readonly answer: Answer<Optimum>;
  readonly baseline?: { readonly subject: Case; readonly solved: Optimum };
}

/** Asks a question of a variant. Its baseline is solved for least cost, without limits, on the same days and changes. */
export async function inquire(
  running: Running,
  { variant, days, question, changes = [], kept, similar }: Inquiry,
): Promise<Reply> {
  const { family, workshop, solver } = running;
  const scenario = family.resolve(variant);
  const caseOf = (changed: typeof scenario, options: SolveOptions, design?: Design) =>
    new Case(describeSystem(changed, workshop.timeline(changed, days), design), solver, options);

  const solveBaseline = async (name: string) => {
    const reference = family.resolve(name);
    const subject = caseOf(
      withChanges(reference, applyingTo(reference, scenario, changes)),
      { ...question.options, limits: {} },
      kept?.baseline,
    );
    running.expect(1);
    return {
      subject,
      solved: await subject.solve(
        { minimise: [{ cost: 1 }], limits: [] },
        similar?.baseline && [similar.baseline.solved],
      ),
    };
  };
  const subject = caseOf(withChanges(scenario, changes), question.options, kept?.own);
  const baselineName = family.baselineOf(variant);
  const [answer, baseline] = await Promise.all([
    ask(question, subject, similar?.answer, running.expect),
    baselineName === undefined ? undefined : solveBaseline(baselineName),
  ]);
  return { subject, answer, baseline };
}

/** Asks one question of each of a stage's variants. */
export function inquireOfVariants(
  step: Step,
  running: Running,
  question: Question,
  dispatch: boolean,
): Promise<Finding[]> {
  const { days } = setupOf(running);
  return Promise.all(
    step.variants.map(async (variant) =>
      findingOf(variant, await inquire(running, { variant, days: days[variant], question }), dispatch),
    ),
  );
}

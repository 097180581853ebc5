import { milliseconds } from "../../../basics/duration.js";
import { type Path, valueAt } from "../../../basics/tree.js";
import type { Days } from "../../../days/days.js";
import { sketchDays } from "../../../days/sketch.js";
import { describeSystem } from "../../../model/describe.js";
import { type Design, LOSS_OF_SUPPLY } from "../../../model/system/system.js";
import { faultAt, metricNames, requireName, type Scenario } from "../../../scenario/scenario.js";
import { type Change, withChanges } from "../../../scenario/vary.js";
import type { Answer } from "../../../study/answer.js";
import { Case, type Outcome, type SolveOptions } from "../../../study/case/case.js";
import type { IndexWeights, Indices } from "../../../study/case/indices.js";
import type { Optimum } from "../../../study/optimiser.js";
import { ask, type Question } from "../../../study/question.js";
import { applyingTo } from "../../../study/sweep/variation.js";
import type { OptimiseSettings } from "../../settings/solving.js";
import type { Result, Running, Step, Surroundings } from "../../stage.js";
import { findingOf } from "./findings.js";
import { resultOf } from "./result.js";

/** What `build` hands on, and every solving stage after it. */
export interface Setup {
  /** The typical days of each variant; none in calendar order. */
  readonly days: Readonly<Record<string, Days | undefined>>;
  /** A hash of the scenarios, so that what follows reruns when they change. */
  readonly scenarios: string;
  readonly question?: Question;
  /** By variant: the indices that its points were measured by. */
  readonly indices?: Readonly<Record<string, IndexWeights | undefined>>;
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

interface Aims {
  readonly objective?: string;
  readonly objectives?: readonly string[];
  readonly limits?: object;
}

/** Each metric that a stage names, and where. */
export function namedMetrics({ objective, objectives = [], limits = {} }: Aims): [Path, string][] {
  return [
    [["objective"], objective ?? "cost"],
    ...objectives.map((name, index): [Path, string] => [["objectives", index], name]),
    ...Object.keys(limits).map((name): [Path, string] => [["limits", name], name]),
  ];
}

/** Refuses an objective or a limit that is not a metric of every variant. */
export function checkMetrics({ settings, variants, source, path }: Step<Aims>, { family }: Surroundings): void {
  const unmet = valueAt(settings.limits, [LOSS_OF_SUPPLY]);
  if (typeof unmet === "number" && (unmet < 0 || unmet > 1))
    throw faultAt(source, [...path, "limits", LOSS_OF_SUPPLY], "must be a share from 0 to 1: 1.5 % is 0.015.");
  for (const variant of variants) {
    const known = [...metricNames(family.resolve(variant).value), ...(unmet === undefined ? [] : [LOSS_OF_SUPPLY])];
    for (const [at, name] of namedMetrics(settings)) requireName(source, [...path, ...at], name, "metric", known);
  }
}

/** A design, with the indices that it was chosen by. */
export interface Kept {
  readonly design?: Design;
  readonly indices?: Indices;
}

export interface Inquiry {
  readonly variant: string;
  readonly days: Days | undefined;
  readonly question: Question;
  readonly changes?: readonly Change[];
  /** Sizes to keep. The baseline is sized anew all the same. */
  readonly kept?: Kept;
  /** An inquiry to start from. */
  readonly similar?: Reply;
}

export interface Reply {
  readonly subject: Case;
  readonly answer: Answer<Optimum>;
  readonly baseline?: { readonly subject: Case; readonly solved: Optimum };
}

/** Demand may go unmet only where a limit says by how much. */
export function caseOf(
  { workshop, solver }: Running,
  scenario: Scenario,
  days: Days | undefined,
  options: SolveOptions,
  { design, indices }: Kept = {},
  mayFallShort = LOSS_OF_SUPPLY in options.limits,
): Case {
  const systemOn = (some?: Days) =>
    describeSystem(scenario, workshop.timeline(scenario, some), { design, mayFallShort });
  const sketch = () => {
    const few = days ? undefined : sketchDays(workshop.dataset(scenario));
    return few && systemOn(few);
  };
  return new Case(systemOn(days), solver, options, { sketch, indices });
}

/** A variant's baseline: solved for least cost, without limits, on the same days and with the same changes. */
export async function solveBaseline(
  running: Running,
  inquiry: Omit<Inquiry, "question"> & { options: SolveOptions },
): Promise<Reply["baseline"]> {
  const { variant, days, options, changes = [], similar } = inquiry;
  const { family } = running;
  const name = family.baselineOf(variant);
  if (name === undefined) return undefined;
  const reference = family.resolve(name);
  const changed = withChanges(reference, applyingTo(reference, family.resolve(variant), changes));
  const subject = caseOf(running, changed, days, { ...options, limits: {} });
  running.expect(1);
  return {
    subject,
    solved: await subject.solve(
      { minimise: [{ cost: 1 }], limits: [] },
      similar?.baseline && [similar.baseline.solved],
    ),
  };
}

/** A baseline as points are compared with it, and what their readers must know of it. */
export interface Reference {
  readonly outcome?: Outcome;
  readonly warnings: readonly string[];
}

export async function referenceOf(baseline: Reply["baseline"]): Promise<Reference> {
  if (!baseline) return { warnings: [] };
  const { subject, solved } = baseline;
  const outcome = await subject.outcome(solved);
  const lead = outcome ? "The baseline" : "There are no savings figures, since the baseline has no solution";
  return { outcome, warnings: solved.status === "optimal" ? [] : [`${lead}: ${await subject.explain(solved)}`] };
}

/** Asks a question of a variant, and solves its baseline. */
export async function inquire(running: Running, inquiry: Inquiry): Promise<Reply> {
  const { variant, days, question, changes = [], kept, similar } = inquiry;
  const subject = caseOf(running, withChanges(running.family.resolve(variant), changes), days, question.options, kept);
  const [answer, baseline] = await Promise.all([
    ask(question, subject, similar?.answer, running.expect),
    solveBaseline(running, { ...inquiry, options: question.options }),
  ]);
  return { subject, answer, baseline };
}

/** Asks one question of each of a stage's variants, and hands it on. */
export async function inquireOfVariants(
  step: Step,
  running: Running,
  question: Question,
  dispatch: boolean,
): Promise<Result<Setup>> {
  const setup = setupOf(running);
  const indices: Record<string, IndexWeights> = {};
  const inquireOf = async (variant: string) => {
    const reply = await inquire(running, { variant, days: setup.days[variant], question });
    indices[variant] = await reply.subject.indices.known();
    return findingOf(variant, reply, dispatch);
  };
  return resultOf(running, await Promise.all(step.variants.map(inquireOf)), { ...setup, question, indices });
}

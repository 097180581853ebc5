// Asks a question of one variant, and solves its baseline beside it.

import { hashOf } from "../basics/hash.js";
import { recent } from "../basics/memo.js";
import { sortedEntries } from "../basics/tree.js";
import type { Days } from "../days/days.js";
import { capitalOf } from "../finance/cash-flow.js";
import { spendingOf } from "../model/accounts/spending.js";
import { describeSystem } from "../model/describe.js";
import { CAPITAL } from "../model/system/charges.js";
import type { Design } from "../model/system/design.js";
import type { Terms } from "../model/system/system.js";
import { baselineFor } from "../scenario/read.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Change } from "../scenario/vary.js";
import { withChanges } from "../scenario/vary.js";
import type { Solver } from "../solver/executors/cached.js";
import type { Answer } from "./answer.js";
import type { SolveOptions } from "./case/case.js";
import { Case } from "./case/case.js";
import type { Indices } from "./case/indices.js";
import { EXPECTED, termsFor } from "./case/limits.js";
import { joinFutures } from "./futures.js";
import type { CaseSolution } from "./methods/method.js";
import type { Question } from "./question.js";
import { ask } from "./question.js";
import type { Solving } from "./study.js";
import { applyingTo } from "./sweep/variation.js";

/** A design, with the indices that it was chosen by. */
export interface Kept {
  readonly design?: Design;
  readonly indices?: Indices;
}

export interface CaseQuestion {
  readonly variant: string;
  readonly days: Days | undefined;
  readonly question: Question;
  readonly changes?: readonly Change[];
  /** The baseline is sized anew all the same. */
  readonly kept?: Kept;
  readonly terms?: Terms;
  /** An answer to start from. */
  readonly similar?: CaseAnswer;
}

export interface CaseAnswer {
  readonly subject: Case;
  readonly answer: Answer<CaseSolution>;
  readonly baseline?: {
    readonly subject: Case;
    readonly solution: CaseSolution;
    /** Why it could not be solved as it stands, where it is costed without some rules. */
    readonly waived?: string;
  };
}

/** Demand may go unmet only where a limit says by how much. */
export function caseOf(
  { data, solver, tell }: Solving,
  scenario: Scenario,
  days: Days | undefined,
  options: SolveOptions,
  { design, indices }: Kept = {},
  terms: Terms = {},
): Case {
  const system = describeSystem(scenario, data.timeline(scenario, days), {
    design,
    ...termsFor(options.limits),
    ...terms,
  });
  return new Case(system, { solver, tell }, options, indices);
}

/** A variant's baseline: solved for least cost, without limits, on the same days and with the same changes. */
export async function solveBaseline(
  solving: Solving,
  { variant, days, options, changes = [], similar }: Omit<CaseQuestion, "question"> & { options: SolveOptions },
): Promise<CaseAnswer["baseline"]> {
  const { scenarios } = solving;
  const baseline = baselineFor(scenarios, variant, options.across?.[variant] !== undefined);
  if (!baseline) return undefined;
  const changed = withChanges(baseline, applyingTo(baseline, scenarios.resolve(variant), changes));
  const starts = similar?.baseline && [similar.baseline.solution];
  const solveWithout = async (waived: Terms["waived"]) => {
    const subject = caseOf({ ...solving, tell: undefined }, changed, days, { ...options, limits: {} }, {}, { waived });
    solving.expect(1);
    return { subject, solution: await subject.solve({ minimise: [{ cost: 1 }], limits: [] }, starts) };
  };
  const whole = await solveWithout([]);
  // What is there today seldom rides through the outage that the study is about.
  for (const waived of whole.solution.status === "infeasible" ? waivers(changed) : []) {
    const eased = await solveWithout(waived);
    if (eased.solution.status !== "infeasible") return { ...eased, waived: waived.join(" and ") };
  }
  return whole;
}

/** The rules of a scenario that could be let go, the fewest first. */
export function waivers({ value }: Scenario): NonNullable<Terms["waived"]>[] {
  const stated = (["outages", "constraints"] as const).filter(
    (section) => Object.keys(value[section] ?? {}).length > 0,
  );
  return [...stated.map((section) => [section]), ...(stated.length > 1 ? [stated] : [])];
}

export async function capitalOfBaseline(baseline: CaseAnswer["baseline"]): Promise<number> {
  const costed = await baseline?.subject.costed(baseline.solution);
  return costed ? capitalOf(spendingOf(costed)) : 0;
}

const isShared = ({ variant, question, kept }: CaseQuestion) =>
  question.options.across?.[variant] !== undefined && !kept?.design;

/** The case that a question is put to. For a future, it is that of all the futures. */
export async function subjectOf(solving: Solving, asked: CaseQuestion): Promise<Case> {
  const { changes = [], kept, question } = asked;
  const { options } = question;
  const caseFor = async (variant: string, days: Days | undefined) => {
    const isBudgeted = Object.keys(options.limits).some((name) => name === CAPITAL || name === `${EXPECTED}${CAPITAL}`);
    const baselineCapital = isBudgeted
      ? await capitalOfBaseline(await solveBaseline(solving, { variant, days, changes, options }))
      : undefined;
    return caseOf(solving, withChanges(solving.scenarios.resolve(variant), changes), days, options, kept, {
      ...asked.terms,
      baselineCapital,
    });
  };
  if (!isShared(asked)) return caseFor(asked.variant, asked.days);
  const futures = sortedEntries(options.across).map(async ([variant, { weight, days }]) => ({
    system: (await caseFor(variant, days)).system,
    weight,
  }));
  return new Case(joinFutures(await Promise.all(futures)), solving, options);
}

const shared = new WeakMap<Solver, Map<string, Promise<Omit<CaseAnswer, "baseline">>>>();

export async function askCase(solving: Solving, asked: CaseQuestion): Promise<CaseAnswer> {
  const { variant, question, changes = [], similar, terms } = asked;
  const solved = solveBaseline(solving, { ...asked, options: question.options });
  // If the case itself is refused, that is the error to report.
  solved.catch(() => {});
  const answered = async () => {
    const subject = await subjectOf(solving, asked);
    return { subject, answer: await ask(question, subject, similar?.answer, solving.expect) };
  };
  if (!isShared(asked)) return { ...(await answered()), baseline: await solved };

  // All the futures ask the same, at about the same time.
  const known = shared.get(solving.solver) ?? new Map();
  shared.set(solving.solver, known);
  const futures = Object.keys(question.options.across ?? {}).map((name) => solving.scenarios.resolve(name).value);
  const key = hashOf([futures, question, terms, changes.map(({ path, by, amount }) => [path, by, amount])]);
  const { subject, answer } = await recent<string, ReturnType<typeof answered>>(known, key, solving.width, answered);
  const index = sortedEntries(question.options.across).findIndex(([name]) => name === variant);
  return { subject: subject.seenFrom(index), answer, baseline: await solved };
}

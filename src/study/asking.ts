// Asks a question of one variant, and solves its baseline beside it.

import type { Days } from "../days/days.js";
import { capitalOf } from "../finance/cash-flow.js";
import { spendingOf } from "../model/accounts/spending.js";
import { describeSystem } from "../model/describe.js";
import { CAPITAL, LOSS_OF_SUPPLY } from "../model/system/charges.js";
import type { Design } from "../model/system/design.js";

import type { Terms } from "../model/system/system.js";
import { baselineFor } from "../scenario/read.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Change } from "../scenario/vary.js";
import { withChanges } from "../scenario/vary.js";
import type { Answer } from "./answer.js";
import type { SolveOptions } from "./case/case.js";
import { Case } from "./case/case.js";
import type { Indices } from "./case/indices.js";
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
  /** An answer to start from. */
  readonly similar?: CaseAnswer;
}

export interface CaseAnswer {
  readonly subject: Case;
  readonly answer: Answer<CaseSolution>;
  readonly baseline?: { readonly subject: Case; readonly solution: CaseSolution };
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
    mayFallShort: LOSS_OF_SUPPLY in options.limits,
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
  const baseline = baselineFor(scenarios, variant);
  if (!baseline) return undefined;
  const changed = withChanges(baseline, applyingTo(baseline, scenarios.resolve(variant), changes));
  const subject = caseOf({ ...solving, tell: undefined }, changed, days, { ...options, limits: {} });
  solving.expect(1);
  const starts = similar?.baseline && [similar.baseline.solution];
  return { subject, solution: await subject.solve({ minimise: [{ cost: 1 }], limits: [] }, starts) };
}

export async function capitalOfBaseline(baseline: CaseAnswer["baseline"]): Promise<number> {
  const costed = await baseline?.subject.costed(baseline.solution);
  return costed ? capitalOf(spendingOf(costed)) : 0;
}

export async function askCase(solving: Solving, asked: CaseQuestion): Promise<CaseAnswer> {
  const { variant, days, question, changes = [], kept, similar } = asked;
  const solved = solveBaseline(solving, { ...asked, options: question.options });
  // If the case itself is refused, that is the error to report.
  solved.catch(() => {});
  const terms = CAPITAL in question.options.limits ? { baselineCapital: await capitalOfBaseline(await solved) } : {};
  const subject = caseOf(
    solving,
    withChanges(solving.scenarios.resolve(variant), changes),
    days,
    question.options,
    kept,
    terms,
  );
  const [answer, baseline] = await Promise.all([ask(question, subject, similar?.answer, solving.expect), solved]);
  return { subject, answer, baseline };
}

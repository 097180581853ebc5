// A variant's baseline: solved for least cost, without limits, on the same days and with the same changes.

import { showNumber } from "../../basics/numbers.js";
import { sortedEntries } from "../../basics/tree.js";
import type { Days } from "../../days/days.js";
import { capitalOf } from "../../finance/cash-flow.js";
import { spendingOf } from "../../model/read/spending.js";
import type { BaselineScenario } from "../../scenario/baseline.js";
import type { ScenarioFile } from "../../scenario/read.js";
import { isOutage, ruleName, waivableRules } from "../../scenario/rule-names.js";
import { metricUnit, type Scenario, sectionOf } from "../../scenario/scenario.js";
import { applyingTo, type Change, withChanges } from "../../scenario/vary.js";
import type { StudyContext } from "../context.js";
import { totalOf } from "../optimise/answer.js";
import type { Case } from "../optimise/case/case.js";
import { caseOf } from "../optimise/case/case-of.js";
import type { SolveOptions } from "../optimise/case/options.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import { withFewestWaived } from "../optimise/waive-rules.js";
import { NO_PROGRESS } from "../progress.js";

export interface SolvedBaseline {
  readonly subject: Case;
  readonly solution: CaseSolution;
  /** Which rules it is costed without, or is made dearer by. */
  readonly notes: readonly string[];
}

export interface BaselineQuestion {
  readonly variant: string;
  readonly days: Days | undefined;
  readonly options: SolveOptions;
  readonly changes?: readonly Change[];
  readonly similar?: { readonly baseline?: SolvedBaseline };
}

/** The constraints that the baseline has lost a means of keeping, such as the PV that was to give half the supply. */
function goalsBeyond(baseline: Scenario, own: Scenario): string[] {
  return sortedEntries(own.value.constraints).flatMap(([name, { sum, at_most, at_least }]) => {
    const left = baseline.value.constraints?.[name]?.sum;
    const helps = (weight: number) => (weight < 0 && at_most !== undefined) || (weight > 0 && at_least !== undefined);
    return left && sortedEntries(sum).some(([term, weight]) => !(term in left) && helps(weight))
      ? ruleName("constraints", name)
      : [];
  });
}

/** The one way from a case to what it is compared with: in its future, under its changes and on its financial terms. */
export function baselineScenario(
  scenarios: ScenarioFile,
  { variant, options, changes = [] }: Pick<BaselineQuestion, "variant" | "changes"> & { options?: { across?: object } },
): BaselineScenario | undefined {
  const baseline = scenarios.baselineFor(variant, Object.keys(options?.across ?? {}).sort());
  if (!baseline) return undefined;
  return { ...baseline, ...withChanges(baseline, applyingTo(baseline, scenarios.resolve(variant), changes)) };
}

export async function solveBaseline(
  context: StudyContext,
  { variant, days, options, changes = [], similar }: BaselineQuestion,
): Promise<SolvedBaseline | undefined> {
  const changed = baselineScenario(context.scenarios, { variant, options, changes });
  if (!changed) return undefined;
  const own = withChanges(context.scenarios.resolve(variant), changes);
  const goals = goalsBeyond(changed, own);
  const holdsNone = (from: readonly string[]) => from.every((name) => !sectionOf(changed.value, name));
  const lapsed = sortedEntries(own.value.reserves).flatMap(([name, { need, from }]) =>
    need && !changed.value.reserves?.[name] && holdsNone(from) ? ruleName("reserves", name) : [],
  );
  const starts = similar?.baseline && [similar.baseline.solution];
  const solveWithout = async (rules: readonly string[]) => {
    const terms = { waived: [...goals, ...rules] };
    const subject = caseOf(
      { ...context, progress: NO_PROGRESS },
      changed,
      days,
      { ...options, limits: {}, foresight: undefined },
      {},
      terms,
    );
    const solve = () => subject.solve({ minimise: [{ cost: 1 }], limits: [] }, starts);
    return { subject, solution: await context.progress.doing("costing the baseline", solve) };
  };

  // What is there today seldom rides through the outage that the study is about.
  const rules = waivableRules(changed).filter((rule) => !goals.includes(rule));
  const { result, waived } = await withFewestWaived(rules, solveWithout, ({ solution }) =>
    solution.status === "infeasible" ? Infinity : 0,
  );
  const kept = rules.filter((rule) => !isOutage(rule) && !waived.includes(rule));
  const free = kept.length > 0 && result.solution.totals && (await solveWithout([...waived, ...kept])).solution;
  const dearer = free ? costOfRules(changed, result.solution, free, options.gap) : [];
  return {
    ...result,
    notes: [...changed.notes, ...[...goals, ...lapsed].map(lacksMeansFor), ...waived.map(cannotKeep), ...dearer],
  };
}

const lacksMeansFor = (rule: string) =>
  `The baseline lacks equipment that ${rule} counts on, and is costed without that rule.`;

const cannotKeep = (rule: string) =>
  `The baseline cannot keep the rule ${rule}, and is costed without it. So the savings put no value on that.`;

function costOfRules({ value, variant }: Scenario, held: CaseSolution, free: CaseSolution, gap: number): string[] {
  const cost = totalOf(held, "cost");
  const extra = cost - totalOf(free, "cost");
  return extra > (gap + 1e-6) * Math.abs(cost)
    ? [
        `Keeping the constraints makes the baseline dearer by ${showNumber(extra)} ${metricUnit(value, "cost")}, and the savings count that. If the site does not keep them today, remove them in the variant "${variant}".`,
      ]
    : [];
}

export async function capitalOfBaseline(baseline: SolvedBaseline | undefined): Promise<number> {
  const costed = await baseline?.subject.costed(baseline.solution);
  return costed ? capitalOf(spendingOf(costed)) : 0;
}

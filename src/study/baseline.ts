// A variant's baseline: solved for least cost, without limits, on the same days and with the same changes.

import { showNumber } from "../basics/numbers.js";
import { sortedEntries } from "../basics/tree.js";
import type { Days } from "../days/days.js";
import { capitalOf } from "../finance/cash-flow.js";
import { spendingOf } from "../model/accounts/spending.js";
import type { Terms } from "../model/system/system.js";
import { baselineFor } from "../scenario/read.js";
import type { Scenario } from "../scenario/scenario.js";
import { metricUnit } from "../scenario/scenario.js";
import type { Change } from "../scenario/vary.js";
import { withChanges } from "../scenario/vary.js";
import { totalOf } from "./answer.js";
import type { Case, SolveOptions } from "./case/case.js";
import { caseOf } from "./case/case-of.js";
import type { CaseSolution } from "./methods/method.js";
import type { Solving } from "./study.js";
import { applyingTo } from "./sweep/variation.js";

export interface SolvedBaseline {
  readonly subject: Case;
  readonly solution: CaseSolution;
  /** Which rules it is costed without, or is made dearer by. */
  readonly notes: readonly string[];
}

interface BaselineQuestion {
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
    return left && sortedEntries(sum).some(([term, weight]) => !(term in left) && helps(weight)) ? [name] : [];
  });
}

export async function solveBaseline(
  solving: Solving,
  { variant, days, options, changes = [], similar }: BaselineQuestion,
): Promise<SolvedBaseline | undefined> {
  const { scenarios } = solving;
  const [own, baseline] = [
    scenarios.resolve(variant),
    baselineFor(scenarios, variant, options.across?.[variant] !== undefined),
  ];
  if (!baseline) return undefined;
  const changed = withChanges(baseline, applyingTo(baseline, own, changes));
  const goals = goalsBeyond(baseline, own);
  const starts = similar?.baseline && [similar.baseline.solution];
  const solveWith = async (rules: readonly string[], waived: Terms["waived"]) => {
    const kept = sortedEntries(changed.value.constraints).filter(([name]) => rules.includes(name));
    const value = { ...changed.value, constraints: Object.fromEntries(kept) };
    const scenario = changed.value.constraints ? { ...changed, value } : changed;
    const subject = caseOf({ ...solving, tell: undefined }, scenario, days, { ...options, limits: {} }, {}, { waived });
    solving.expect(1);
    return { subject, solution: await subject.solve({ minimise: [{ cost: 1 }], limits: [] }, starts), rules, waived };
  };
  const fails = ({ solution }: { solution: CaseSolution }) => solution.status === "infeasible";

  const stated = sortedEntries(changed.value.constraints).flatMap(([name]) => (goals.includes(name) ? [] : name));
  let solved = await solveWith(stated, []);
  // What is there today seldom rides through the outage that the study is about.
  for (const waived of fails(solved) ? waivers(changed) : []) {
    const outages = waived.filter((section) => section === "outages");
    const eased = await solveWith(waived.includes("constraints") ? [] : stated, outages);
    if (fails(eased)) continue;
    solved = eased;
    for (const name of stated.filter((each) => !eased.rules.includes(each))) {
      const stricter = await solveWith([...solved.rules, name], outages);
      if (!fails(stricter)) solved = stricter;
    }
    break;
  }
  const { subject, solution, rules, waived = [] } = solved;
  const beyond = stated.filter((name) => !rules.includes(name)).map((name) => `constraints.${name}`);
  const notes = [
    ...goals.map(
      (name) => `The baseline lacks equipment that constraints.${name} counts on, and is costed without that rule.`,
    ),
    ...[...waived, ...beyond].map(
      (what) =>
        `The baseline cannot keep the ${what === "outages" ? "outages, and is costed without them" : `rule ${what}, and is costed without it`}. So the savings put no value on that.`,
    ),
  ];
  if (rules.length > 0 && solution.totals) {
    const { cost } = solution.totals;
    const extra = cost - totalOf((await solveWith([], waived)).solution, "cost");
    if (extra > (options.gap + 1e-6) * Math.abs(cost))
      notes.push(
        `Keeping the constraints makes the baseline dearer by ${showNumber(extra)} ${metricUnit(changed.value, "cost")}, and the savings count that. If the site does not keep them today, remove them in the variant "${changed.variant}".`,
      );
  }
  return { subject, solution, notes };
}

/** The rules of a scenario that could be let go, the fewest first. */
export function waivers({ value }: Scenario): NonNullable<Terms["waived"]>[] {
  const stated = (["outages", "constraints"] as const).filter(
    (section) => Object.keys(value[section] ?? {}).length > 0,
  );
  return [...stated.map((section) => [section]), ...(stated.length > 1 ? [stated] : [])];
}

export async function capitalOfBaseline(baseline: SolvedBaseline | undefined): Promise<number> {
  const costed = await baseline?.subject.costed(baseline.solution);
  return costed ? capitalOf(spendingOf(costed)) : 0;
}

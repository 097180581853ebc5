// A pathway: a system for each period, and what each counts for in the totals.

import { sum } from "../../basics/numbers.js";
import { worthOfYears } from "../../finance/present-value.js";
import type { InvestmentPeriod, Scenario } from "../../scenario/scenario.js";
import { LOSS_OF_SUPPLY, RENEWABLE_SHARE } from "../system/charges.js";
import { ofPeriod } from "../system/pathway.js";
import type { System, SystemOptions } from "../system/system.js";
import { demandedIn } from "../system/weighting.js";

export function describePathway(
  scenario: Scenario,
  periods: readonly InvestmentPeriod[],
  terms: SystemOptions,
  describeIn: (period: InvestmentPeriod, terms: SystemOptions) => System,
): System {
  const { design, baselineCapital, sought } = terms;
  const systems = periods.map((period) =>
    describeIn(period, {
      ...terms,
      design: design && ofPeriod(design, period.index),
      // What is taken off once, or asked about now, belongs to the first.
      baselineCapital: period.index === 0 ? baselineCapital : baselineCapital && 0,
      sought: period.index === 0 ? sought : sought && { ...sought, assets: [] },
    }),
  );
  const weightIn = (index: number, share: string) => {
    const demanded = systems.map(
      ({ timeline, demands }, at) => periods[at].count * demandedIn(timeline, demands, share),
    );
    return sum(demanded) > 0 ? demanded[index] / sum(demanded) : 1 / periods.length;
  };
  const pathway = systems.map((system, index) => {
    const [{ first, count }, { yearShare }] = [periods[index], system.timeline];
    const weights = {
      ...Object.fromEntries(system.metrics.map((impact) => [impact, count / yearShare])),
      cost: worthOfYears(scenario.value.finance?.discount_rate ?? 0, first, first + count) / yearShare,
      [LOSS_OF_SUPPLY]: weightIn(index, LOSS_OF_SUPPLY),
      [RENEWABLE_SHARE]: weightIn(index, RENEWABLE_SHARE),
    };
    return { system, weights };
  });
  return { ...systems[0], scenario, terms, pathway, notes: systems.flatMap(({ notes }) => notes) };
}

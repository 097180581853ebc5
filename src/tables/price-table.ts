// The rows of `marginal_prices`.

import { mean } from "../basics/numbers.js";
import { metricOfYearly } from "../model/describe/yearly-limits.js";
import { CAPITAL } from "../model/system/charges.js";
import type { CostedPlan } from "../model/system/plan.js";
import type { System } from "../model/system/system.js";
import { periodStartsOf } from "../scenario/periods.js";
import { metricUnit } from "../scenario/scenario.js";
import type { PackedRow } from "./packed.js";
import { stepCells } from "./step-cells.js";

/** Duals are good to about this many digits. */
const DIGITS = 6;

/** A row for each limit and, `byStep`, one for each carrier, site and step. */
export function priceRows({ system, prices }: CostedPlan, byStep: boolean): PackedRow[] {
  if (!prices) return [];
  const { metric, limits } = prices;
  const { timeline, scenario, metrics } = system;
  const per = (unit: string) => [metricUnit(scenario.value, metric), unit].filter(Boolean).join("/");
  const rows: PackedRow[] = limits.map(({ name, perUnit }) => {
    const unit = per(
      metrics.includes(metricOfYearly(name) ?? name) ? metricUnit(scenario.value, metricOfYearly(name) ?? name) : "",
    );
    return [null, "", "", "", "", name, metric, Number((perUnit / yearsUnder(system, name)).toPrecision(DIGITS)), unit];
  });
  const priced = (byStep ? (prices.periods ?? [prices]) : []).flatMap(({ nodes }, index) =>
    nodes().map((own) => ({ ...own, steps: stepCells(timeline, periodStartsOf(scenario.value)[index]) })),
  );
  for (const { node, perKwh, steps } of priced) {
    const scale = 10 ** (DIGITS - 1 - Math.floor(Math.log10(typicalOf(perKwh))));
    const values = perKwh.map((price) => Math.round(price * scale) / scale + 0);
    const cells = [node.site, node.carrier, "", metric];
    rows.push({ steps, series: [{ cells, values, after: [per("kWh")] }] });
  }
  return rows;
}

const typicalOf = (prices: Float64Array): number =>
  mean(prices.map((price) => (price < Infinity ? Math.abs(price) : 0))) || 1;

/** A period's limit on an impact holds in each of its years. */
function yearsUnder(system: System, measure: string): number {
  const limit = system.yearlyLimits?.find((own) => own.measure === measure && own.metric !== CAPITAL);
  const periods = (system.pathway ?? []).flatMap((own) => own.system.scenario.period ?? []);
  return (limit && periods.findLast(({ calendarYear }) => calendarYear <= limit.calendarYear)?.count) ?? 1;
}

// The rows of `marginal_prices`.

import { mean } from "../basics/numbers.js";
import type { CostedPlan } from "../model/system/plan.js";
import { metricUnit } from "../scenario/scenario.js";
import type { Cell } from "./table.js";

/** Duals are good to about this many digits. */
const DIGITS = 6;

/** A row for each limit and, `byStep`, one for each carrier, site and step. */
export function priceRows({ system, prices }: CostedPlan, byStep: boolean): Cell[][] {
  if (!prices) return [];
  const { metric, nodes, limits } = prices;
  const { timeline, scenario, metrics } = system;
  const per = (unit: string) => [metricUnit(scenario.value, metric), unit].filter(Boolean).join("/");
  const rows: Cell[][] = limits.map(({ name, perUnit }) => {
    const unit = per(metrics.includes(name) ? metricUnit(scenario.value, name) : "");
    return [null, "", "", "", "", name, metric, Number(perUnit.toPrecision(DIGITS)), unit];
  });
  for (const { node, perKwh } of byStep ? nodes() : []) {
    const [unit, typical] = [per("kWh"), typicalOf(perKwh)];
    const scale = 10 ** (DIGITS - 1 - Math.floor(Math.log10(typical)));
    for (const step of timeline.steps) {
      const price = perKwh[step.index] < Infinity ? Math.round(perKwh[step.index] * scale) / scale + 0 : null;
      rows.push([
        step.year + 1,
        step.period.day,
        timeline.timeOf(step),
        node.site,
        node.carrier,
        "",
        metric,
        price,
        unit,
      ]);
    }
  }
  return rows;
}

const typicalOf = (prices: Float64Array): number =>
  mean(prices.map((price) => (price < Infinity ? Math.abs(price) : 0))) || 1;

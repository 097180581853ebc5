import type { CostedPlan } from "../model/system/plan.js";
import { metricUnit } from "../scenario/scenario.js";
import { shortfallsOf } from "../study/questions/verify/shortfalls.js";
import { yearNumber } from "./point-tables.js";
import type { Cell } from "./table.js";

export function comparisonRows(estimate: CostedPlan, { totals, system }: CostedPlan): Cell[][] {
  return Object.keys(estimate.totals).map((metric) => {
    const [before, after] = [estimate.totals[metric], totals[metric] ?? 0];
    return [
      metric,
      before,
      after,
      before === 0 ? null : (after - before) / Math.abs(before),
      metricUnit(system.scenario.value, metric),
    ];
  });
}

export const unmetRows = (costed: CostedPlan): Cell[][] =>
  shortfallsOf(costed).map(({ system, flow, step, kw }) => [
    yearNumber(system, step.year),
    costed.system.timeline.timeOf(step),
    step.hours,
    flow.site,
    flow.component,
    flow.carrier,
    kw,
  ]);

// A system of several years whose design is given, as one system for each year.

import type { Period, Step, Timeline } from "../../days/timeline.js";
import { isOpen } from "../system/flows.js";
import type { System } from "../system/system.js";
import { cutComponents, cutterOf } from "./on-steps.js";

/** Whether nothing links its years: no size to choose, and no outage, ratchet or total that reaches across them. */
export function hasSeparateYears(system: System): boolean {
  const { timeline, assets, outages, sideTotals, futures, bills, constraints } = system;
  const inOneYear = (steps: readonly Step[], year = steps[0]?.year) => steps.every((step) => step.year === year);
  return (
    timeline.years > 1 &&
    !timeline.typical &&
    !futures &&
    !assets.some(isOpen) &&
    outages.length + sideTotals.length === 0 &&
    system.allowances.every(({ total }) => total === Infinity) &&
    constraints.every(({ periods }) => periods.every(({ steps }) => inOneYear(steps))) &&
    bills.every(
      (bill) =>
        bill.kind !== "peak" || (bill.peak.ratchet?.of ?? []).every((steps) => inOneYear(steps, bill.period.year)),
    )
  );
}

/** Its steps count from 0 but keep their year, so that its metrics are that year's share of the whole. */
export function yearSystemOf(system: System, year: number): System {
  const whole = system.timeline;
  const own = whole.periods[year].steps;
  const [from, to] = [own[0].index, own[0].index + own.length];
  const period = { day: "", steps: [] as Step[] };
  for (const step of own) period.steps.push({ ...step, index: step.index - from, period });

  const inYear = cutterOf(
    system,
    (series) => series.subarray(from, to),
    ({ index }) => period.steps[index - from],
  );
  return {
    ...system,
    timeline: timelineOf(whole, period, from),
    ...cutComponents(system, inYear),
    running: inYear(system.running),
    standing: system.standing.map((charge) => ({
      ...charge,
      yearly: charge.yearly.map((amount, at) => (at === year ? amount : 0)),
    })),
    reserves: inYear(system.reserves),
    allowances: system.allowances.map((allowance) => ({
      ...allowance,
      spans: inYear(allowance.spans.filter((span) => span.year === year)),
    })),
    bills: inYear(system.bills.filter((bill) => bill.period.year === year)),
    constraints: system.constraints.map((constraint) => ({
      ...constraint,
      periods: inYear(constraint.periods.filter(({ steps }) => (steps[0]?.year ?? 0) === year)),
    })),
  };
}

function timelineOf(whole: Timeline, period: Period, from: number): Timeline {
  const { steps } = period;
  const cut = (values: Float64Array) => values.subarray(from, from + steps.length);
  return {
    ...whole,
    steps,
    periods: [period],
    *moments() {
      for (const moment of whole.moments([steps[0].year])) yield { ...moment, step: steps[moment.step.index - from] };
    },
    series: (name) => cut(whole.series(name)),
    ofMonths: (values) => cut(whole.ofMonths(values)),
    constant: (value) => cut(whole.constant(value)),
    timeOf: ({ index }) => whole.timeOf(whole.steps[from + index]),
  };
}

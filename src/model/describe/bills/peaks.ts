// The steps, prices and ratchets of demand charges.

import { groupBy, recent } from "../../../basics/memo.js";
import { counted, extent, range } from "../../../basics/numbers.js";
import { type Path, sortedEntries } from "../../../basics/tree.js";
import { type BillingPeriod, billingMonths, billingYears } from "../../../days/billing.js";
import type { Moment, Step, Timeline } from "../../../days/timeline.js";
import type { WindowSpec } from "../../../scenario/schema/series.js";
import type { DemandChargeSpec } from "../../../scenario/tariff-terms.js";
import { parseMonths, parseWindow } from "../../../series/window.js";
import { total } from "../../system/amounts.js";
import type { PeakCharge } from "../../system/rules.js";
import { requireShortSpan } from "../allowances.js";
import type { SystemBuilder } from "../system-builder.js";
import { type BilledMarket, tiersIn } from "./tiers.js";

export function describePeaks(billed: BilledMarket): PeakCharge[] {
  return sortedEntries(billed.spec.demand_charges).flatMap(([name, charge]) => describeCharge(billed, name, charge));
}

const known = new WeakMap<Timeline, Map<string, (readonly Step[])[]>>();

/** For each period, the steps that its window is open in. The cases of a sweep share them. */
function stepsInWindow(
  builder: SystemBuilder,
  charge: DemandChargeSpec,
  path: Path,
  periods: readonly BillingPeriod[],
  inAllSeasons = false,
): (readonly Step[])[] {
  const { scenario, timeline } = builder;
  const { per_kw: _price, tiers: _tiers, ratchet: _ratchet, ...times } = charge;
  const own = known.get(timeline) ?? new Map();
  known.set(timeline, own);
  return recent(own, JSON.stringify([times, inAllSeasons]), 100, () => {
    const openBy = (pick: (spec: WindowSpec) => WindowSpec) => {
      const windowOf = (spec: WindowSpec, at: Path) => parseWindow(pick(spec), scenario, at, timeline.dataset.calendar);
      const outer = windowOf(charge, path);
      const inner = charge.during?.map((spec, index) => windowOf(spec, [...path, "during", index]));
      return ({ wall, length }: Moment) =>
        outer.overlaps(wall, length) && (!inner || inner.some((window) => window.overlaps(wall, length)));
    };
    const isOpen = openBy((spec) => spec);
    const isInSeason = openBy(({ months, dates }) => ({ months, dates }));
    const isAtItsHours = openBy(({ hours, weekdays }) => ({ hours, weekdays }));
    const counts = (moment: Moment) => isOpen(moment) || (inAllSeasons && !isInSeason(moment) && isAtItsHours(moment));
    return periods.map(({ moments }) => [...new Set(moments.filter(counts).map(({ step }) => step))]);
  });
}

function describeCharge(
  { builder, flow, path: market, mostKw }: BilledMarket,
  name: string,
  charge: DemandChargeSpec,
): PeakCharge[] {
  const { timeline } = builder;
  const path = [...market, "demand_charges", name];
  const periods = charge.every === "month" ? billingMonths(timeline) : billingYears(timeline);
  const steps = stepsInWindow(builder, charge, path, periods);
  if (steps.every((own) => own.length === 0))
    builder.note(path, "has no effect, since its window never comes in the time that the data cover.");
  else if (timeline.typical)
    builder.note(
      path,
      "is billed on typical days, whose peaks can be far below the real ones. A verify stage gives the real bill.",
      true,
    );

  const earlier = earlierPeriods(builder, charge, path, periods);
  // A ratchet looks back on days that the charge is not billed in too, at the same hours and weekdays.
  const allYear = charge.ratchet ? stepsInWindow(builder, charge, path, periods, true) : [];
  const seenIn = (period: number) =>
    steps[period].length === allYear[period].length ? steps[period] : allYear[period];
  const tiers = (charge.tiers ?? []).map(({ above_kw, extra_per_kw, months }, index) => ({
    index,
    above: above_kw,
    extra: extra_per_kw,
    months,
  }));
  const most = extent(mostKw).max;
  if (charge.peak_so_far !== undefined) requireShortSpan(builder, [...path, "peak_so_far"]);
  return periods.flatMap((period, index) => {
    if (steps[index].length === 0) return [];
    const ratchet = charge.ratchet && {
      share: charge.ratchet.share,
      of: earlier[index].map(seenIn).filter((own) => own.length > 0),
    };
    const peak = { steps: steps[index], ratchet, mostKw: most };
    const first = builder.amount(charge.per_kw, [...path, "per_kw"], { year: period.year, month: period.monthOfYear });
    const blocks = [{ above: 0, price: first }, ...tiersIn(builder, path, "extra_per_kw", tiers, period)];
    if (
      blocks.some((_, count) => total(blocks.slice(0, count + 1).map(({ price }) => price)).level < -1e-9 * first.level)
    )
      throw builder.fault([...path, "tiers"], "would pay for a higher peak. A discount can be at most per_kw.");
    const soFar = index === 0 ? charge.peak_so_far : undefined;
    return blocks.map(({ above, price }) => ({
      kind: "peak" as const,
      flow,
      part: `demand_charge_${name}`,
      period,
      peak,
      aboveKw: Math.max(above, soFar ?? 0),
      times: soFar === undefined ? period.share : 1,
      price,
    }));
  });
}

/** For each month, those that its ratchet looks back on. What lies before the data is taken from a year later. */
function earlierPeriods(
  builder: SystemBuilder,
  { ratchet, every }: DemandChargeSpec,
  charge: Path,
  periods: readonly BillingPeriod[],
): number[][] {
  if (!ratchet) return [];
  const path = [...charge, "ratchet"];
  if (every !== "month") throw builder.fault(path, "needs every: month.");
  if (ratchet.months_back === undefined && ratchet.of_months === undefined)
    throw builder.fault(path, 'needs "months_back" or "of_months".');
  const counts = parseMonths(ratchet.of_months, builder.scenario, path);
  const each = periods.length / builder.timeline.years;
  if (each < 12) builder.note(path, `looks back only on the ${counted(each, "month")} that the data cover.`);
  const cycle = 12 * Math.max(1, Math.floor(each / 12));
  // Data that begin within a month have the rest of it a year later, and a modelled year ends in the next one's first.
  const numberOf = (index: number) => periods[index].year * cycle + (index % each);
  const byNumber = groupBy(periods.keys(), numberOf);
  const isSplit = periods[0].ownShare < 1;
  return periods.map((_, index) => {
    const indices = range(ratchet.months_back ?? 12).flatMap((back) => {
      const number = numberOf(index) - back - 1;
      const inData = number < 0 ? ((number % 12) + 12) % 12 : number;
      const rest = inData === 0 && isSplit ? byNumber.get(12)?.filter((other) => periods[other].year === 0) : [];
      return [...(byNumber.get(inData) ?? []), ...(rest ?? [])];
    });
    return [...new Set(indices)].filter((other) => counts.has(periods[other].monthOfYear ?? 0));
  });
}

// What a profile's months or bills ask of each part of a calendar.

import { picked } from "../../basics/arrays.js";
import { DAY, HOUR } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { groupBy, remember } from "../../basics/memo.js";
import { counted, extent, mean, range, showNumber, sum } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import type { Scenario } from "../../scenario/scenario.js";
import { faultAt } from "../../scenario/scenario.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Calendar } from "../calendar.js";
import { wallTimes } from "../calendar.js";
import type { Clock } from "../clock.js";
import { clockOf, dateOf } from "../clock.js";
import type { PastBill } from "../reading/bills.js";
import { readBills } from "../reading/bills.js";
import { MONTHS, minuteOfDay, monthOf } from "../window.js";
import type { Target } from "./fit.js";
import type { Setting } from "./setting.js";

type ProfileSpec = NonNullable<SeriesSpec["profile"]>;

/** A month or a bill, as far as it falls on the calendar. */
interface Period {
  readonly steps: Int32Array;
  /** Of all of it. */
  readonly hours: number;
  readonly kwh?: number;
  readonly peak?: number;
  refuse(problem: string): InputError;
}

const hoursBetween = (clock: Clock, from: number, to: number) =>
  ((clock.instants(to)[0] ?? to) - (clock.instants(from)[0] ?? from)) / HOUR;

function months(
  scenario: Scenario,
  path: Path,
  { monthly_totals: totals, monthly_peaks: peaks }: ProfileSpec,
  on: Calendar,
): Period[] {
  const walls = wallTimes(on);
  const monthCount = (step: number) => 12 * new Date(walls[step]).getUTCFullYear() + monthOf(walls[step]);
  return [...groupBy(range(on.count), monthCount)].map(([count, steps]) => {
    const [year, month] = [Math.floor(count / 12), count % 12];
    const name = MONTHS[month].replace(/^./, (first) => first.toUpperCase());
    return {
      steps: Int32Array.from(steps),
      hours: hoursBetween(clockOf(on.zone), Date.UTC(year, month), Date.UTC(year, month + 1)),
      kwh: totals?.[month],
      peak: peaks?.[month],
      refuse: (problem) =>
        faultAt(
          scenario,
          [...path, "monthly_peaks", month],
          `does not hold together with the energy of ${name}. ${problem}`,
        ),
    };
  });
}

const MOST_DAYS_LACKING = 10;

/** Outside the bills' own dates, each day takes the bill for that day of another year. */
function billed(bills: readonly PastBill[], on: Calendar): { periods: Period[]; notes: string[] } {
  const [first, last] = [bills[0].from, bills[bills.length - 1].to];
  const yearsOn = (wall: number, years: number) =>
    new Date(wall).setUTCFullYear(new Date(wall).getUTCFullYear() + years);
  const lacking = Math.round((yearsOn(first, 1) - last) / DAY);
  const walls = wallTimes(on);
  const places = new Map<number, string>();
  const placeOf = (day: number) =>
    remember(places, day, () => {
      let years =
        day >= first && day < last ? 0 : new Date(first).getUTCFullYear() - new Date(day).getUTCFullYear() - 1;
      while (yearsOn(day, years) < first) years++;
      const index = bills.findIndex(({ to }) => yearsOn(day, years) < to);
      return `${index < 0 ? bills.length - 1 : index} ${years} ${index < 0}`;
    });
  const groups = [...groupBy(range(on.count), (step) => placeOf(Math.floor(walls[step] / DAY) * DAY))];
  const periods = groups.map(([key, steps]): Period => {
    const { from, to, kwh, peak, place } = bills[Number.parseInt(key, 10)];
    const refuse = (problem: string) =>
      new InputError(place, `This bill's energy and peak do not hold together. ${problem}`);
    return { steps: Int32Array.from(steps), hours: hoursBetween(clockOf(on.zone), from, to), kwh, peak, refuse };
  });
  const span = `${dateOf(first)} to ${dateOf(last - DAY)}`;
  if (lacking > MOST_DAYS_LACKING)
    throw new InputError(
      { file: bills[0].place.file },
      `The bills cover ${span}, which is ${lacking} days short of a year. Add the others, with estimates if need be.`,
    );
  return {
    periods,
    notes:
      lacking > 0
        ? [`Its bills cover ${span}, so the last of them also stands for the ${counted(lacking, "day")} after.`]
        : [],
  };
}

/** Far beyond what the weather explains, as with heat in summer, a month's energy takes the shape of the mean day. */
const MOST_ABOVE_YEAR = 3;

function withMeanDay(shape: Float64Array, periods: readonly Period[], on: Calendar): Float64Array {
  const minutes = wallTimes(on).map(minuteOfDay);
  const meanDay = new Map(
    [...groupBy(range(on.count), (step) => minutes[step])].map(([minute, steps]) => [
      minute,
      mean(steps.map((step) => shape[step])),
    ]),
  );
  const wanted = ({ kwh = 0, hours, steps }: Period) => (kwh / hours) * steps.length;
  const scale = MOST_ABOVE_YEAR * (sum(periods.map(wanted)) / sum(shape));
  const result = shape.slice();
  for (const period of periods) {
    const own = sum(picked(shape, period.steps));
    const lacking = period.kwh === undefined ? Number(own === 0) : Math.max(0, wanted(period) / scale - own || 0);
    const usual = sum(Array.from(period.steps, (step) => meanDay.get(minutes[step]) ?? 0));
    for (const step of period.steps) result[step] += (lacking * (meanDay.get(minutes[step]) ?? 0)) / usual || 0;
  }
  return result;
}

/** `plain` is the profile, scaled by its own total if it has one. */
export function targetsOf(
  { scenario, files }: Setting,
  path: Path,
  spec: ProfileSpec,
  on: Calendar,
  plain: Float64Array,
): { shape: Float64Array; targets: Target[]; notes: string[] } {
  const at = (key: string) => scenario.at([...path, "bills", key]);
  const { periods, notes } = spec.bills
    ? billed(readBills(files.at(scenario, [...path, "bills", "file"])[0].sheet(spec.bills), spec.bills, at), on)
    : { periods: months(scenario, path, spec, on), notes: [] };
  const shape = withMeanDay(plain, periods, on);

  // With peaks alone, each month keeps the shape's ratio of mean to peak, times what the profile's total calls for.
  const byPeak = ({ steps, peak = 0 }: Period) =>
    (peak * mean(picked(shape, steps))) / extent(picked(shape, steps)).max || 0;
  const isScaled = [spec.total, spec.mean, spec.yearly_total].some((amount) => amount !== undefined);
  const factor = isScaled ? sum(plain) / sum(periods.map((period) => byPeak(period) * period.steps.length)) || 0 : 1;
  const targets = periods.map((period): Target => {
    const { steps, hours, kwh, peak, refuse } = period;
    const own = kwh === undefined ? factor * byPeak(period) : kwh / hours;
    const energy = `${showNumber(own * hours)} kWh in ${hours} hours`;
    if (peak !== undefined && own > peak * (1 + 1e-9))
      throw refuse(
        `${energy} are a mean of ${showNumber(own)} kW, above the peak of ${peak} kW. Check both, and their units.`,
      );
    if (peak !== undefined && (peak * on.step) / HOUR > own * hours * (1 + 1e-9))
      throw refuse(`One step at the peak of ${peak} kW is more than all ${energy}. Check both, and their units.`);
    return { steps, mean: own, peak, isOnlyLimit: (steps.length * on.step) / HOUR < hours / 2 };
  });
  return { shape, targets, notes };
}

import { groupBy } from "../basics/memo.js";
import { extent, range, sum } from "../basics/numbers.js";
import { dateOf } from "../series/clock.js";
import type { DayGrid, TypicalDay } from "./days.js";
import { kMeans, squaredDistance } from "./kmeans.js";
import { ward } from "./ward.js";

/** Each day as one point: its profiles end to end, each series scaled from 0 to 1 and each step by its length. */
export function dayPoints(grid: DayGrid, series: readonly Float64Array[]): Float64Array[] {
  const width = grid.starts.length;
  const points = grid.dates.map(() => new Float64Array(width * series.length));
  series.forEach((values, index) => {
    const { min, max } = extent(values);
    if (max === min) return;
    const scale = (value: number, step: number) => ((value - min) / (max - min)) * Math.sqrt(grid.stepHours[step]);
    for (const [day, profile] of grid.profiles(values).entries()) points[day].set(profile.map(scale), index * width);
  });
  return points;
}

export interface ClusterOptions {
  readonly method: "kmeans" | "ward";
  readonly count: number;
  readonly seed: number;
  readonly restarts: number;
}

/** Groups the days that are not `apart`, in the order in which the groups first occur. */
export function clusterDays(
  grid: DayGrid,
  series: readonly Float64Array[],
  apart: readonly number[],
  options: ClusterOptions,
): TypicalDay[] {
  const days = range(grid.dates.length).filter((day) => !apart.includes(day));
  if (days.length === 0) return [];
  const all = dayPoints(grid, series);
  const points = days.map((day) => all[day]);
  const labels =
    options.method === "ward"
      ? ward(points, options.count)
      : kMeans(points, options.count, options.seed, options.restarts).labels;
  const groups = [...groupBy(range(days.length), (index) => labels[index]).values()];
  const digits = String(groups.length).length;
  return groups.map((group, index) => ({
    name: `day ${String(index + 1).padStart(digits, "0")}`,
    members: group.map((member) => days[member]),
  }));
}

/** Lets each group be its medoid: the member that is nearest to the others in all. */
export function withRealDays(
  grid: DayGrid,
  series: readonly Float64Array[],
  groups: readonly TypicalDay[],
): TypicalDay[] {
  const points = dayPoints(grid, series);
  return groups.map((group) => {
    const distances = group.members.map((day) =>
      sum(group.members.map((other) => Math.sqrt(squaredDistance(points[day], points[other])))),
    );
    return { ...group, real: group.members[distances.indexOf(extent(distances).min)] };
  });
}

/** The day of each load's highest step, since a mean day would let equipment be sized too small. */
export function peakDays(grid: DayGrid, loads: readonly Float64Array[]): number[] {
  const peaks = loads.flatMap((load) => {
    const { min, max } = extent(load);
    return max > min ? [grid.dayOf(load.indexOf(max))] : [];
  });
  return [...new Set(peaks)].sort((a, b) => a - b);
}

export const dayOfItsOwn = (grid: DayGrid, day: number): TypicalDay => ({
  name: dateOf(grid.dates[day]),
  members: [day],
  extreme: true,
});

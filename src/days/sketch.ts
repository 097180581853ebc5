// A few typical days, for a first estimate of a long problem.

import { DAY } from "../basics/duration.js";
import { sortedEntries } from "../basics/tree.js";
import type { Dataset } from "../series/load.js";
import { clusterDays } from "./cluster.js";
import { DayGrid, type Days, dividesADay } from "./days.js";

const SKETCH_DAYS = 30;

/** A quick set of typical days for a first estimate, if the data are long enough to need one. */
export function sketchDays({ calendar, series }: Dataset): Days | undefined {
  if (!dividesADay(calendar) || calendar.count * calendar.step < 4 * SKETCH_DAYS * DAY) return undefined;
  const grid = new DayGrid(calendar);
  const values = sortedEntries(series).map(([, each]) => each.values);
  const options = { method: "kmeans", count: SKETCH_DAYS, seed: 1, restarts: 1 } as const;
  return { starts: grid.starts, typical: clusterDays(grid, values, [], options) };
}

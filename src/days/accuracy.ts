// How far typical days are from the data.

import { extent, mean, range, sum } from "../basics/numbers.js";
import type { DayGrid, TypicalDay } from "./days.js";

export interface Accuracy {
  readonly rmse: number;
  readonly mae: number;
  /** The root mean square error as a share of the series' range. */
  readonly scaledRmse: number;
  /** The standard deviation among a typical day's members, averaged over typical days and steps. */
  readonly spread: number;
  readonly peak: number;
  readonly typicalPeak: number;
}

/** How well a series is rebuilt when each day is replaced by its typical day. */
export function accuracy(grid: DayGrid, values: Float64Array, typical: readonly TypicalDay[]): Accuracy {
  const reduced = grid.reduce(values, typical);
  const errors = grid.expand(reduced, typical).map((value, index) => value - values[index]);
  const rmse = Math.sqrt(mean(errors.map((error) => error ** 2)));
  const { min, max } = extent(values);
  const profiles = grid.profiles(values);
  const deviations = typical.flatMap(({ members }) =>
    range(grid.starts.length).map((step) => {
      const sample = members.map((day) => profiles[day][step] - profiles[members[0]][step]);
      const centre = mean(sample);
      return Math.sqrt(sum(sample.map((value) => (value - centre) ** 2)) / sample.length);
    }),
  );
  return {
    rmse,
    mae: mean(errors.map(Math.abs)),
    scaledRmse: max > min ? rmse / (max - min) : 0,
    spread: mean(deviations),
    peak: max,
    typicalPeak: extent(reduced.map((day) => extent(day).max)).max,
  };
}

import { sortedEntries } from "../basics/tree.js";
import { accuracy } from "../days/accuracy.js";
import { standIns } from "../days/days.js";
import type { Clustered } from "../days/pick-days.js";
import { dateOf, timeOfDay } from "../series/clock.js";
import type { Cell, Tables } from "./table.js";

/** The typical days of each variant, whom they stand for, their values, and how far those are off. */
export function dayTables(variants: readonly (readonly [string, Clustered])[]): Tables {
  const table = (columns: string[], rowsOf: (clustered: Clustered) => Cell[][]) => ({
    columns: ["variant", ...columns],
    rows: variants.flatMap(([variant, clustered]) => rowsOf(clustered).map((row) => [variant, ...row])),
  });
  return {
    days: table(["day", "kind", "weight"], ({ grid, days }) =>
      days.typical.map((day) => [day.name, day.extreme ? "peak" : "typical", grid.weight(day)]),
    ),
    calendar: table(["date", "day"], ({ grid, days }) =>
      standIns(days.typical).map((index, day) => [dateOf(grid.dates[day]), days.typical[index].name]),
    ),
    profiles: table(["day", "time", "hours", "weight", "series", "value"], ({ grid, days, dataset }) =>
      sortedEntries(dataset.series).flatMap(([name, { values }]) =>
        grid.reduce(values, days.typical).flatMap((profile, index) => {
          const day = days.typical[index];
          return days.starts.map((start, step) => [
            day.name,
            timeOfDay(start),
            grid.stepHours[step],
            grid.weight(day),
            name,
            profile[step],
          ]);
        }),
      ),
    ),
    errors: table(
      ["series", "rmse", "mae", "scaled_rmse", "spread", "peak", "typical_peak"],
      ({ grid, days, dataset }) =>
        sortedEntries(dataset.series).map(([name, { values }]) => {
          const { rmse, mae, scaledRmse, spread, peak, typicalPeak } = accuracy(grid, values, days.typical);
          return [name, rmse, mae, scaledRmse, spread, peak, typicalPeak];
        }),
    ),
  };
}

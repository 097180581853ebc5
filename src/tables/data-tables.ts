import { MINUTE, showDuration } from "../basics/duration.js";
import { counted, extent, mean } from "../basics/numbers.js";
import { sortedEntries } from "../basics/tree.js";
import { clockOf, showTime } from "../series/clock.js";
import type { Dataset } from "../series/load.js";
import type { Block, PackedTables } from "./packed.js";
import type { Cell } from "./table.js";

export function summariseDataset({ calendar: { start, step, count, zone }, series }: Dataset): string[] {
  const detected = sortedEntries(series).flatMap(([name, { found = [] }]) =>
    found.length > 0 ? [`${name}: ${found.join("; ")}`] : [],
  );
  return [
    `${Object.keys(series).length} series, ${counted(count, "step")} of ${showDuration(step)} from ${showTime(clockOf(zone), start)} ${zone}`,
    ...detected,
  ];
}

export function dataTables(datasets: readonly (readonly [variant: string, Dataset])[]): PackedTables {
  const summary: Cell[][] = [];
  const series: Block[] = [];

  for (const [variant, dataset] of datasets) {
    const { calendar } = dataset;
    for (const [name, { values, unit, filled }] of sortedEntries(dataset.series)) {
      const { min, max } = extent(values);
      summary.push([variant, name, unit, calendar.count, calendar.step / MINUTE, mean(values), min, max, filled]);
      series.push({ lead: [variant], steps: calendar, series: [{ cells: [name], values }] });
    }
  }
  return {
    summary: {
      columns: ["variant", "series", "unit", "steps", "step_minutes", "mean", "min", "max", "filled"],
      rows: summary,
    },
    series: { columns: ["variant", "time", "series", "value"], rows: series },
  };
}

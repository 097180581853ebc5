import { MINUTE, showDuration } from "../basics/duration.js";
import { remember } from "../basics/memo.js";
import { counted, extent, mean, range } from "../basics/numbers.js";
import { sortedEntries } from "../basics/tree.js";
import { byVariant, csvFiles, type Stage } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import { instantAt } from "../series/calendar.js";
import { clockOf, isoTime, showTime } from "../series/clock.js";
import { type Dataset, dataIngredients } from "../series/load.js";
import type { Cell } from "../tables/table.js";

/** The table of all series must fit in one string. */
const MOST_VALUES = 7_000_000;

export const load: Stage = {
  takes: [],

  writes: csvFiles("summary", "series"),

  reads: (step, { family, workshop }) =>
    byVariant(step, (variant) => dataIngredients(family.resolve(variant), workshop.files)),

  run(step, { family, workshop }) {
    const [summary, series]: Cell[][][] = [[], []];
    const datasets = new Map<Dataset, string[]>();
    for (const variant of step.variants) {
      const dataset = workshop.dataset(family.resolve(variant));
      const { calendar } = dataset;
      if (series.length + calendar.count * Object.keys(dataset.series).length > MOST_VALUES)
        throw faultAt(
          family.resolve(variant),
          ["time"],
          `gives more than ${counted(MOST_VALUES, "value")} over all series and variants. Lengthen time.step, shorten time.span, or run fewer variants.`,
        );
      const times = remember(datasets, dataset, () =>
        range(calendar.count).map((index) => isoTime(clockOf(calendar.zone), instantAt(calendar, index))),
      );
      for (const [name, { values, unit, filled }] of sortedEntries(dataset.series)) {
        const { min, max } = extent(values);
        summary.push([variant, name, unit, calendar.count, calendar.step / MINUTE, mean(values), min, max, filled]);
        for (const [index, time] of times.entries()) series.push([variant, time, name, values[index]]);
      }
    }
    return {
      value: undefined,
      tables: {
        summary: {
          columns: ["variant", "series", "unit", "steps", "step_minutes", "mean", "min", "max", "filled"],
          rows: summary,
        },
        series: { columns: ["variant", "time", "series", "value"], rows: series },
      },
      summary: [...new Set([...datasets.keys()].flatMap(describe))],
      caveats: caveatsOf([...datasets.keys()]),
    };
  },
};

function describe({ calendar: { start, step, count, zone }, series }: Dataset): string[] {
  const detected = sortedEntries(series).flatMap(([name, { found = [] }]) =>
    found.length > 0 ? [`${name}: ${found.join("; ")}`] : [],
  );
  return [
    `${Object.keys(series).length} series, ${counted(count, "step")} of ${showDuration(step)} from ${showTime(clockOf(zone), start)} ${zone}`,
    ...detected,
  ];
}

function caveatsOf(datasets: readonly Dataset[]): string[] {
  const all = datasets.flatMap(({ series }) => sortedEntries(series));
  const distinct = (names: string[]) => [...new Set(names)].sort();
  const synthetic = distinct(all.filter(([, { synthetic }]) => synthetic).map(([name]) => name));
  const filled = distinct(
    all.filter(([, { filled }]) => filled > 0).map(([name, { filled }]) => `${name} (${counted(filled, "step")})`),
  );
  return [
    ...(synthetic.length > 0 ? [`Built on synthetic series, not measurements: ${synthetic.join(", ")}.`] : []),
    ...distinct(all.flatMap(([, { notes }]) => notes)),
    ...(filled.length > 0 ? [`Gaps in the data were filled: ${filled.join(", ")}.`] : []),
  ];
}

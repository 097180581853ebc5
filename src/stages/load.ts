import { counted } from "../basics/numbers.js";
import type { StageKind } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import { dataCaveats } from "../series/caveats.js";
import { dataTables, summariseDataset } from "../tables/data-tables.js";
import { csvFiles } from "../tables/table.js";

/** The table of all series must fit in one string. */
const MOST_VALUES = 7_000_000;

export const load: StageKind = {
  takes: [],
  prepares: true,
  writes: csvFiles("summary", "series"),
  run({ variants }, { scenarios, view }) {
    let values = 0;
    const datasets = variants.map((variant) => {
      const dataset = view("dataset", variant);
      values += dataset.calendar.count * Object.keys(dataset.series).length;
      if (values <= MOST_VALUES) return [variant, dataset] as const;
      throw faultAt(
        scenarios.resolve(variant),
        ["time"],
        `gives more than ${counted(MOST_VALUES, "value")} over all series and variants. Lengthen time.step, shorten time.span, or run fewer variants.`,
      );
    });
    const distinct = [...new Set(datasets.map(([, dataset]) => dataset))];
    const summary = [...new Set(distinct.flatMap(summariseDataset))];
    return { value: undefined, tables: dataTables(datasets), summary, caveats: dataCaveats(distinct) };
  },
};

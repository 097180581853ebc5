import type { Static } from "typebox";
import { figureKeys } from "../../figures/keys.js";
import { list, named, names, optional, text } from "../../files/keys.js";
import { valueSchema, whereSchema } from "../../tables/paper/keys.js";
import { stageKeys } from "./common.js";

const sharedKeys = {
  caption: text("What it shows."),
  where: optional(whereSchema),
  labels: optional(named(text(), "Words to show in place of names: of keys, stages, variants, components and so on.")),
};

export const table = stageKeys(["table"], "Lays results out as a paper-style table.", {
  ...sharedKeys,
  values: list(valueSchema, "The figures to show."),
  rows: optional(names("The keys laid out down the side; `quantity` stands for the values.")),
  columns: optional(names("The keys laid out across the top; `quantity` stands for the values.")),
});
export type TableSettings = Static<typeof table>;

export const figure = stageKeys(["figure"], "Draws results as SVG.", { ...sharedKeys, ...figureKeys });
export type FigureSettings = Static<typeof figure>;

export const report = stageKeys(["report"], "Writes one HTML page.", {
  title: optional(text("Default: the scenario's name.")),
  labels: sharedKeys.labels,
});
export type ReportSettings = Static<typeof report>;

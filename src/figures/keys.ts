import type { Static } from "typebox";
import { either, flag, keys, list, names, oneOf, optional, text } from "../files/keys.js";
import { valueSchema } from "../tables/paper/keys.js";

const someKeys = (description: string) => optional(either([text(), names("Keys.")], description));

export const figureKeys = {
  kind: oneOf(
    [
      "front",
      "lines",
      "bars",
      "heatmap",
      "dispatch",
      "tornado",
      "histogram",
      "months",
      "duration",
      "year_map",
      "weeks",
      "flows",
      "comparison",
      "bills",
      "cashflow",
      "abatement",
      "survival",
      "ranges",
      "timeline",
      "yearly",
    ],
    "The kind of figure.",
  ),
  x: optional(either([text(), valueSchema], "Across: a key; for a front, a tornado or a histogram, a value.")),
  y: optional(either([text(), valueSchema, list(valueSchema)], "Up: one or more values; for a heat map, a key.")),
  shade: optional(either([valueSchema, list(valueSchema)], "For a heat map: the value, or one for each panel.")),
  carrier: optional(text("The carrier to show. Default, but for dispatch: all that are demanded.")),
  colour: someKeys("The keys that tell lines, or the parts of a bar, apart."),
  panels: someKeys("The keys that each get a panel."),
  axis_title: optional(text("The title of an axis that several values share.")),
  from_zero: optional(flag("For lines: whether the vertical axis includes zero. Default: true.")),
  connect: optional(flag("For a front: whether to join its points. Default: true.")),
};

const figureSchema = keys(figureKeys);
export type FigureSpec = Static<typeof figureSchema>;

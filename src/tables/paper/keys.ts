import type { Static } from "typebox";
import { either, keys, list, named, names, number, optional, text, whole } from "../../files/keys.js";

const scalar = either([text(), number()], "A value.");

export const whereSchema = named(
  either([text(), number(), list(scalar)], "A value, or a list of values."),
  "Keeps the rows with these values, by key.",
);

const pickKeys = {
  metric: optional(text("Short for the table `metrics` where `metric` is this.")),
  table: optional(text("The tidy table to read. Default: metrics.")),
  column: optional(text("The column to read. Default: the table's value.")),
  where: optional(whereSchema),
};

export const valueSchema = keys({
  label: optional(text("What to call it. Default: its metric or its column.")),
  ...pickKeys,
  per: optional(
    keys(
      { ...pickKeys, over: optional(names("Keys of the layout that the divisor is added up over.")) },
      "Divides it by this, for a share or a rate.",
    ),
  ),
  times: optional(number("A factor, such as 100 for per cent. Needs `unit`.")),
  unit: optional(text("Default: the unit that the table gives.")),
  digits: optional(whole(0, "Decimal places in a table. Default: enough for three significant figures.", 12)),
});

export type ValueSpec = Static<typeof valueSchema>;
export type Where = Static<typeof whereSchema>;

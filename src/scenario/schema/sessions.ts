// The keys of charging sessions.

import type { Static } from "typebox";
import { either, keys, list, notNegative, oneOf, optional, text, whole } from "../../files/keys.js";
import { openingKeys, readingKeys, seriesSchema, windowKeys } from "./series.js";

const sessionSchema = keys({
  kwh: notNegative("What must reach each vehicle."),
  from: optional(text("When it arrives, on the local clock, such as 2025-01-31 18:00.")),
  to: optional(text("When it leaves.")),
  ...windowKeys,
  hours: optional(
    text(
      "In place of `from` and `to`: from arrival to departure, such as `18-7`. The rule's other keys name the days of arrival.",
    ),
  ),
});
export type SessionSpec = Static<typeof sessionSchema>;

const column = (description: string) =>
  optional(either([text(), whole(1)], `${description}, where the header does not settle it.`));

const logSchema = keys({
  file: either(
    [text(), list(text())],
    "A charger's log, with a row for each session. A list or a pattern joins several.",
  ),
  from_column: column("The column of arrivals"),
  to_column: column("The column of departures"),
  column: column("The column of energy"),
  unit: optional(text("The unit of the energy, where its header does not say.")),
  where: seriesSchema.properties.where,
  zone: seriesSchema.properties.zone,
  incomplete: optional(
    oneOf(["skip"], "Leaves out the rows that lack a time or an energy. Without it, they are an error."),
  ),
  ...openingKeys,
  ...readingKeys,
});
export type LogSpec = Static<typeof logSchema>;

export const sessionsSchema = either(
  [list(sessionSchema), logSchema],
  "When they are plugged in, and what they need. Sessions may overlap.",
  "a list of sessions, or {file}",
);

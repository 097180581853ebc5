import type { Static } from "typebox";
import { duration, either, keys, list, names, number, oneOf, optional, patterned, text } from "../../config/keys.js";

const startTime = (description: string) =>
  patterned(
    "^\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d)?(Z|[+-]\\d\\d:\\d\\d)?)?$",
    "a date such as 2025-01-31 or 2025-01-31T06:00",
    description,
  );

const ranges = (description: string) =>
  either([text(), number(), list(either([text(), number()], "One range."))], description);

export const windowKeys = {
  months: optional(ranges("Months, such as `jan`, `oct-mar` or `[1, 2, 12]`. Ranges include both ends.")),
  weekdays: optional(ranges("Days of the week, such as `mon-fri` or `[sat, sun]`.")),
  hours: optional(ranges("Hours on the local clock, such as `7-19` or `22:30-06:00`. The end is not included.")),
};
const windowSchema = keys(windowKeys);
export type WindowSpec = Static<typeof windowSchema>;

export const timeSchema = keys(
  {
    start: optional(startTime("The first moment, on the local clock.")),
    step: optional(duration("The length of a step. Default: the finest step of the data.")),
    span: optional(duration("How much time to cover. Default: to the end of the data.")),
    zone: optional(text("The local clock, such as Europe/London or UTC+3:30. Default: UTC.")),
    stands_for: optional(oneOf(["year"], "Scales the totals of a shorter span up to a year.")),
  },
  "The time that the scenario covers.",
);

export const seriesSchema = keys({
  file: optional(text("A data file.")),
  column: optional(either([text(), names("Columns to add up.")], "The column to read; a list of columns is summed.")),
  values: optional(list(number(), "One value for each step.")),
  schedule: optional(
    list(
      keys({ ...windowKeys, value: number("The value at those times.") }),
      "Rules on the local clock. The first that matches applies.",
    ),
  ),
  start: optional(startTime("When values without time stamps begin. Default: `time.start`.")),
  step: optional(duration("The step of values without time stamps. Default: `time.step`.")),
  zone: optional(text("The clock of time stamps that carry no offset. Default: `time.zone`.")),
  unit: optional(oneOf(["kW", "kWh"], "The unit of the values. kWh means energy per interval, and becomes kW.")),
  times: optional(number("A factor, applied after `unit`.")),
  plus: optional(number("An amount added, after `times`.")),
});
export type SeriesSpec = Static<typeof seriesSchema>;

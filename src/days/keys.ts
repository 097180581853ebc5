import type { Static } from "typebox";
import { either, flag, keys, list, named, names, number, oneOf, optional, text, whole } from "../files/keys.js";

export const dayKeys = {
  method: optional(oneOf(["kmeans", "ward", "calendar"], "How days are grouped. Default: kmeans.")),
  days: optional(whole(1, "For kmeans and ward: how many groups to make. Peak days come on top.", 3660)),
  year: optional(
    either(
      [
        oneOf(["whole", "months", "four_weeks"]),
        named(
          either([text(), number(), list(either([text(), number()], "Months."))], "Its months."),
          "Seasons by name.",
          1,
        ),
      ],
      "For calendar: how the year is divided, or seasons such as {winter: nov-feb, summer: mar-oct}. Default: whole.",
    ),
  ),
  week: optional(
    oneOf(
      ["whole", "weekday_weekend", "weekday_saturday_sunday"],
      "For calendar: how the week is divided. Default: whole.",
    ),
  ),
  steps: optional(
    list(
      either([number(), text()], "A time of day."),
      "The times of day at which steps start, such as [0, 7, 18]. Default: the data's steps.",
    ),
  ),
  represent: optional(
    oneOf(
      ["mean", "real_day"],
      "Whether a group is its mean, or its most central day, scaled to keep totals. Default: mean.",
    ),
  ),
  peaks: optional(flag("Adds each demand's peak day as a day of its own. Default: true, except for calendar.")),
  series: optional(names("The series by which days are compared. Default: all.")),
  seed: optional(whole(0, "The seed of k-means. Default: 1.")),
  restarts: optional(whole(1, "How often k-means starts afresh. Default: 30.", 10_000)),
};

const daySchema = keys(dayKeys);
export type DaySettings = Static<typeof daySchema>;

// The keys of outages, reserves and a site's own rules.

import type { Static } from "typebox";
import { duration, keys, list, named, names, notNegative, number, oneOf, optional, text } from "../../files/keys.js";
import { carrierKey, sitesKey } from "./equipment.js";
import { quantity } from "./quantity.js";

export const outageSchema = keys({
  without: names("The components that are out, such as the grid."),
  lasts: duration("How long it lasts."),
  starts: optional(
    list(text(), "When it may begin, on the local clock, such as 2025-01-31 18:00. Default: at any step."),
  ),
  times_a_year: optional(notNegative("How often it comes, which is how often its lost load is paid for. Default: 1.")),
});

export const constraintSchema = keys({
  sum: named(
    number(),
    "A weight for each term: `<component>.size`, `.units`, `.in` or `.out`, and then `.<carrier>` if there are several.",
    1,
  ),
  at_most: optional(number("The most that the sum may be.")),
  at_least: optional(number("The least that the sum may be.")),
  every: optional(
    oneOf(["step", "day", "month", "year"], "The time over which flows are added up, in kWh. Default: year."),
  ),
  per: optional(oneOf(["site", "scenario"], "Whether it holds at each site or over all. Default: scenario.")),
});

export type ConstraintSpec = Static<typeof constraintSchema>;

export const reserveSchema = keys({
  carrier: carrierKey,
  from: names("The converters, stores and renewables that may hold it."),
  need: optional(
    keys(
      {
        kw: optional(quantity("A power.")),
        of_load: optional(quantity("A share of the carrier's demand.")),
        of_renewables: optional(quantity("A share of what renewables give of the carrier.")),
      },
      "What must be held in each step: the sum of these.",
    ),
  ),
  price: optional(quantity("What it earns, per kW and hour.")),
  max: optional(quantity("Without a `need`: the most that is paid for, in kW.")),
  lasts: optional(duration("How long a store must be able to give it. Default: 1h.")),
  sites: sitesKey,
});

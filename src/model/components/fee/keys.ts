import type { Static } from "typebox";
import { keys, named, number, optional } from "../../../files/keys.js";

const feeSchema = keys({
  per_day: optional(number("Charged 365 times a year.")),
  per_month: optional(number("Charged 12 times a year.")),
  per_year: optional(number("Charged once a year.")),
});

export type FeeSpec = Static<typeof feeSchema>;

export const section = named(feeSchema, "Fixed amounts, such as standing charges.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    fees: FeeSpec;
  }
}

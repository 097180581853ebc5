import type { Static } from "typebox";
import { keys, named, optional } from "../../../files/keys.js";
import { money } from "../../../scenario/schema/quantity.js";

export const feeKeys = {
  per_day: optional(money("For each day.", true)),
  per_month: optional(money("For each month of the calendar.", true)),
  per_year: optional(money("For each year.", true)),
};

const feeSchema = keys(feeKeys);

export const section = named(feeSchema, "Fixed amounts, such as standing charges.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    fees: Static<typeof feeSchema>;
  }
}

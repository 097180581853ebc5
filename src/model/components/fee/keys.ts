import type { Static } from "typebox";
import { keys, named, optional } from "../../../files/keys.js";
import { money } from "../../../scenario/schema/quantity.js";

export const feeKeys = {
  per_day: optional(money("Charged 365 times a year.", true)),
  per_month: optional(money("Charged 12 times a year.", true)),
  per_year: optional(money("Charged once a year.", true)),
};

const feeSchema = keys(feeKeys);

export type FeeSpec = Static<typeof feeSchema>;

export const section = named(feeSchema, "Fixed amounts, such as standing charges.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    fees: FeeSpec;
  }
}

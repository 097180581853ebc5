import type { Static } from "typebox";
import { keys, named, text } from "../../../files/keys.js";
import { equipmentKeys, perKw } from "../../../scenario/schema/equipment.js";

const { capex, replacement, tax_credit, depreciation, upkeep, life, age } = equipmentKeys({
  ...perKw,
  per_kwh: "Per kWh of size.",
});

const ancillarySchema = keys({
  of: text("The equipment whose size and units its costs are per."),
  capex,
  replacement,
  tax_credit,
  depreciation,
  upkeep,
  life,
  age,
});

export type AncillarySpec = Static<typeof ancillarySchema>;

export const section = named(ancillarySchema, "Parts that come with other equipment, with their own price and life.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    ancillaries: AncillarySpec;
  }
}

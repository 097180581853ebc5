import type { Static } from "typebox";
import { keys, named } from "../../../files/keys.js";
import { carrierKey, sitesKey } from "../../../scenario/schema/equipment.js";
import { quantity } from "../../../scenario/schema/quantity.js";

const demandSchema = keys({ carrier: carrierKey, load: quantity("The power it takes, in kW."), sites: sitesKey });

export type DemandSpec = Static<typeof demandSchema>;

export const section = named(demandSchema, "Loads to be met.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    demands: DemandSpec;
  }
}

import type { Static } from "typebox";
import { keys, named, optional } from "../../../files/keys.js";
import { carrierKey, sitesKey } from "../../../scenario/schema/equipment.js";
import { quantity } from "../../../scenario/schema/quantity.js";

const demandSchema = keys({
  carrier: carrierKey,
  load: quantity("The power it takes, in kW."),
  critical: optional(quantity("The critical load: the share of its load that counts in an outage. Default: 1.")),
  lost_load_price: optional(
    quantity(
      "The value of lost load (VoLL), per kWh of critical load that an outage leaves unmet. Without it, none may be.",
    ),
  ),
  sites: sitesKey,
});

export type DemandSpec = Static<typeof demandSchema>;

export const section = named(demandSchema, "Loads to be met.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    demands: DemandSpec;
  }
}

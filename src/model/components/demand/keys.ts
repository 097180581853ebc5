import type { Static } from "typebox";
import { duration, keys, named, optional } from "../../../files/keys.js";
import { carrierKey, sitesKey } from "../../../scenario/schema/equipment.js";
import { quantity } from "../../../scenario/schema/quantity.js";

export const outageKeys = {
  critical: optional(quantity("The critical load: the share of its load that counts in an outage. Default: 1.")),
  lost_load_price: optional(
    quantity(
      "The value of lost load (VoLL), per kWh of critical load that an outage leaves unmet. Without it, none may be.",
    ),
  ),
};

const demandSchema = keys({
  carrier: carrierKey,
  load: quantity("The power it takes, in kW."),
  ...outageKeys,
  shift: optional(
    keys(
      {
        share: quantity("The share of each step's load that may be moved."),
        within: duration("How far it may be moved, earlier or later. It is moved only once."),
        price: optional(quantity("Per kWh that is moved. Default: 0.")),
        max: optional(quantity("The most extra power in a step, in kW.")),
      },
      "Load shifting, or demand response: load that may be served at another time.",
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

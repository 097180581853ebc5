import type { Static } from "typebox";
import { efficiency, keys, named, oneOf, optional, positive } from "../../../files/keys.js";
import { carrierKey, sitesKey } from "../../../scenario/schema/equipment.js";
import { quantity } from "../../../scenario/schema/quantity.js";
import { sessionsSchema } from "../../../scenario/schema/sessions.js";
import { outageKeys } from "../demand/keys.js";

const vehicleSchema = keys({
  carrier: carrierKey,
  count: optional(quantity("How many vehicles come for each session. Default: 1.")),
  charger: keys(
    {
      max: positive("The most power that each draws, in kW."),
      efficiency: optional(efficiency("The share of what is drawn that reaches the vehicle. Default: 1.")),
    },
    "The charger of each vehicle.",
  ),
  sessions: sessionsSchema,
  charging: optional(
    oneOf(["smart", "on_arrival"], "At the best times of each stay, or at full power from its start. Default: smart."),
  ),
  shortfall_price: optional(quantity("Per kWh that a vehicle leaves without. Without it, none may.")),
  ...outageKeys,
  sites: sitesKey,
});

export type VehicleSpec = Static<typeof vehicleSchema>;

export const section = named(vehicleSchema, "Electric vehicles (EVs) that charge at the site. They count as demand.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    vehicles: VehicleSpec;
  }
}

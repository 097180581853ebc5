import type { Static } from "typebox";
import { flag, keys, named, optional, within } from "../../../files/keys.js";
import { carrierKey, equipmentKeys, opexKey, perKw, sitesKey, sizeSchema } from "../../../scenario/schema/equipment.js";
import { quantity } from "../../../scenario/schema/quantity.js";

const renewableSchema = keys({
  carrier: carrierKey,
  yield: optional(quantity("kW given per kW installed: its capacity factor in each step, before any curtailment.")),
  size: optional(sizeSchema("kW")),
  area: optional(sizeSchema("m² of collector, in place of `size`")),
  efficiency: optional(quantity("With `area`: the share of the irradiance that it gives out.")),
  irradiance: optional(quantity("With `area`: the irradiance on the collector, in W/m².")),
  degradation: optional(within(0, 0.5, "The share of its yield that is lost each year after the first.")),
  curtail: optional(flag("Curtailment: whether it may give less than it could. Default: true.")),
  ...equipmentKeys({ ...perKw, per_m2: "Per m² of `area`." }),
  opex: opexKey,
  sites: sitesKey,
});

export type RenewableSpec = Static<typeof renewableSchema>;

export const section = named(renewableSchema, "Equipment driven by the weather.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    renewables: RenewableSpec;
  }
}

import type { Static } from "typebox";
import { flag, keys, named, names, number, oneOf, optional, positive, share, within } from "../../../files/keys.js";
import { carrierKey, equipmentKeys, opexKey, perKw, sitesKey, sizeSchema } from "../../../scenario/schema/equipment.js";
import { quantity } from "../../../scenario/schema/quantity.js";

const transferKeys = {
  efficiency: optional(
    quantity(
      "The share that is not lost on the way. That of charging times that of discharging is the round-trip efficiency. Default: 1.",
    ),
  ),
  max: optional(quantity("The most power, in kW, measured outside the store.")),
  rate: optional(positive("The C-rate: the most power, in kW per kWh of size.")),
};

const { units: _units, credit: _credit, ...owningKeys } = equipmentKeys(perKw);

const storeSchema = keys({
  carrier: carrierKey,
  size: sizeSchema("kWh"),
  size_in: optional(
    oneOf(
      ["litre", "gallon", "m3"],
      "States `size` and `existing` as a volume: of its `water`, or else by its carrier's heating value.",
    ),
  ),
  loss: optional(share("Self-discharge, or standing loss: the share of its level lost each hour. Default: 0.")),
  charge: optional(
    keys({ ...transferKeys, from: optional(names("Limits charging to what these components give.")) }, "Filling it."),
  ),
  discharge: optional(keys(transferKeys, "Emptying it.")),
  level: optional(
    keys(
      {
        min: optional(share("The least state of charge: 1 less the depth of discharge. Default: 0.")),
        min_in_outage: optional(share("A lower floor, which holds in an outage. Default: `min`.")),
        max: optional(share("The greatest state of charge. Default: 1.")),
        start: optional(share("The initial state of charge. Without it, the store is cyclic: it ends where it began.")),
        end: optional(
          keys({ min: optional(share("The least.")), max: optional(share("The most.")) }, "The level at the end."),
        ),
      },
      "Limits on the level, which is the state of charge (SOC), as shares of size.",
    ),
  ),
  carry_over: optional(
    flag("On typical days: carries its level from day to day through the real calendar, as seasonal storage needs."),
  ),
  water: optional(
    keys(
      {
        min_temperature: number("The lowest temperature, in °C."),
        max_temperature: number("The highest temperature, in °C."),
        specific_heat: optional(positive("In kJ/(kg K). Default: 4.186.")),
        density: optional(positive("In kg/m³. Default: 1000.")),
      },
      "What a tank holds, so that it can be sized and priced by volume.",
    ),
  ),
  ...equipmentKeys({
    per_kwh: "Per kWh of size.",
    per_m3: "Per m³ that it holds.",
    per_litre: "Per litre.",
    per_gallon: "Per US gallon.",
  }),
  cycle_life: optional(
    positive(
      "The full cycles that it lasts, counted on what it gives. Cycles beyond those of its `life` are charged as wear.",
    ),
  ),
  degradation: optional(within(0, 0.5, "Capacity fade: the share of its usable size that is lost each year.")),
  power: optional(
    keys(
      { size: sizeSchema("kW, charged or discharged"), ...owningKeys },
      "A size of its own for its power. Its life, age, grant, tax credit and depreciation are the store's unless it states them.",
    ),
  ),
  opex: opexKey,
  sites: sitesKey,
});

export type StoreSpec = Static<typeof storeSchema>;

export const section = named(storeSchema, "Energy storage: tanks and batteries.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    stores: StoreSpec;
  }
}

import type { Static } from "typebox";
import {
  efficiency,
  flag,
  keys,
  list,
  named,
  names,
  notNegative,
  number,
  oneOf,
  optional,
  positive,
  share,
  text,
  whole,
} from "../../files/keys.js";
import { equipmentKeys, opexKeys, perKw, sitesKey, sizeSchema } from "./equipment.js";
import { quantity } from "./quantity.js";
import { windowKeys } from "./series.js";

const carrier = text("The name of a carrier.");
const opex = optional(keys(opexKeys, "Running costs."));

export const demandSchema = keys({ carrier, load: quantity("The power it takes, in kW."), sites: sitesKey });
export type DemandSpec = Static<typeof demandSchema>;

const tradeKeys = {
  price: quantity("The price per kWh."),
  max: optional(quantity("The most power, in kW.")),
  impacts: optional(named(quantity("Per kWh."), "Impacts by name: charged on buying, credited on selling.")),
};

const billKeys = {
  demand_charges: optional(
    named(
      keys({
        per_kw: notNegative("Per kW of the highest power bought, in each period."),
        every: oneOf(["month", "year"], "The period over which the peak is taken."),
        ...windowKeys,
      }),
      "Charges on peaks, by name. Each counts only the times in its window.",
    ),
  ),
  tiers: optional(
    list(
      keys({
        above_kwh: positive("The month's use from which it applies."),
        extra_per_kwh: number("Added to `price` until the next tier; negative for a discount."),
      }),
      "Prices that change with a month's use, in rising order.",
    ),
  ),
};

export const marketSchema = keys({
  carrier,
  connection: optional(
    keys({ size: sizeSchema("kW, bought or sold"), ...equipmentKeys(perKw) }, "A connection whose size is paid for."),
  ),
  buy: optional(keys({ ...tradeKeys, ...billKeys }, "Buying from the market.")),
  sell: optional(
    keys(
      { ...tradeKeys, from: optional(names("Limits sales to what these components give.")) },
      "Selling to the market.",
    ),
  ),
  sites: sitesKey,
});
export type MarketSpec = Static<typeof marketSchema>;

export const renewableSchema = keys({
  carrier,
  yield: optional(quantity("kW given per kW installed.")),
  size: optional(sizeSchema("kW")),
  area: optional(sizeSchema("m² of collector, in place of `size`")),
  efficiency: optional(quantity("With `area`: the share of the irradiance that it gives out.")),
  irradiance: optional(quantity("With `area`: the irradiance on the collector, in W/m².")),
  curtail: optional(flag("Whether it may give less than it could. Default: true.")),
  ...equipmentKeys({ ...perKw, per_m2: optional(notNegative("Per m² of `area`.")) }),
  opex,
  sites: sitesKey,
});
export type RenewableSpec = Static<typeof renewableSchema>;

const transferKeys = {
  efficiency: optional(quantity("The share that is not lost on the way. Default: 1.")),
  max: optional(quantity("The most power, in kW, measured outside the store.")),
  rate: optional(positive("The most power, in kW per kWh of size.")),
};

export const storeSchema = keys({
  carrier,
  size: sizeSchema("kWh"),
  loss: optional(share("The share of its level lost each hour. Default: 0.")),
  charge: optional(
    keys({ ...transferKeys, from: optional(names("Limits charging to what these components give.")) }, "Filling it."),
  ),
  discharge: optional(keys(transferKeys, "Emptying it.")),
  level: optional(
    keys(
      {
        min: optional(share("Default: 0.")),
        max: optional(share("Default: 1.")),
        start: optional(share("The level at the start. Without it, the store ends where it began.")),
        end: optional(
          keys({ min: optional(share("The least.")), max: optional(share("The most.")) }, "The level at the end."),
        ),
      },
      "Limits on the level, as shares of size.",
    ),
  ),
  carry_over: optional(flag("On typical days: carries its level from day to day through the real calendar.")),
  water: optional(
    keys(
      {
        min_temperature: number("The lowest temperature, in °C."),
        max_temperature: number("The highest temperature, in °C."),
        specific_heat: optional(positive("In kJ/(kg K). Default: 4.186.")),
        density: optional(positive("In kg/m³. Default: 1000.")),
      },
      "What a tank holds, so that it can be priced per m³.",
    ),
  ),
  ...equipmentKeys({
    per_kwh: optional(notNegative("Per kWh of size.")),
    per_m3: optional(notNegative("Per m³ of `water`.")),
  }),
  opex,
  sites: sitesKey,
});
export type StoreSpec = Static<typeof storeSchema>;

export const linkSchema = keys({
  carrier,
  from: text("The site that sends."),
  to: text("The site that receives."),
  both_ways: optional(flag("Lets it also carry the other way, but never both ways in one step.")),
  efficiency: optional(efficiency("The share of what is sent that arrives. Default: 1.")),
  size: sizeSchema("kW sent"),
  ...equipmentKeys(perKw),
  opex,
});
export type LinkSpec = Static<typeof linkSchema>;

const { capex, replacement, upkeep, life } = equipmentKeys({
  ...perKw,
  per_kwh: optional(notNegative("Per kWh of size.")),
});

export const ancillarySchema = keys({
  of: text("The equipment whose size and units its costs are per."),
  capex,
  replacement,
  upkeep,
  life,
});
export type AncillarySpec = Static<typeof ancillarySchema>;

export const feeSchema = keys({
  per_day: optional(number("Charged 365 times a year.")),
  per_month: optional(number("Charged 12 times a year.")),
  per_year: optional(number("Charged once a year.")),
});
export type FeeSpec = Static<typeof feeSchema>;

export const choiceSchema = keys({
  at_most: whole(0, "How many of them may be built."),
  of: names("The components to choose among."),
  per: optional(oneOf(["site", "scenario"], "Whether the limit holds at each site or over all. Default: scenario.")),
});
export type ChoiceSpec = Static<typeof choiceSchema>;

import type { Static } from "typebox";
import { keys, list, named, names, notNegative, number, oneOf, optional, positive } from "../../../files/keys.js";
import { carrierKey, equipmentKeys, perKw, sitesKey, sizeSchema } from "../../../scenario/schema/equipment.js";
import { quantity } from "../../../scenario/schema/quantity.js";
import { windowKeys } from "../../../scenario/schema/series.js";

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

const marketSchema = keys({
  carrier: carrierKey,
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

export const section = named(marketSchema, "Where carriers are bought and sold.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    markets: MarketSpec;
  }
}

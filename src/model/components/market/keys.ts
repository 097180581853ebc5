import type { Static } from "typebox";
import {
  either,
  flag,
  keys,
  list,
  named,
  names,
  number,
  oneOf,
  optional,
  positive,
  share,
  text,
  whole,
  within,
} from "../../../files/keys.js";
import { carrierKey, equipmentKeys, perKw, sitesKey, sizeSchema } from "../../../scenario/schema/equipment.js";
import { money, quantity } from "../../../scenario/schema/quantity.js";
import { windowKeys, windowSchema } from "../../../scenario/schema/series.js";
import { feeKeys } from "../fee/keys.js";

const tradeKeys = {
  max: optional(quantity("The most power, in kW.")),
  impacts: optional(
    named(quantity("Per kWh."), "Impacts by name, such as emission factors: charged on buying, credited on selling."),
  ),
};

const inMonths = optional(
  either(
    [text(), number(), list(either([text(), number()], "One range."))],
    "The months in which it applies. Default: all.",
  ),
);

const demandChargeSchema = keys({
  per_kw: money("Per kW of the highest power bought, in each period."),
  every: oneOf(["month", "year"], "The period over which the peak is taken."),
  ...windowKeys,
  during: optional(list(windowSchema, "Several windows, where one will not do. It counts the times in any of them.")),
  tiers: optional(
    list(
      keys({
        above_kw: positive("The billed power from which it applies."),
        extra_per_kw: money("Added to `per_kw` until the next tier; negative for a discount.", true),
        months: inMonths,
      }),
      "Prices that change with the billed power, in rising order.",
    ),
  ),
  peak_so_far: optional(
    positive(
      "For a short span: the peak of its first month or year until then, in kW. That period is charged, in full, only for what the span adds.",
    ),
  ),
  ratchet: optional(
    keys(
      {
        share: share("The least that is billed, as a share of the highest earlier peak."),
        months_back: optional(
          whole(1, "How many months before count. The first months look round the year's end.", 60),
        ),
        of_months: optional(
          either(
            [text(), number(), list(either([text(), number()], "One range."))],
            "The months that count, such as jun-sep.",
          ),
        ),
      },
      "A floor under a month's billed power, also called a lookback.",
    ),
  ),
});

const billKeys = {
  demand_charges: optional(
    named(
      demandChargeSchema,
      "Charges on peaks, by name, which make peak shaving pay. Each counts only the times in its window.",
    ),
  ),
  tiers: optional(
    list(
      keys({
        above_kwh: optional(positive("The month's use from which it applies.")),
        above_kwh_per_kw: optional(positive("In its place: so many kWh for each kW of the month's billed demand.")),
        per: optional(
          oneOf(["month", "day"], "Whether that is for the month, or for each of its days. Default: month."),
        ),
        extra_per_kwh: money("Added to `price` until the next tier; negative for a discount.", true),
        ...windowKeys,
        months: inMonths,
        during: optional(list(windowSchema, "Several windows, where one will not do.")),
      }),
      "Block rates: prices that change with a month's use, in rising order. Tiers with a window count only the use within it.",
    ),
  ),
  fee: optional(keys(feeKeys, "A fixed (standing) charge on this market's bill.")),
  minimum: optional(
    keys(
      {
        per_day: optional(money("The least of a month's bill, for each of its days.")),
        per_month: optional(money("The least of a month's bill.")),
        per_year: optional(money("The least of a year's bills together.")),
      },
      "The least that this market's bill comes to, with its fee and any net-metered sales.",
    ),
  ),
};

const netMetering = keys(
  {
    every: oneOf(["month", "year"], "The period within which sales are set against purchases."),
    credits: optional(
      oneOf(
        ["forward"],
        "A month's surplus pays only for later months, until it is `settled`. Without it, it pays for earlier ones too.",
      ),
    ),
    settled: optional(
      either(
        [text(), whole(1, undefined, 12)],
        "With `credits`: the month at whose end they are paid out, such as mar. Default: the last of each year of the data.",
      ),
    ),
    surplus_price: optional(quantity("What sales beyond that earn, per kWh. Default: 0.")),
  },
  "Sales earn `price` only up to the kWh that are bought.",
);

const tariffSchema = keys(
  {
    file: optional(text("A rate of the US Utility Rate Database, as JSON.")),
    times: optional(positive("A factor on all its prices and charges.")),
    yearly_change: optional(within(-1, 1, "Their escalation: growth from each year to the next, as a share.")),
    applies_to: optional(
      names(
        "The keys of `buy` that `times` and `yearly_change` apply to, such as `fee` or `demand_charges.flat`. Default: those that the rate gives.",
      ),
    ),
    expires: optional(text("The rate's last day, such as 2026-05-31. Default: as the rate says.")),
    open_to: optional(
      keys(
        {
          min_kw: optional(positive("The least that the highest power bought may be.")),
          max_kw: optional(positive("The most that it may be.")),
          min_kwh: optional(positive("The least that the highest month's purchases may be.")),
          max_kwh: optional(positive("The most that they may be.")),
        },
        "The sites that may take the rate. Others get a note. Default: as the rate says.",
      ),
    ),
    ignore: optional(names("Fields of the rate that Cogent does not model, and that are to be left out.")),
  },
  "A published rate. It gives `buy` its price, its charges and its fee.",
);

const marketSchema = keys({
  carrier: carrierKey,
  tariff: optional(tariffSchema),
  connection: optional(
    keys({ size: sizeSchema("kW, bought or sold"), ...equipmentKeys(perKw) }, "A connection whose size is paid for."),
  ),
  buy: optional(
    keys(
      {
        price: optional(
          quantity("The price per kWh; for time of use (TOU), a series with a `schedule`. Needed without a `tariff`."),
        ),
        ...tradeKeys,
        ...billKeys,
      },
      "Buying from the market: imports.",
    ),
  ),
  sell: optional(
    keys(
      {
        price: quantity("The price per kWh: the export rate, or feed-in tariff."),
        ...tradeKeys,
        from: optional(names("Limits sales to what these components give.")),
        net_metering: optional(netMetering),
        gross_metering: optional(
          flag(
            "Buy all, sell all: all that its sources give is sold, and none is set against the load as self-consumption. Default: as the `tariff` says, or false.",
          ),
        ),
      },
      "Selling to the market: exports, or feed-in.",
    ),
  ),
  sites: sitesKey,
});

export const section = named(marketSchema, "Where carriers are bought and sold.");

declare module "../../../scenario/schema/scenario.js" {
  interface ComponentSpecs {
    markets: Static<typeof marketSchema>;
  }
}

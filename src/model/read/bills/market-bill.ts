// A market's bill, drawn up from its keys and from what was bought and sold, as a utility would.
// It shares nothing with the equations of formulate/bills/, so that the audit can hold the two against each other.

import { extent, sum } from "../../../basics/numbers.js";
import { sortedEntries } from "../../../basics/tree.js";
import { type BillingPeriod, billingMonths, billingYears, shareWithin, usedIn } from "../../../days/billing.js";
import { monthsOfTier, nettingsOf } from "../../../days/tariff-periods.js";
import type { Quantity } from "../../../scenario/schema/quantity.js";
import type { WindowSpec } from "../../../scenario/schema/series.js";
import {
  chargeOfTiers,
  type DemandChargeSpec,
  laddersOf,
  type MarketSpec,
  nettedEvery,
  withTariffTerms,
} from "../../../scenario/tariff-terms.js";
import { parseMonths } from "../../../series/window.js";
import { resolveQuantity } from "../../describe/quantity.js";
import { FEE } from "../../system/charges.js";
import type { Market, Trade } from "../../system/components.js";
import type { System } from "../../system/system.js";
import { billedDemand } from "./billed-demand.js";
import { type BillLine, byBlocks, type DatedTerms, extentOf, feeIn, moneyIn } from "./terms.js";

/** In kW, by step. */
export interface Meter {
  readonly bought: Float64Array;
  readonly sold: Float64Array;
  /** Where the peaks are taken from other purchases than the energy. */
  readonly peaking?: Float64Array;
  /** The purchases of the year before, where they were other than these. */
  readonly before?: Float64Array;
}

export class MarketBill {
  private readonly spec: MarketSpec;
  private readonly months: readonly BillingPeriod[];
  private readonly demands: { name: string; charge: DemandChargeSpec; period: BillingPeriod; kw: number }[];

  constructor(
    private readonly system: System,
    private readonly market: Market & { readonly buy: Trade },
    private readonly meter: Meter,
  ) {
    this.spec = withTariffTerms(system.scenario, market.buy.flow.component);
    this.months = billingMonths(system.timeline);
    this.demands = sortedEntries(this.spec.buy?.demand_charges).flatMap(([name, charge]) =>
      billedDemand(system, charge, meter.peaking ?? meter.bought, meter.before).map((own) => ({
        name,
        charge,
        ...own,
      })),
    );
  }

  /** All but the price of each kWh. */
  lines(terms: DatedTerms): BillLine[] {
    const lines = [...this.fees(terms), ...this.demandCharges(terms), ...this.tiers(terms), ...this.surpluses(terms)];
    return [...lines, ...this.minimums(terms, lines)];
  }

  private line(period: BillingPeriod, part: string, amount: number): BillLine {
    return { period, owner: this.market.buy.flow, part, amount };
  }

  private netKwh(period: BillingPeriod, terms: DatedTerms): number {
    const sold = this.spec.sell?.net_metering ? usedIn(period, this.meter.sold) : 0;
    return (usedIn(period, this.meter.bought) - sold) * extentOf(period, terms).kwh;
  }

  private appliesIn({ monthOfYear = 0 }: BillingPeriod) {
    return ({ months }: Pick<WindowSpec, "months">) =>
      months === undefined || parseMonths(months, this.system.scenario, []).has(monthOfYear);
  }

  private fees(terms: DatedTerms): BillLine[] {
    const fee = this.spec.buy?.fee;
    return fee ? this.months.map((month) => this.line(month, FEE, feeIn(fee, month, terms))) : [];
  }

  private demandCharges(terms: DatedTerms): BillLine[] {
    const firsts = [this.months[0], billingYears(this.system.timeline)[0]];
    return this.demands.map(({ name, charge: { per_kw: price, tiers = [], peak_so_far: soFar }, period, kw }) => {
      const blocks = tiers
        .filter(this.appliesIn(period))
        .map(({ above_kw, extra_per_kw }) => ({ from: above_kw, extra: moneyIn(extra_per_kw, period, terms) }));
      const whole = (peak: number) => peak * moneyIn(price, period, terms) + byBlocks(peak, blocks);
      const amount =
        soFar && firsts.includes(period)
          ? whole(Math.max(kw, soFar)) - whole(soFar)
          : whole(kw) * extentOf(period, terms).periods;
      return this.line(period, `demand_charge_${name}`, amount);
    });
  }

  private tiers(terms: DatedTerms): BillLine[] {
    const { buy = {} } = this.spec;
    const [charge, bought] = [chargeOfTiers(buy), this.meter.peaking ?? this.meter.bought];
    const billedKw = (month: BillingPeriod) =>
      this.demands.find(({ name, period }) => name === charge && period === month)?.kw ??
      extent(month.steps.map(({ index }) => bought[index])).max;
    return laddersOf(buy.tiers).flatMap((ladder) => {
      const tiers = ladder.map(([, tier]) => tier);
      const windowed = monthsOfTier(this.system, tiers[0], []);
      return this.months.flatMap((month, at) => {
        const { days, periods } = extentOf(month, terms);
        const blocks = tiers.filter(this.appliesIn(month)).map((tier) => ({
          from:
            (tier.above_kwh ?? Number(tier.above_kwh_per_kw) * billedKw(month)) * (tier.per === "day" ? days : periods),
          extra: moneyIn(tier.extra_per_kwh, month, terms),
        }));
        return blocks.length > 0 ? this.line(month, "tiers", byBlocks(this.netKwh(windowed[at], terms), blocks)) : [];
      });
    });
  }

  private priceOf(quantity: Quantity, { year }: DatedTerms): Float64Array {
    const { scenario, timeline } = this.system;
    return resolveQuantity(scenario, timeline, quantity, [], { per: this.spec.carrier }, year);
  }

  /** What is sold beyond what is bought gives back its price, less the surplus price: first the net sales that lose least. */
  private surpluses(terms: DatedTerms): BillLine[] {
    const { sell } = this.spec;
    if (!sell?.net_metering || !this.market.sell) return [];
    const { surplus_price: surplusPrice = 0 } = sell.net_metering;
    const [full, less] = [sell.price, surplusPrice].map((price) => this.priceOf(price, terms));
    const owner = this.market.sell.flow;
    return nettingsOf(this.system, sell.net_metering, []).map(({ period, months = [period] }) => {
      let [left, amount] = [months.reduce((credit, month) => Math.max(0, credit - this.netKwh(month, terms)), 0), 0];
      const netByLoss = new Map<number, number>();
      for (const [at, { index }] of (left > 0 ? period.steps : []).entries()) {
        const loss = Math.max(0, full[index] - less[index]);
        const kwh =
          (this.meter.sold[index] - this.meter.bought[index]) * period.hours[at] * extentOf(period, terms).kwh;
        netByLoss.set(loss, (netByLoss.get(loss) ?? 0) + kwh);
      }
      // A credit that came too late can be more than all the net sales.
      netByLoss.set(extent(netByLoss.keys()).max, left);
      for (const [loss, kwh] of [...netByLoss].filter(([, net]) => net > 0).sort(([a], [b]) => a - b)) {
        amount += loss * Math.min(kwh, left);
        left = Math.max(0, left - kwh);
      }
      return { period, owner, part: "surplus", amount };
    });
  }

  private minimums(terms: DatedTerms, others: readonly BillLine[]): BillLine[] {
    const { buy, sell } = this.spec;
    if (!buy?.minimum) return [];
    const { per_year: yearly, ...monthly } = buy.minimum;
    const [buying, selling] = [buy.price ?? 0, sell?.net_metering ? sell.price : 0].map((own) =>
      this.priceOf(own, terms),
    );
    const topUp = (period: BillingPeriod, least: number, lines: readonly BillLine[]) => {
      const energy = usedIn(period, this.meter.bought, buying) - usedIn(period, this.meter.sold, selling);
      const billed =
        energy * extentOf(period, terms).kwh + sum(lines.map((line) => line.amount * shareWithin(line.period, period)));
      return this.line(period, "minimum", Math.max(0, least - billed));
    };
    const isMonthly = Object.keys(monthly).length > 0;
    // A credit that is carried through the year is not lost to one month's minimum.
    const isPooled = isMonthly && nettedEvery(this.spec) === "year";
    const ofMonths = (isMonthly && !isPooled ? this.months : []).map((month) =>
      topUp(
        month,
        feeIn(monthly, month, terms),
        others.filter(({ period }) => period === month),
      ),
    );
    const ofYears = (yearly !== undefined || isPooled ? billingYears(this.system.timeline) : []).map((year) => {
      const pooled = isPooled
        ? sum(this.months.map((month) => feeIn(monthly, month, terms) * shareWithin(month, year)))
        : 0;
      const least = Math.max(pooled, moneyIn(yearly, year, terms) * extentOf(year, terms).periods);
      return topUp(year, least, [...others, ...ofMonths]);
    });
    return [...ofMonths, ...ofYears];
  }
}

// What ties the components of a system together.

import type { BillingPeriod } from "../../days/billing.js";
import type { Step } from "../../days/timeline.js";
import type { Amount } from "./amounts.js";
import type { Price } from "./charges.js";
import type { Converter, Trade } from "./components.js";
import type { Asset, Flow } from "./flows.js";

/** A carrier at a site, or a shared carrier everywhere: a place where supply must equal use. */
export interface Node {
  readonly carrier: string;
  readonly site: string;
  readonly supply: readonly Flow[];
  /** Includes the dump. */
  readonly use: readonly Flow[];
  readonly dump?: Flow;
}

/** Some flows that together can be no more than some others: sales from a source, or a store's only supply. */
export interface Route {
  readonly name: string;
  readonly lesser: readonly Flow[];
  readonly greater: readonly Flow[];
  /** The market whose terms it is. It lapses while that is out. */
  readonly market?: string;
}

/** One line of one period's bill that depends on the period as a whole. */
export type Bill = PeakCharge | Tier | Surplus | Minimum;

interface BillLine {
  readonly flow: Flow;
  readonly part: string;
  readonly period: BillingPeriod;
}

/** The kW that a period is billed for: its own peak, or a share of the highest of some earlier ones. */
export interface Peak {
  readonly steps: readonly Step[];
  readonly ratchet?: { readonly share: number; readonly of: readonly (readonly Step[])[] };
  /** The most that it can be. */
  readonly mostKw: number;
}

/** A price for each billed kW above a threshold. */
export interface PeakCharge extends BillLine {
  readonly kind: "peak";
  readonly peak: Peak;
  readonly aboveKw: number;
  /** How many such periods it is charged as. */
  readonly times: number;
  readonly price: Amount;
}

/** A change of price for all of the period's use above a threshold, in kWh as they count in the totals. */
export interface Tier extends BillLine {
  readonly kind: "tier";
  /** Under net metering: what is taken off the use. */
  readonly sold?: Trade;
  /** The period, as far as it lies within the tier's window. */
  readonly counted: BillingPeriod;
  readonly threshold: number;
  /** Where the threshold is for each kW of this. */
  readonly per?: Peak;
  /** Whether a higher peak could lower the bill. */
  readonly rewardsPeak?: boolean;
  readonly price: Amount;
  readonly mostKw: Float64Array;
}

/** What is sold beyond what is bought earns `less`, and not the `full` price. */
export interface Surplus extends BillLine {
  readonly kind: "surplus";
  readonly bought: Flow;
  readonly full: Price;
  readonly less: Price;
  /** Where credits only roll forward: its months, in that order. */
  readonly months?: readonly BillingPeriod[];
  /** As for a minimum. */
  readonly weights?: readonly number[];
}

/** What the period's other lines lack of a least amount. */
export interface Minimum extends BillLine {
  readonly kind: "minimum";
  /** Less the fees, and for the period as it counts in the totals. */
  readonly least: Amount;
  readonly charges: readonly (Price & { readonly flow: Flow })[];
  readonly bills: readonly Bill[];
  /** Where any of those grows over a project of which one year is modelled: what each of its years counts for. */
  readonly weights?: readonly number[];
}

/** At most so many of some technologies, or of their units. */
export interface Choice {
  readonly name: string;
  readonly counts: "technologies" | "units";
  readonly atMost: number;
  readonly assets: readonly Asset[];
}

/** One of the site's own rules, for one period: min ≤ Σ weight × size or units + Σ weight × kWh ≤ max. */
export interface Constraint {
  readonly name: string;
  readonly assets: readonly (readonly [Asset, "size" | "units", weight: number])[];
  readonly flows: readonly (readonly [Flow, weight: number])[];
  readonly min: number;
  readonly max: number;
  /** Each has its own row. Its limits and its weights on assets count `share` times. */
  readonly periods: readonly {
    readonly steps: readonly Step[];
    readonly hours: readonly number[];
    readonly share: number;
  }[];
}

/** Upward reserve at one balance. With a `need`, exactly that is held. */
export interface Reserve {
  readonly name: string;
  readonly site: string;
  readonly holders: readonly Asset[];
  readonly need?: {
    readonly kw: Float64Array;
    readonly shares: readonly { readonly flows: readonly Flow[]; readonly share: Float64Array }[];
  };
  readonly max: Float64Array;
  /** In hours. */
  readonly lasts: number;
}

/** The auxiliary power of each of its holders. */
export const heldFor = ({ name }: Reserve): string => `reserve ${name}`;

/** The share of a converter's running size that it could give. */
export function topLoadOf({ asset, curve, modes, availability }: Converter, step: number): number {
  const rated = curve?.flows.indexOf(modes[0].rated.flow) ?? 0;
  const top = curve && asset.max > 0 ? Math.max(...curve.segments.map(({ to }) => to[rated])) / asset.max : 1;
  return Math.min(top, availability[step]);
}

/** A time without some components. Its starts are steps of the calendar. */
export interface Outage {
  readonly name: string;
  readonly without: readonly string[];
  readonly hours: number;
  readonly timesAYear: number;
  /** Whether only the load that has a price counts in it. */
  readonly isWaived?: boolean;
  readonly fromAnyStep: boolean;
  /** The starts that the problem holds in full. */
  readonly starts: readonly number[];
  /** What has been learnt of the others. */
  readonly cuts: readonly OutageCut[];
}

/** From one start, what is lost is at least constant + Σ slope × size, units and level. */
export interface OutageCut {
  readonly start: number;
  /** Whether it is of load that has a price, and so bounds the worst loss. Otherwise it must not be above 0. */
  readonly isPriced: boolean;
  readonly constant: number;
  /** For each demand and step of the outage: how the constant rises with each kW that must be served. */
  readonly byLoad: readonly Float64Array[];
  /** By the id of the asset. */
  readonly slopes: readonly (readonly [asset: number, of: "size" | "units" | "usable" | "level", slope: number])[];
}

/** Whether more use, or a higher peak, lowers it. */
export const isDiscount = (bill: Bill): boolean =>
  (bill.kind === "tier" || bill.kind === "peak") &&
  (bill.price.level < 0 || (bill.kind === "tier" && bill.rewardsPeak === true));

/** Whether buying more can lower what these lines come to. */
export const rewardsBuying = (bill: Bill, bought: Flow): boolean =>
  bill.kind === "surplus" ? bill.bought === bought : bill.flow === bought && isDiscount(bill);

// What a system is charged, in money and in impacts.

import type { Purchase } from "../../finance/purchases.js";
import type { Sized } from "./design.js";
import type { Asset, Flow, Measure, Owner } from "./flows.js";
import { partOf, type VintagePart } from "./vintages.js";

export interface Account {
  readonly owner: Owner;
  readonly metric: string;
  readonly part: string;
}

/** An amount per kWh of a flow, per start of an asset's unit, or per hour that one runs; by step. */
export interface RunningCharge extends Account {
  readonly per: { readonly flow: Flow } | { readonly startOf: Asset } | { readonly runningOf: Asset };
  readonly rate: Float64Array;
  /** Where `rate` is the level equivalent of one that changes over the project: the true rate in a year, from 0. */
  readonly rateIn?: (year: number) => Float64Array;
}

/** What an amount that does not depend on operation is proportional to. */
export interface ChargeBasis {
  readonly asset: Asset;
  readonly measure: Measure;
  /** Default: all that is in service. */
  readonly part?: VintagePart;
  /** Of what is paid once for several models: those that pay it in this one's place, if any of them is built. */
  readonly unless?: readonly Asset[];
}

export function amountOfBasis(sizes: readonly Sized[], { asset, measure, part, unless }: ChargeBasis): number {
  const { size, units } = partOf(asset, sizes[asset.id], part);
  const isPaid = unless?.some((other) => partOf(other, sizes[other.id], part).size > 0);
  return isPaid ? 0 : { size, units, built: Number(size > 0) }[measure];
}

/** An amount for each year; without `per`, a fixed one. */
export interface StandingCharge extends Account {
  readonly per?: ChargeBasis;
  readonly yearly: readonly number[];
  /** Where the amount is a level equivalent: the true amount in a year of the project, from 0. */
  readonly amountIn?: (year: number) => number;
}

/** What is paid at once for an asset: at the start, and each time it is replaced. */
export interface CapitalOutlay extends Purchase {
  readonly per: ChargeBasis;
  /** An ancillary's is its own, and not that of its asset. */
  readonly component: string;
  /** What its `capex` comes to each year. A `replacement` with a price of its own is no part of that. */
  readonly ofCapex: number;
}

export type Price = Pick<RunningCharge, "rate" | "rateIn">;

/** In a year of the project or, without one, its level equivalent. */
export const rateOf = ({ rate, rateIn }: Price, year?: number): Float64Array =>
  rateIn && year !== undefined ? rateIn(year) : rate;

/** A part of cost that only the solver sees. It stands for what each year's own yield and prices come to. */
export const LEVELLING = "levelling";

export const FEE = "fee";

/** A yield that falls over the project, and is modelled as its level equivalent. */
export interface Degradation {
  readonly flow: Flow;
  /** The true yield in a year of the project, from 0, over the level one. */
  shareIn(year: number): number;
}

/** The parts of cost that spread what is paid for equipment over the years. All others are running costs. */
export const SPREAD_PARTS: readonly string[] = ["capital", "replacement", "grant", "tax_credit", "depreciation"];

/** What the design costs to buy, less what the baseline does. It is added up only where it is limited. */
export const CAPITAL = "capital";

/** The metric of a system that may fall short: unmet energy over demanded energy, of all carriers together. */
export const LOSS_OF_SUPPLY = "loss_of_supply";

/** Renewable energy that is not dumped or sold, over all demand. */
export const RENEWABLE_SHARE = "renewable_share";

/** The size of some assets, which is added up only where its range is sought. */
export const SOUGHT_SIZE = "sought size";

export const LOST_LOAD = "lost_load";

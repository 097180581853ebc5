// What a system is charged, in money and in impacts.

import type { BillingPeriod } from "../../days/billing.js";
import type { Purchase } from "../../finance/purchases.js";
import type { Asset, Flow, Measure, Owner } from "./flows.js";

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

/** An amount for each year; without `per`, a fixed one. */
export interface StandingCharge extends Account {
  readonly per?: { readonly asset: Asset; readonly measure: Measure };
  readonly yearly: readonly number[];
  /** Where the amount is a level equivalent: the true amount in a year of the project, from 0. */
  readonly amountIn?: (year: number) => number;
  /** Of a fee: what a month's bill shows, in the project's first year. */
  readonly billedIn?: (month: BillingPeriod) => number;
}

/** What is paid at once for an asset: at the start, and each time it is replaced. */
export interface Outlay extends Purchase {
  readonly asset: Asset;
  readonly measure: Measure;
}

export type Price = Pick<RunningCharge, "rate" | "rateIn">;

/** A yield that falls over the project, and is modelled as its level equivalent. */
export interface Decline {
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

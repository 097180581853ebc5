// What a system is charged, in money and in impacts.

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
}

/** What is paid at once for an asset: at the start, and each time it is replaced. */
export interface Outlay {
  readonly asset: Asset;
  readonly measure: Measure;
  readonly first: number;
  readonly again: number;
  readonly life: number;
}

/** The metric of a system that may fall short: unmet energy over demanded energy, of all carriers together. */
export const LOSS_OF_SUPPLY = "loss_of_supply";

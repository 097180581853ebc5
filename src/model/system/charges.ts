// What a system is charged, in money and in impacts.

import { clamp, sum } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import type { Purchase } from "../../finance/purchases.js";
import type { Amount } from "./amounts.js";
import type { Sized } from "./design.js";
import type { Asset, Flow, Measure, Owner } from "./flows.js";
import { partOf, type VintagePart } from "./vintages.js";

export interface Account {
  readonly owner: Owner;
  readonly metric: string;
  readonly part: string;
}

/** An amount per kWh of a flow or of an auxiliary power, per start of an asset's unit, or per hour that one runs; by step. */
export interface RunningCharge extends Account {
  readonly per:
    | { readonly flow: Flow }
    | { readonly auxiliary: string }
    | { readonly startOf: Asset }
    | { readonly runningOf: Asset };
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
  /** In place of the measure: the part of a sum that lies between two edges. */
  readonly piece?: Piece;
}

export interface Piece {
  readonly of: readonly (readonly [ChargeBasis, factor: number])[];
  /** In rising order. The sum never passes the last. */
  readonly edges: readonly number[];
  readonly index: number;
  /** Whether a later piece is cheaper, so that it must be kept from being taken first. */
  readonly isConcave?: boolean;
}

export function amountOfBasis(sizes: readonly Sized[], { asset, measure, part, unless, piece }: ChargeBasis): number {
  if (piece) return amountOfPiece(piece, sum(piece.of.map(([basis, factor]) => factor * amountOfBasis(sizes, basis))));
  const { size, units } = partOf(asset, sizes[asset.id], part);
  const isPaid = unless?.some((other) => partOf(other, sizes[other.id], part).size > 0);
  return isPaid ? 0 : { size, units, built: Number(size > 0) }[measure];
}

export const amountOfPiece = ({ edges, index }: Piece, total: number): number =>
  clamp(total, edges[index], edges[index + 1]) - edges[index];

/** An amount for each year; without `per`, a fixed one. */
export interface StandingCharge extends Account {
  readonly per?: ChargeBasis;
  readonly yearly: readonly number[];
  /** Where the amount is a level equivalent: the true amount in a year of the project, from 0. */
  readonly amountIn?: (year: number) => number;
}

/** A price on each kWh that some flows give beyond so many hours × a size: in each year, and in all years together. */
export interface Allowance extends Account {
  readonly asset: Asset;
  readonly flows: readonly Flow[];
  /** The years of the modelled time, in order, each with the hours that its steps count for. */
  readonly spans: readonly {
    readonly year: number;
    readonly steps: readonly Step[];
    readonly hours: readonly number[];
    readonly most: number;
  }[];
  readonly total: number;
  /** By modelled year. */
  readonly prices: readonly Amount[];
  /** Where a total runs out over the years that one modelled year stands for: what each counts for. */
  readonly weights?: readonly number[];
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

export function timesPrice({ rate, rateIn }: Price, factor: number): Price {
  const times = (rates: Float64Array) => rates.map((own) => factor * own);
  return { rate: times(rate), rateIn: rateIn && ((year) => times(rateIn(year))) };
}

/** A part of cost that only the solver sees. It stands for what each year's own yield and prices come to. */
export const LEVELLING = "levelling";

export const FEE = "fee";

/** The one running cost that tax takes no share of. */
export const UNTAXED_CREDIT = "untaxed_credit";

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

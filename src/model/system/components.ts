// The components of a system, in numbers.

import type { Price } from "./charges.js";
import type { Asset, Flow } from "./flows.js";

export interface Demand {
  readonly flow: Flow;
  readonly load: Float64Array;
  /** The share of it that counts in an outage. */
  readonly critical: Float64Array;
  /** Per kWh of that which is not served. Without it, all must be. */
  readonly lostLoad?: Price;
  /** What it goes without, where that is allowed. It enters the balance as a supply. */
  readonly unmet?: Flow;
}

export interface Trade {
  readonly flow: Flow;
  readonly max: Float64Array;
}

export interface Market {
  readonly buy?: Trade;
  readonly sell?: Trade;
  readonly connection?: Asset;
  /** Whether all that its sources give is sold, while all that the site uses is bought. */
  readonly isGross?: boolean;
}

export interface Output {
  readonly flow: Flow;
  /** kWh out per kWh in. */
  readonly efficiency: Float64Array;
}

/** One way for a converter to run. */
export interface Mode {
  readonly input: Flow;
  readonly outputs: readonly Output[];
  readonly rated: Output;
}

/** What one running unit takes and gives, in kW, in the order of a curve's flows. */
export type OperatingPoint = readonly number[];

/** A unit runs at one point, or anywhere on the straight line between two. */
export interface Segment {
  readonly from: OperatingPoint;
  readonly to: OperatingPoint;
}

export interface Curve {
  readonly flows: readonly Flow[];
  readonly segments: readonly Segment[];
  /** The least load, as a share of size. */
  readonly lowest: number;
}

export interface Converter {
  readonly asset: Asset;
  readonly modes: readonly Mode[];
  readonly oneModeAtATime: boolean;
  /** Where its flows are not simply proportional. */
  readonly curve?: Curve;
  /** The share of its size that can be used, by step. */
  readonly availability: Float64Array;
  /** Whether it has on/off rules, so that running units are counted. */
  readonly committed: boolean;
  readonly minLoad: number;
  readonly minUp: number;
  readonly minDown: number;
  readonly wasRunning: boolean;
  readonly maxRamp: number;
  readonly maxRunningHours: number;
  /** 1 for each step of downtime, in which its availability is 0 too. */
  readonly down?: Uint8Array;
}

export interface Renewable {
  readonly asset: Asset;
  readonly flow: Flow;
  /** kW per unit of size. */
  readonly yields: Float64Array;
  readonly curtail: boolean;
}

export interface Transfer {
  readonly flow: Flow;
  readonly efficiency: Float64Array;
  readonly max: Float64Array;
  /** kW per kWh of size. */
  readonly rate: number | undefined;
}

export interface Store {
  readonly asset: Asset;
  readonly charge: Transfer;
  readonly discharge: Transfer;
  /** Where its power has a size of its own. */
  readonly power?: Asset;
  readonly loss: number;
  /** Shares of size. On typical days that it is not carried through, there is no `start` or `end`. */
  readonly level: {
    readonly min: number;
    readonly max: number;
    readonly start?: number;
    /** In an outage: what it starts with, in place of `start`. */
    readonly startKwh?: number;
    /** In an outage: whether it may leak below its least while it gives nothing, or be short of it as a failure. */
    readonly below?: "idle" | "failing";
    readonly carried?: boolean;
    /** Whether the span counts more than once, so that what the store holds at the start cannot be free. */
    readonly repeats?: boolean;
    readonly end?: { min: number; max: number };
  };
}

export interface Link {
  readonly asset: Asset;
  /** 0 in each step of a year in which it cannot serve, and else 1. */
  readonly availability: Float64Array;
  readonly efficiency: number;
  readonly ways: readonly { readonly sent: Flow; readonly received: Flow }[];
}

// The components of a system, in numbers.

import type { Price } from "./charges.js";
import { type Sized, usableSize } from "./design.js";
import type { Asset, Flow } from "./flows.js";

/** A measure that may or may not be done, and the share of a load that it saves. */
export interface Cut {
  readonly asset: Asset;
  readonly share: Float64Array;
}

export interface Shift {
  readonly share: Float64Array;
  readonly hours: number;
  /** The most kW above the load. */
  readonly max: Float64Array;
}

/** Charging sessions that follow one another. Each lasts until the next arrives, round the end of its period. */
export interface Lane {
  /** The kWh that a session must draw, in the step of its arrival. */
  readonly need: Float64Array;
  readonly max: Float64Array;
}

export interface Charging {
  readonly lanes: readonly Lane[];
  readonly efficiency: number;
  /** Whether a session may get less than it needs, at a price. */
  readonly mayFallShort: boolean;
}

export interface Demand {
  readonly flow: Flow;
  /** Before open measures and before shifting. Sessions that are still to be scheduled are spread evenly over their stays. */
  readonly load: Float64Array;
  /** Where measures are settled: the load without them. */
  readonly uncut?: Float64Array;
  readonly cuts?: readonly Cut[];
  readonly shift?: Shift;
  readonly charging?: Charging;
  /** The share of it that counts in an outage. */
  readonly critical: Float64Array;
  /** Per kWh of that which is not served. Without it, all must be. */
  readonly lostLoad?: Price;
  /** What it goes without, where that is allowed. It enters the balance as a supply. */
  readonly unmet?: Flow;
}

/** Whether the time at which it is served is to be chosen. */
export const isMovable = ({ shift, charging }: Demand): boolean => (shift ?? charging) !== undefined;

/** The auxiliary powers of a demand. */
export const SHIFTED = "shifted";
export const SHORTFALL = "shortfall";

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
  /** By step: the share of its size that has not degraded. Its levels and rates go by that. */
  readonly fade: Float64Array;
  readonly minInOutage: number;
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

/** In kWh. */
export const capacityOf = ({ asset, fade }: Pick<Store, "asset" | "fade">, sizes: readonly Sized[], step = 0): number =>
  fade[step] * usableSize(sizes[asset.id]);

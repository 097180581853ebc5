// What ties the components of a system together.

import type { Step } from "../../days/timeline.js";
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
}

/** One line of one period's bill that depends on the period as a whole: on its peak, or on its use. */
export type Bill = {
  readonly flow: Flow;
  readonly part: string;
  readonly year: number;
  /** Such as 2025-03; empty for a whole year. */
  readonly month: string;
  /** How much of a whole period it is charged for. */
  readonly share: number;
  readonly ownShare: number;
} & ({ readonly perKw: number; readonly steps: readonly Step[] } | Tier);

/** A change of price for all use above a threshold. */
export interface Tier {
  readonly perKwh: number;
  readonly threshold: number;
  /** How many hours of the month each step stands for. */
  readonly hours: ReadonlyMap<Step, number>;
  readonly mostKw: Float64Array;
}

/** At most so many of some technologies, or of their units. */
export interface Choice {
  readonly name: string;
  readonly counts: "technologies" | "units";
  readonly atMost: number;
  readonly assets: readonly Asset[];
}

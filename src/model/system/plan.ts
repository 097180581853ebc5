// A design, and how it runs.

import type { Step } from "../../days/timeline.js";
import type { Account } from "./charges.js";
import type { Sized } from "./design.js";
import type { Asset, Flow } from "./flows.js";
import type { Node, Outage } from "./rules.js";
import type { System } from "./system.js";

export interface Levels {
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** Of a store that carries over: its level at the start of each calendar day, by year. */
  readonly dayStarts?: readonly (readonly number[])[];
}

/** Of converters with on/off rules, by `ownerKey`: all their integer decisions in each step, which another plan can take over. */
export type Schedule = ReadonlyMap<string, readonly Float64Array[]>;

/** A system as built and run. Lists are by the ids of assets and flows. */
export interface Plan {
  readonly sizes: readonly Sized[];
  readonly flows: readonly Float64Array[];
  /** Of stores: the level at the start and at the end of each step. */
  readonly levels: ReadonlyMap<Asset, Levels>;
  /** Of converters with on/off rules: how many units run in each step. */
  readonly running: ReadonlyMap<Asset, Float64Array>;
  /** Power that is no flow of a carrier, such as load that is shifted or reserve that is held, by `auxiliaryKey`. */
  readonly auxiliary?: ReadonlyMap<string, Float64Array>;
  readonly schedule?: Schedule;
  readonly outages?: readonly OutageRun[];
  /** Of a pathway. Its own sizes and flows are then the first period's. */
  readonly periods?: readonly Plan[];
  /** Of a year that is worked out from the modelled one: the flows that its peaks are billed on, if not its own. */
  readonly peaking?: readonly Float64Array[];
  /** Of such a year: the flows that the peaks of the year before were billed on, which a ratchet looks back on. */
  readonly yearBefore?: readonly Float64Array[];
}

/** The kW of these flows together. */
export function powerIn({ flows }: Pick<Plan, "flows">, some: readonly Flow[], { index }: Step): number {
  let total = 0;
  for (const { id } of some) total += flows[id][index];
  return total;
}

/** An outage from one start, as a small system of its own. */
export interface OutageRun {
  readonly outage: Outage;
  readonly start: number;
  readonly system: System;
  readonly plan: Plan;
}

/** One part of one metric for one component, by year. Cost is not yet discounted. */
export interface Line extends Account {
  readonly byYear: number[];
}

/** A plan that has passed the audit, with its accounts. */
export interface CostedPlan {
  readonly prices?: Prices;
  readonly system: System;
  readonly plan: Plan;
  /** A pathway has none of its own. */
  readonly lines: readonly Line[];
  readonly periods?: readonly CostedPlan[];
  /** The totals that were added up only to be limited. */
  readonly sideTotals?: Readonly<Record<string, number>>;
  /** Where a limit has had it worked out already. */
  readonly share?: RenewableShare;
  /** Of one among several futures: the weighted means of all their totals. */
  readonly expected?: Readonly<Record<string, number>>;
  /** The cost as the solver saw it: with any degrading yield at its level share. */
  readonly modelledCost: number;
  /** Cost, impacts and indices. */
  readonly totals: Readonly<Record<string, number>>;
}

/** What more of something would add to the metric that was minimised. */
export interface Prices {
  readonly metric: string;
  /** By step, and not discounted. Infinity where no more can be had. */
  nodes(): readonly { readonly node: Node; readonly perKwh: Float64Array }[];
  /** Of a pathway, whose own nodes are the first period's. */
  readonly periods?: readonly Prices[];
  /** Those that are left out, since a rule on their demand has no dual. */
  readonly unpriced: readonly Node[];
  /** For each unit that the limit is tightened by. */
  readonly limits: readonly { readonly name: string; readonly perUnit: number }[];
}

export interface RenewableShare {
  readonly share: number;
  /** What a limit counts, which is never more. */
  readonly limited: number;
}

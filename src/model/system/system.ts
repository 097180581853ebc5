import type { Path } from "../../basics/tree.js";
import type { Timeline } from "../../days/timeline.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Converter } from "../components/converter/converter.js";
import type { Demand } from "../components/demand/demand.js";
import type { Link } from "../components/link/link.js";
import type { Market } from "../components/market/market.js";
import type { Renewable } from "../components/renewable/renewable.js";
import type { Store } from "../components/store/store.js";
import type { Node } from "../rules/balance.js";
import type { Bill } from "../rules/bills.js";
import type { Choice } from "../rules/choice.js";
import type { Route } from "../rules/routing.js";

/** One component at one site, as one model. What does not apply is empty. */
export interface Owner {
  readonly site: string;
  readonly component: string;
  readonly model: string;
}

/** Power of one carrier that a component takes (`in`) or gives (`out`). */
export interface Flow extends Owner {
  readonly id: number;
  readonly mode: string;
  readonly carrier: string;
  readonly direction: "in" | "out";
}

/** Equipment of `fewest` to `most` units, each of a size from `min` to `max`. */
export interface Asset extends Owner {
  readonly id: number;
  /** Where its keys stand in the scenario. */
  readonly path: Path;
  readonly unit: "kW" | "kWh" | "m2";
  readonly min: number;
  readonly max: number;
  readonly fewest: number;
  readonly most: number;
  readonly unlimited: boolean;
  /** Whether the user speaks of it in units. */
  readonly counted: boolean;
}

/** What an amount that does not depend on operation is proportional to. */
export type Measure = "size" | "units" | "built";

export interface Entry {
  readonly owner: Owner;
  readonly metric: string;
  readonly part: string;
}

/** An amount per kWh of a flow, or per start of an asset, by step. */
export interface RunningCharge extends Entry {
  readonly per: { readonly flow: Flow } | { readonly startOf: Asset };
  readonly rate: Float64Array;
  /** Where `rate` is the level equivalent of one that changes over the project: the true rate in a year, from 0. */
  readonly rateIn?: (year: number) => Float64Array;
}

/** An amount for each year; without `per`, a fixed one. */
export interface StandingCharge extends Entry {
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

/** What a reader must know of a key: most often, that it has no effect here. */
export interface Remark {
  readonly path: Path;
  readonly text: string;
  /** Whether it holds only for these steps, and not for the scenario as such. */
  readonly ofSteps?: boolean;
}

/** A scenario in numbers, on a timeline: what the equations, the accounts and the audit all start from. */
export interface System {
  readonly scenario: Scenario;
  readonly timeline: Timeline;
  readonly metrics: readonly string[];
  /** Only while a diagnosis looks for what is unbounded: a limit on every flow and size. */
  readonly ceiling?: number;
  readonly flows: readonly Flow[];
  readonly assets: readonly Asset[];
  readonly running: readonly RunningCharge[];
  readonly standing: readonly StandingCharge[];
  readonly outlays: readonly Outlay[];
  readonly demands: readonly Demand[];
  readonly markets: readonly Market[];
  readonly converters: readonly Converter[];
  readonly renewables: readonly Renewable[];
  readonly stores: readonly Store[];
  readonly links: readonly Link[];
  readonly nodes: readonly Node[];
  readonly routes: readonly Route[];
  readonly bills: readonly Bill[];
  readonly choices: readonly Choice[];
  readonly remarks: readonly Remark[];
}

export interface Sized {
  readonly size: number;
  readonly units: number;
}

/** The metric of a system that may fall short: unmet energy over demanded energy, of all carriers together. */
export const LOSS_OF_SUPPLY = "loss_of_supply";

/** Sizes to keep, by `ownerKey`. */
export type Design = ReadonlyMap<string, Sized>;

export const ownerKey = ({ site, component, model }: Owner): string => JSON.stringify([site, component, model]);

export const showOwner = ({ site, component, model }: Partial<Record<keyof Owner, unknown>>): string =>
  [component, model, site && `at ${site}`].filter(Boolean).join(" ");

export interface Levels {
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** Of a store that carries over: its level at the start of each calendar day, by year. */
  readonly mornings?: readonly (readonly number[])[];
}

/** A system as built and run. Lists are by the ids of assets and flows. */
export interface Plan {
  readonly sizes: readonly Sized[];
  readonly flows: readonly Float64Array[];
  /** Of stores: the level at the start and at the end of each step. */
  readonly levels: ReadonlyMap<Asset, Levels>;
  /** Of converters with on/off rules: how many units run in each step. */
  readonly running: ReadonlyMap<Asset, Float64Array>;
}

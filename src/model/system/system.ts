import type { Path } from "../../basics/tree.js";
import type { Timeline } from "../../days/timeline.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { CapitalOutlay, Degradation, RunningCharge, StandingCharge } from "./charges.js";
import type { Converter, Demand, Link, Market, Renewable, Store } from "./components.js";
import type { Design } from "./design.js";
import type { Asset, Flow } from "./flows.js";
import type { Bill, Choice, Constraint, Node, Outage, Route } from "./rules.js";

/** What a reader must know of a key: most often, that it has no effect here. */
export interface KeyNote {
  readonly path: Path;
  readonly text: string;
  /** Whether it holds only for these steps, and not for the scenario as such. */
  readonly ofSteps?: boolean;
}

/** What each component has been described as, by its section. One that no rule reads adds its own type, beside its code. */
export interface Parts {
  demands: Demand;
  markets: Market;
  converters: Converter;
  renewables: Renewable;
  stores: Store;
  links: Link;
}

/** What a study asks of a system beside its scenario. */
export interface SystemOptions {
  /** Fixes the sizes. */
  readonly design?: Design;
  /** Lets demand go unmet, and counts that as a metric. */
  readonly mayFallShort?: boolean;
  /** Where capital is limited: that of the baseline, which it is net of. */
  readonly baselineCapital?: number;
  readonly countsRenewables?: boolean;
  /** Assets whose sizes are added up, times a sign, to be minimised. */
  readonly sought?: { readonly assets: readonly string[]; readonly sign: number };
  /** Rules that it need not keep: `outages.<name>` or `constraints.<name>`. Lost load that has a price still counts. */
  readonly waived?: readonly string[];
}

type PartLists = { readonly [Section in keyof Parts]: readonly Parts[Section][] };

/** A scenario in numbers, on a timeline: what the equations, the accounts and the audit all start from. */
export interface System extends PartLists {
  readonly scenario: Scenario;
  readonly timeline: Timeline;
  readonly terms: SystemOptions;
  readonly metrics: readonly string[];
  /** Totals that are added up as metrics are, but only to be limited. */
  readonly measures: readonly string[];
  /** Only while a diagnosis looks for what is unbounded: a limit on every flow and size. */
  readonly ceiling?: number;
  readonly flows: readonly Flow[];
  readonly assets: readonly Asset[];
  readonly running: readonly RunningCharge[];
  readonly standing: readonly StandingCharge[];
  readonly outlays: readonly CapitalOutlay[];
  readonly degradations: readonly Degradation[];
  readonly nodes: readonly Node[];
  readonly routes: readonly Route[];
  readonly bills: readonly Bill[];
  readonly choices: readonly Choice[];
  readonly constraints: readonly Constraint[];
  readonly outages: readonly Outage[];
  /** On typical days with outages: the same on every step of the data, which is what they run on. */
  readonly onAllSteps?: System;
  /** Where one design serves several futures: all of them, with weights that add up to 1. The rest is the first one's. */
  readonly futures?: readonly { readonly system: System; readonly weight: number }[];
  readonly notes: readonly KeyNote[];
}

export const futuresOf = (system: System): NonNullable<System["futures"]> => system.futures ?? [{ system, weight: 1 }];

/** The same with each of its futures changed. */
export function withEachFuture(system: System, change: (own: System, index: number) => System): System {
  const futures = system.futures?.map((future, index) => ({ ...future, system: change(future.system, index) }));
  return futures ? { ...futures[0].system, futures } : change(system, 0);
}

/** The name under which a problem adds up a metric for one future alone. */
export const inFuture = (metric: string, index: number): string => `${metric} in future ${index + 1}`;

const MANY_STEPS = 200;

/** Whether a system has on/off rules over so many steps that a search of them all at once may not end. */
export const switchesOften = ({ timeline, converters }: System): boolean =>
  timeline.steps.length >= MANY_STEPS && converters.some(({ committed, asset }) => committed && asset.most > 0);

import type { Path } from "../../basics/tree.js";
import type { Timeline } from "../../days/timeline.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Allowance, CapitalOutlay, Degradation, RunningCharge, StandingCharge } from "./charges.js";
import type { Converter, Demand, Link, Market, Renewable, Store } from "./components.js";
import type { Design, Sized } from "./design.js";
import type { Asset, Flow } from "./flows.js";
import type { Bill, Choice, Constraint, Node, Outage, Reserve, Route } from "./rules.js";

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
  /** For each metric, the most in each year from some calendar years on. */
  readonly yearlyLimits?: YearlyLimits;
}

export type YearlyLimits = Readonly<Record<string, Readonly<Record<string, number>>>>;

/** A limit on one modelled year, or on what is spent in one calendar year. */
export interface YearlyLimit {
  readonly metric: string;
  /** The year that it is stated for. */
  readonly from: number;
  /** The first year that it covers here. */
  readonly calendarYear: number;
  /** The total that it limits. */
  readonly measure: string;
  readonly max: number;
}

/** One period of a pathway. */
export interface PathwayPeriod {
  readonly system: System;
  /** What 1 of each of its totals adds to the pathway's. */
  readonly weights: Readonly<Record<string, number>>;
}

type PartLists = { readonly [Section in keyof Parts]: readonly Parts[Section][] };

/** A scenario in numbers, on a timeline: what the equations, the accounts and the audit all start from. */
export interface System extends PartLists {
  readonly scenario: Scenario;
  readonly timeline: Timeline;
  readonly terms: SystemOptions;
  readonly metrics: readonly string[];
  /** Totals that are added up as metrics are, but only to be limited. */
  readonly sideTotals: readonly string[];
  /** Only while a diagnosis looks for what is unbounded: a limit on every flow and size. */
  readonly ceiling?: number;
  readonly flows: readonly Flow[];
  readonly assets: readonly Asset[];
  readonly running: readonly RunningCharge[];
  readonly standing: readonly StandingCharge[];
  readonly allowances: readonly Allowance[];
  readonly outlays: readonly CapitalOutlay[];
  readonly degradations: readonly Degradation[];
  readonly nodes: readonly Node[];
  readonly routes: readonly Route[];
  readonly bills: readonly Bill[];
  readonly choices: readonly Choice[];
  readonly constraints: readonly Constraint[];
  readonly reserves: readonly Reserve[];
  readonly outages: readonly Outage[];
  /** On typical days with outages: the same on every step of the data, which is what they run on. */
  readonly onAllSteps?: System;
  /** Where one design serves several futures: all of them, with weights that add up to 1. The rest is the first one's. */
  readonly futures?: readonly { readonly system: System; readonly weight: number }[];
  /** Where the futures settle the purchases of every period together, and not only those of the first. */
  readonly commitsAtOnce?: boolean;
  /** With `finance.periods`: a system for each period. All that is about steps and sizes here is the first one's. */
  readonly pathway?: readonly PathwayPeriod[];
  /** Of a period that is sized by itself: what was in service in the one before. */
  readonly inherited?: readonly Sized[];
  readonly yearlyLimits?: readonly YearlyLimit[];
  readonly notes: readonly KeyNote[];
}

/** Each system that has steps and sizes of its own: one for each future and period. */
export const operatedIn = (system: System): System[] =>
  futuresOf(system).flatMap(({ system: own }) => own.pathway?.map((period) => period.system) ?? own);

export const futuresOf = (system: System): NonNullable<System["futures"]> => system.futures ?? [{ system, weight: 1 }];

/** The same with each of those changed. */
export function withEachOperated(system: System, change: (own: System, index: number) => System): System {
  let count = 0;
  const changed = (whole: System): System => {
    const pathway = whole.pathway?.map((period) => ({ ...period, system: change(period.system, count++) }));
    return pathway ? { ...whole, outages: pathway[0].system.outages, pathway } : change(whole, count++);
  };
  const futures = system.futures?.map((future) => ({ ...future, system: changed(future.system) }));
  return futures ? { ...system, outages: futures[0].system.outages, futures } : changed(system);
}

/** The name under which a problem adds up a metric for one future alone. */
export const inFuture = (metric: string, index: number): string => `${metric} in future ${index + 1}`;

const MANY_STEPS = 200;

/** Whether a system has on/off rules over so many steps that a search of them all at once may not end. */
export function switchesOften(system: System): boolean {
  const periods = system.pathway?.map((period) => period.system) ?? [system];
  const switching = periods.filter(({ converters }) =>
    converters.some(({ committed, asset }) => committed && asset.most > 0),
  );
  return switching.length * system.timeline.steps.length >= MANY_STEPS;
}

import type { Path } from "../../basics/tree.js";
import type { Timeline } from "../../days/timeline.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Decline, Outlay, RunningCharge, StandingCharge } from "./charges.js";
import type { Converter, Demand, Market, Renewable, Store } from "./components.js";
import type { Design } from "./design.js";
import type { Asset, Flow } from "./flows.js";

import type { Bill, Choice, Node, Route } from "./rules.js";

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
}

/** What a study asks of a system beside its scenario. */
export interface Terms {
  /** Fixes the sizes. */
  readonly design?: Design;
  /** Lets demand go unmet, and counts that as a metric. */
  readonly mayFallShort?: boolean;
  /** Where capital is limited: that of the baseline, which it is net of. */
  readonly baselineCapital?: number;
}

type PartLists = { readonly [Section in keyof Parts]: readonly Parts[Section][] };

/** A scenario in numbers, on a timeline: what the equations, the accounts and the audit all start from. */
export interface System extends PartLists {
  readonly scenario: Scenario;
  readonly timeline: Timeline;
  readonly terms: Terms;
  readonly metrics: readonly string[];
  /** Totals that are added up as metrics are, but only to be limited. */
  readonly measures: readonly string[];
  /** Only while a diagnosis looks for what is unbounded: a limit on every flow and size. */
  readonly ceiling?: number;
  readonly flows: readonly Flow[];
  readonly assets: readonly Asset[];
  readonly running: readonly RunningCharge[];
  readonly standing: readonly StandingCharge[];
  readonly outlays: readonly Outlay[];
  readonly declines: readonly Decline[];
  readonly nodes: readonly Node[];
  readonly routes: readonly Route[];
  readonly bills: readonly Bill[];
  readonly choices: readonly Choice[];
  readonly notes: readonly KeyNote[];
}

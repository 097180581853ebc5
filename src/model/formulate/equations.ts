// The problem in the making, with the variables that components and rules share.

import type { Step } from "../../days/timeline.js";
import type { Section } from "../../scenario/scenario.js";
import type { Domain, ProblemBuilder } from "../../solver/problem/builder.js";
import type { Sum, Term } from "../../solver/problem/problem.js";
import type { VintageAmount } from "../system/design.js";
import type { Asset, Flow, Measure } from "../system/flows.js";
import type { Node, Outage, OutageCut } from "../system/rules.js";
import { inFuture, type PathwayPeriod, type System } from "../system/system.js";

/** Something that has a value in each step. */
export type BySteps = (step: Step) => Sum;

/** A variable for each step. */
export interface Variables extends BySteps {
  column(step: Step): number;
}

export interface LevelTerms {
  readonly before: BySteps;
  readonly after: BySteps;
  /** For each year: the level at the start of each calendar day, and at the end of the last. */
  readonly dayStarts?: readonly (readonly Sum[])[];
}

/** A component's share of this job. */
export interface Formulator<Part = unknown> {
  readonly section: Section;
  /** What its rows are called in an exported problem. */
  rowsOf?(part: Part): [kind: string, name: string];
  /** Gives each of its flows an expression, and writes its rows. */
  equations?(equations: Equations, part: Part): void;
}

/** What a system has in common with others in one problem. */
export interface SharedProblem {
  readonly components: readonly Formulator[];
  readonly problem: ProblemBuilder;
  readonly magnitude: number;
  readonly sizings?: Sizing[];
  /** The pieces of each sum that has been cut into them. */
  readonly pieces?: Map<string, Sum[]>;
  /** In an outage: what each store starts with, by the id of its asset. */
  readonly startLevels?: ReadonlyMap<number, Sum>;
  readonly future?: { readonly index: number; readonly weight: number };
  /** Of a period: what 1 of each of its totals adds to the pathway's. */
  readonly weights?: PathwayPeriod["weights"];
}

/** A problem under construction, with the expressions that components and rules share. */
export class Equations {
  readonly problem: ProblemBuilder;
  readonly steps: readonly Step[];
  /** A typical power, in kW. */
  readonly magnitude: number;
  readonly flows = new Map<Flow, BySteps>();
  readonly auxiliary = new Map<string, BySteps>();
  readonly sizings: Sizing[];
  /** The first column of each run of one variable a step. */
  readonly blocks: number[] = [];
  /** The step of each column that belongs to one, but to no such run. */
  readonly placed = new Map<number, number>();
  /** What the rows are about, from each first row on. */
  readonly sections: { firstRow: number; words: readonly string[] }[] = [];
  /** Opposite flows of which a solution keeps only the difference. */
  readonly netted: [Flow, Flow][] = [];
  /** The first of each node's rows, which has one for each step. */
  readonly balances = new Map<Node, number>();
  /** Of the demands that stand in other rows than their balance. */
  readonly loads = new Map<Flow, Variables>();
  readonly cuts: { outage: Outage; cut: OutageCut; row: number }[] = [];
  /** The kWh by which stores are short of their least levels, where that is allowed as a failure. */
  readonly levelShortfalls: Term[] = [];
  /** By the ids of some assets. */
  readonly anyBuilt = new Map<string, Sum>();
  readonly levels = new Map<Asset, LevelTerms>();
  readonly runningSizes = new Map<Asset, BySteps>();
  readonly commitments = new Map<Asset, { running: BySteps; starts: BySteps; switches: Variables[] }>();

  /** Each outage from each start that is held in full. */
  readonly events: { outage: Outage; start: number; equations: Equations }[] = [];

  constructor(
    readonly system: System,
    readonly shared: SharedProblem,
  ) {
    [this.problem, this.magnitude, this.sizings] = [shared.problem, shared.magnitude, shared.sizings ?? []];
    this.steps = system.timeline.steps;
  }

  /** Among several futures, a metric is their weighted mean, and each has its own beside it. */
  addTo(metric: string, terms: Sum, own: number): void {
    const { future, weights } = this.shared;
    const factor = own * (weights?.[metric] ?? 1);
    this.problem.addTo(metric, terms, factor * (future?.weight ?? 1));
    if (future) this.problem.addTo(inFuture(metric, future.index), terms, factor);
  }

  variables(domain: Domain | ((step: Step) => Domain) = {}): Variables {
    const [first] = this.steps.map((step) =>
      this.problem.variable(typeof domain === "function" ? domain(step) : domain),
    );
    this.blocks.push(first);
    const column = (step: Step) => first + step.index;
    return Object.assign((step: Step): Sum => [[column(step), 1]], { column });
  }

  variableIn(step: Step, domain?: Domain): Term {
    const column = this.problem.variable(domain);
    this.placed.set(column, step.index);
    return [column, 1];
  }

  /** Says what the rows from here on are about. */
  beginRows(words: readonly string[]): void {
    this.sections.push({ firstRow: this.problem.rowCount, words });
  }

  /** Writes the equations of each item, and notes what their rows are about. */
  write<T>(
    kind: string,
    items: readonly T[],
    name: (item: T) => string,
    equationsOf: (equations: Equations, item: T) => void,
  ): void {
    for (const item of items) {
      this.beginRows([kind, name(item)]);
      equationsOf(this, item);
    }
  }

  /** A flow that is a variable of its own. */
  freeFlow(flow: Flow, max?: Float64Array): Variables {
    const power = this.variables((step) => ({ max: max?.[step.index] }));
    this.flows.set(flow, power);
    return power;
  }

  power(flows: readonly Flow[], step: Step): Sum {
    const terms: Term[] = [];
    for (const flow of flows) {
      const power = this.flows.get(flow);
      // Taking it as zero would write a wrong row in silence.
      if (!power) throw new Error(`A flow of ${flow.component} is used before its equations are written.`);
      for (const term of power(step)) terms.push(term);
    }
    return terms;
  }

  size(asset: Asset): Sum {
    return this.sizings[asset.id].size;
  }

  /** Its size, less what its vintages have lost by degrading. */
  usable(asset: Asset): Sum {
    return this.sizings[asset.id].usable ?? this.size(asset);
  }
}

export interface Sizing extends Readonly<Record<Measure, Sum>> {
  readonly vintages?: readonly Readonly<Record<VintageAmount, Sizing>>[];
  readonly usable?: Sum;
}

export const NO_FLOW = (): Sum => [];

import { showNumber } from "../../basics/numbers.js";
import { sortedEntries } from "../../basics/tree.js";
import { accountsOf, type Line, totalsOf } from "../../model/accounts/accounts.js";
import { audit } from "../../model/audit/audit.js";
import { roundingOf } from "../../model/system/magnitude.js";
import { LOSS_OF_SUPPLY, type Plan, type System } from "../../model/system/system.js";
import type { Solver } from "../../solver/executors/cached.js";
import { type Aim, totalOf } from "../answer.js";
import { Optimiser, type Optimum } from "../optimiser.js";
import { Indices, withIndices } from "./indices.js";

export interface SolveOptions {
  readonly gap: number;
  readonly seconds?: number;
  /** Solves everything as one problem, whatever its structure. */
  readonly plainly?: boolean;
  readonly limits: Readonly<Record<string, number>>;
}

/** A system as built and run, with its accounts. */
export interface Outcome {
  readonly system: System;
  readonly plan: Plan;
  readonly lines: readonly Line[];
  /** Cost, impacts and indices. */
  readonly totals: Readonly<Record<string, number>>;
}

export interface Context {
  /** The same system on a few typical days, if it is a long one. */
  readonly sketch?: () => System | undefined;
  /** Those of the case that its design comes from. */
  readonly indices?: Indices;
}

/** One system to optimise, for any aim. */
export class Case {
  readonly indices: Indices;
  private readonly optimiser: Optimiser;

  constructor(
    readonly system: System,
    private readonly solver: Solver,
    readonly options: SolveOptions,
    { sketch, indices }: Context = {},
  ) {
    this.optimiser = new Optimiser(system, solver, options.plainly, sketch);
    this.indices =
      indices ?? new Indices(system.scenario, async (metric) => totalOf(await this.leastOf(metric), metric));
  }

  /** Solves under the case's own limits too. Whatever the aim leaves open is settled by cost. */
  readonly solve = async ({ minimise, limits, floor }: Aim, starts?: readonly Optimum[]): Promise<Optimum> => {
    const own = sortedEntries(this.options.limits).map(([metric, max]) => ({ on: { [metric]: 1 }, max }));
    const solved = await this.solveBasic(
      {
        floor,
        minimise: await Promise.all(minimise.map((weights) => this.indices.inBasicMetrics(weights))),
        limits: await Promise.all(
          [...own, ...limits].map(async ({ on, max }) => ({ on: await this.indices.inBasicMetrics(on), max })),
        ),
      },
      starts,
    );
    if (!solved.totals) return solved;
    const indices = await this.indices.known();
    const rounding = withIndices(roundingOf(this.system), indices);
    return { ...solved, totals: withIndices(solved.totals, indices), rounding };
  };

  async outcome(solved: Optimum): Promise<Outcome | undefined> {
    const plan = this.optimiser.planOf(solved);
    if (!plan) return undefined;
    const lines = accountsOf(this.system, plan);
    const totals = totalsOf(this.system, lines);
    const gap = this.options.gap || solved.gap;
    audit(this.system, plan, { totals, claimed: solved.totals ?? {}, limits: solved.request.limits, gap });
    return { system: this.system, plan, lines, totals: withIndices(totals, await this.indices.known()) };
  }

  /** Says in plain words why a solve is not simply optimal. */
  async explain({ status, gap = 0, request }: Optimum): Promise<string> {
    const { system, solver, options } = this;
    const distance = `${gap < Infinity ? `at most ${showNumber(100 * gap)} %` : "at an unknown distance"} from the optimum`;
    if (status === "time_limit") return `The time limit stopped the solver, ${distance}.`;
    if (status === "best_found")
      return `The solver's rounding kept it from proving this solution, which is ${distance}. Lower any max that is far above what is needed.`;
    if (status === "no_solution")
      return "The time limit passed before any solution was found. Raise time_limit, or use fewer steps.";
    const { whyInfeasible, whyUnbounded } = await import("./diagnosis.js");
    if (status === "unbounded") return whyUnbounded(system, solver, request);
    const least = async (metric: string) => {
      const { totals } = await this.leastOf(metric);
      return totals ? withIndices(totals, await this.indices.known())[metric] : -Infinity;
    };
    return whyInfeasible(system, solver, request, options.limits, least);
  }

  private solveBasic({ minimise, limits, floor }: Aim, starts?: readonly Optimum[]): Promise<Optimum> {
    const { gap, seconds } = this.options;
    const inTurn = minimise.some((weights) => weights.cost) ? minimise : [...minimise, { cost: 1 }];
    const proven = gap > 0 ? inTurn.findIndex((weights) => weights.cost) + 1 : undefined;
    return this.optimiser.solve({ minimise: inTurn, proven, limits, floor, gap, seconds }, starts);
  }

  /** Without limits, except that no more demand goes unmet than is allowed. */
  private async leastOf(metric: string): Promise<Optimum> {
    const max = metric === LOSS_OF_SUPPLY ? undefined : this.options.limits[LOSS_OF_SUPPLY];
    const limits = max === undefined ? [] : [{ on: { [LOSS_OF_SUPPLY]: 1 }, max }];
    return this.solveBasic({ minimise: [await this.indices.inBasicMetrics({ [metric]: 1 })], limits });
  }
}

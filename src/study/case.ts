import { remember } from "../config/memo.js";
import { showNumber, sum } from "../config/numbers.js";
import { sortedEntries } from "../config/tree.js";
import { accountsOf, type Line, totalsOf } from "../model/accounts.js";
import { audit } from "../model/audit/audit.js";
import type { Plan, System } from "../model/system.js";
import { faultAt } from "../scenario/scenario.js";
import type { Weights } from "../solver/job.js";
import type { Solver } from "../solver/solver.js";
import { type Aim, totalOf } from "./answer.js";
import { Optimiser, type Optimum } from "./optimiser.js";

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

/** One system to optimise, for any aim. */
export class Case {
  private readonly optimiser: Optimiser;
  private readonly indices = new Map<string, Promise<Weights>>();

  constructor(
    readonly system: System,
    private readonly solver: Solver,
    readonly options: SolveOptions,
    sketch?: () => System | undefined,
  ) {
    this.optimiser = new Optimiser(system, solver, options.plainly, sketch);
  }

  /** Solves under the case's own limits too. Whatever the aim leaves open is settled by cost. */
  readonly solve = async ({ minimise, limits, floor }: Aim, starts?: readonly Optimum[]): Promise<Optimum> => {
    const own = sortedEntries(this.options.limits).map(([metric, max]) => ({ on: { [metric]: 1 }, max }));
    const solved = await this.solveBasic(
      {
        floor,
        minimise: await Promise.all(minimise.map((weights) => this.inBasicMetrics(weights))),
        limits: await Promise.all(
          [...own, ...limits].map(async ({ on, max }) => ({ on: await this.inBasicMetrics(on), max })),
        ),
      },
      starts,
    );
    return solved.totals ? { ...solved, totals: await this.withIndices(solved.totals) } : solved;
  };

  async outcome(solved: Optimum): Promise<Outcome | undefined> {
    const plan = this.optimiser.planOf(solved);
    if (!plan) return undefined;
    const lines = accountsOf(this.system, plan);
    const totals = totalsOf(this.system, lines);
    const gap = this.options.gap || solved.gap;
    audit(this.system, plan, { totals, claimed: solved.totals ?? {}, limits: solved.request.limits, gap });
    return { system: this.system, plan, lines, totals: await this.withIndices(totals) };
  }

  /** Says in plain words why a solve is not simply optimal. */
  async explain({ status, gap = 0, request }: Optimum): Promise<string> {
    const { system, solver, options } = this;
    if (status === "time_limit")
      return `The time limit stopped the solver, ${gap < Infinity ? `at most ${showNumber(100 * gap)} %` : "at an unknown distance"} from the optimum.`;
    if (status === "no_solution")
      return "The time limit passed before any solution was found. Raise time_limit, or use fewer steps.";
    const { whyInfeasible, whyUnbounded } = await import("./diagnosis.js");
    if (status === "unbounded") return whyUnbounded(system, solver, request);
    const least = async (metric: string) => {
      const solved = await this.solveBasic({ minimise: [await this.inBasicMetrics({ [metric]: 1 })], limits: [] });
      return solved.totals ? (await this.withIndices(solved.totals))[metric] : -Infinity;
    };
    return whyInfeasible(system, solver, request, options.limits, least);
  }

  private solveBasic({ minimise, limits, floor }: Aim, starts?: readonly Optimum[]): Promise<Optimum> {
    const { gap, seconds } = this.options;
    const inTurn = minimise.some((weights) => weights.cost) ? minimise : [...minimise, { cost: 1 }];
    const proven = gap > 0 ? inTurn.findIndex((weights) => weights.cost) + 1 : undefined;
    return this.optimiser.solve({ minimise: inTurn, proven, limits, floor, gap, seconds }, starts);
  }

  private async inBasicMetrics(weights: Weights): Promise<Weights> {
    const basic: Record<string, number> = {};
    for (const [name, weight] of sortedEntries(weights)) {
      const parts = this.system.metrics.includes(name) ? { [name]: 1 } : await this.indexWeights(name);
      for (const [metric, share] of sortedEntries(parts))
        basic[metric] = (Object.hasOwn(basic, metric) ? basic[metric] : 0) + weight * share;
    }
    return basic;
  }

  /** Indices that the case has never been asked about are left out, since each may cost solves. */
  private async withIndices(totals: Readonly<Record<string, number>>): Promise<Record<string, number>> {
    const all = { ...totals };
    for (const [name, { relative_to }] of sortedEntries(this.system.scenario.value.indices)) {
      if (relative_to && !this.indices.has(name)) continue;
      all[name] = sum(sortedEntries(await this.indexWeights(name)).map(([metric, weight]) => weight * totals[metric]));
    }
    return all;
  }

  private indexWeights(name: string): Promise<Weights> {
    const { scenario } = this.system;
    const { weights, relative_to } = scenario.value.indices?.[name] ?? { weights: {} };
    const overMinimum = async ([metric, weight]: [string, number]) => {
      const least = totalOf(await this.solveBasic({ minimise: [{ [metric]: 1 }], limits: [] }), metric);
      if (least <= 0)
        throw faultAt(
          scenario,
          ["indices", name, "relative_to"],
          `cannot divide by the least ${metric}, which is ${least}. Remove it, and scale the weights.`,
        );
      // With no solution there is no minimum, and the solve that follows will say why.
      return [metric, weight / (least || 1)];
    };
    return remember(this.indices, name, async () =>
      relative_to ? Object.fromEntries(await Promise.all(sortedEntries(weights).map(overMinimum))) : weights,
    );
  }
}

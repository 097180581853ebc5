// One system with its solve options: it solves requests, and costs and audits the solutions.

import { showNumber } from "../../basics/numbers.js";
import { sortedEntries } from "../../basics/tree.js";
import { accountsOf, totalsOf } from "../../model/accounts/accounts.js";
import { roundingOf } from "../../model/accounts/magnitude.js";
import { audit } from "../../model/audit/audit.js";
import { LOSS_OF_SUPPLY } from "../../model/system/charges.js";
import type { CostedPlan } from "../../model/system/plan.js";
import type { System } from "../../model/system/system.js";
import { type Aim, totalOf } from "../answer.js";
import type { CaseSolution, Means, Readable } from "../methods/method.js";
import { Methods } from "../methods/methods.js";
import { Indices, withIndices } from "./indices.js";

export interface SolveOptions {
  readonly gap: number;
  readonly seconds?: number;
  /** Where neither a gap nor a time was asked for, the work that a solve may take. */
  readonly nodes?: number;
  readonly hastily?: boolean;
  /** Solves everything as one problem, whatever its structure. */
  readonly plainly?: boolean;
  readonly limits: Readonly<Record<string, number>>;
}

/** One system to optimise, for any aim. */
export class Case {
  readonly indices: Indices;
  readonly methods: Methods;

  constructor(
    readonly system: System,
    readonly means: Means,
    readonly options: SolveOptions,
    /** Those of the case that its design comes from. */
    indices?: Indices,
  ) {
    this.methods = new Methods(system, means, options.plainly);
    this.indices = indices ?? new Indices(system, async (metric) => totalOf(await this.leastOf(metric), metric));
  }

  /** Solves under the case's own limits too. Whatever the aim leaves open is settled by cost. */
  readonly solve = async (
    { minimise, limits, floor }: Aim,
    starts?: readonly CaseSolution[],
  ): Promise<CaseSolution> => {
    const own = sortedEntries(this.options.limits).map(([metric, max]) => ({ on: { [metric]: 1 }, max }));
    const solution = await this.solveBasic(
      {
        floor,
        minimise: await Promise.all(minimise.map((weights) => this.indices.inBasicMetrics(weights, this.system))),
        limits: await Promise.all(
          [...own, ...limits].map(async ({ on, max }) => ({
            on: await this.indices.inBasicMetrics(on, this.system),
            max,
          })),
        ),
      },
      starts,
    );
    if (!solution.totals) return solution;
    const indices = await this.indices.known(this.system);
    const rounding = withIndices(roundingOf(this.system), indices);
    return { ...solution, totals: withIndices(solution.totals, indices), rounding };
  };

  async costed(solution: CaseSolution, own?: Readable): Promise<CostedPlan | undefined> {
    const model = solution.values && (own ?? this.methods.modelOf(solution));
    if (!model || !solution.values) return undefined;
    const plan = model.planOf(solution.values);
    const lines = accountsOf(this.system, plan);
    const totals = totalsOf(this.system, lines);
    const gap = this.options.gap || solution.gap;
    const measures = totalsOf(this.system, lines, this.system.measures);
    audit(this.system, plan, {
      totals: { ...totals, ...measures },
      claimed: solution.totals ?? {},
      limits: solution.request.limits,
      gap,
    });
    const prices = model.pricesOf?.(solution.request, solution);
    return {
      system: this.system,
      plan,
      lines,
      prices,
      measures,
      totals: withIndices(totals, await this.indices.known(this.system)),
    };
  }

  /** Says in plain words why a solve is not simply optimal. */
  async explain({ status, gap = 0, request }: CaseSolution): Promise<string> {
    const { system, options } = this;
    const { solver } = this.means;
    const distance = `${gap < Infinity ? `at most ${showNumber(100 * gap)} %` : "at an unknown distance"} from the optimum`;
    if (status === "time_limit") return `The time limit stopped the solver, ${distance}.`;
    const more = `To prove more, give the stage a gap, such as gap: ${options.gap}, or a time_limit.`;
    if (status === "best_found" && options.nodes)
      return gap > options.gap
        ? `The search ended after its fixed amount of work, ${distance}. ${more}`
        : `The search ended after its fixed amount of work, before it had proven the best of the ties. ${more}`;
    if (status === "no_solution" && options.nodes)
      return `The search ended after its fixed amount of work, before any solution was found. ${more}`;
    if (status === "best_found")
      return `The solver's rounding kept it from proving this solution, which is ${distance}. Lower any max that is far above what is needed.`;
    if (status === "no_solution")
      return "The time limit passed before any solution was found. Raise time_limit, or use fewer steps.";
    const { whyInfeasible, whyUnbounded } = await import("./diagnosis.js");
    if (status === "unbounded") return whyUnbounded(system, solver, request);
    const least = async (metric: string) => {
      const { totals } = await this.leastOf(metric);
      return totals ? withIndices(totals, await this.indices.known(this.system))[metric] : -Infinity;
    };
    return whyInfeasible(system, solver, request, options.limits, least);
  }

  private solveBasic({ minimise, limits, floor }: Aim, starts?: readonly CaseSolution[]): Promise<CaseSolution> {
    const { gap, seconds, nodes, hastily } = this.options;
    const inTurn = minimise.some((weights) => weights.cost) ? minimise : [...minimise, { cost: 1 }];
    const proven = gap > 0 ? inTurn.findIndex((weights) => weights.cost) + 1 : undefined;
    return this.methods.solve({ minimise: inTurn, proven, limits, floor, gap, seconds, nodes, hastily }, starts);
  }

  /** Without limits, except that no more demand goes unmet than is allowed. */
  private async leastOf(metric: string): Promise<CaseSolution> {
    const max = metric === LOSS_OF_SUPPLY ? undefined : this.options.limits[LOSS_OF_SUPPLY];
    const limits = max === undefined ? [] : [{ on: { [LOSS_OF_SUPPLY]: 1 }, max }];
    return this.solveBasic({ minimise: [await this.indices.inBasicMetrics({ [metric]: 1 }, this.system)], limits });
  }
}

// One system with its solve options: it solves requests, and costs and audits the solutions.

import { showNumber, sum } from "../../basics/numbers.js";
import type { Days } from "../../days/days.js";
import { accountsOf, totalsOf } from "../../model/accounts/accounts.js";
import { roundingOf } from "../../model/accounts/magnitude.js";
import { audit } from "../../model/audit/audit.js";
import { LOSS_OF_SUPPLY } from "../../model/system/charges.js";
import type { CostedPlan } from "../../model/system/plan.js";
import type { System } from "../../model/system/system.js";
import { futuresOf, inFuture } from "../../model/system/system.js";
import type { Limit, Request, Weights } from "../../solver/job.js";
import { effortOf, weighted } from "../../solver/job.js";
import { type Aim, totalOf } from "../answer.js";
import type { CaseSolution, Means, Readable } from "../methods/method.js";
import { Methods } from "../methods/methods.js";
import { Indices, withIndices } from "./indices.js";
import { EXPECTED, inForce, limitOn, measuresOf, signOf } from "./limits.js";

export interface SolveOptions {
  readonly gap: number;
  readonly seconds?: number;
  /** The work that a solve may take: the stated `nodeLimit`, or a default where no gap or time was asked for. */
  readonly nodes?: number;
  readonly nodeLimit?: number;
  readonly hastily?: boolean;
  /** Solves everything as one problem, whatever its structure. */
  readonly plainly?: boolean;
  /** Among several futures, each holds in every one of them, unless it is on their mean. */
  readonly limits: Readonly<Record<string, number>>;
  /** The variants that share one design, with their weights and their days. */
  readonly across?: Readonly<Record<string, { readonly weight: number; readonly days?: Days }>>;
}

/** One system to optimise, for any aim. */
export class Case {
  readonly indices: Indices;
  readonly methods: Methods;

  private readonly costedFutures = new WeakMap<CaseSolution, Promise<CostedPlan[]>>();

  constructor(
    readonly system: System,
    readonly means: Means,
    readonly options: SolveOptions,
    /** Those of the case that its design comes from. */
    indices?: Indices,
    /** Where it is one future's view of a case that solves them all. */
    private readonly among?: { readonly joint: Case; readonly index: number },
  ) {
    this.methods = among?.joint.methods ?? new Methods(system, means, options.plainly);
    this.indices = indices ?? new Indices(system, async (metric) => totalOf(await this.leastOf(metric), metric));
  }

  seenFrom(index: number): Case {
    return new Case(futuresOf(this.system)[index].system, this.means, this.options, this.indices, {
      joint: this,
      index,
    });
  }

  /** The system that a solution was found for: with all its futures, and the starts of outages that were added. */
  solvedFor(solution?: CaseSolution): System {
    return solution?.tested?.system ?? (this.among?.joint ?? this).system;
  }

  /** The stage's own limits, in metrics that a problem has. */
  async ownLimits(): Promise<Limit[]> {
    const { futures } = this.solvedFor();
    const limits = inForce(this.options.limits).map(async ([name, amount]) => {
      const isMean = futures && name.startsWith(EXPECTED);
      const { on, max } = limitOn(isMean ? name.slice(EXPECTED.length) : name, amount);
      if (!futures || isMean) return [{ on: await this.indices.inBasicMetrics(on, this.system), max }];
      return Promise.all(
        futures.map(async ({ system }, index) => ({
          on: renamed(await this.indices.inBasicMetrics(on, system), (metric) => inFuture(metric, index)),
          max,
        })),
      );
    });
    return (await Promise.all(limits)).flat();
  }

  /** Solves under the case's own limits too. Whatever the aim leaves open is settled by cost. */
  readonly solve = async (
    { minimise, limits, ...hints }: Aim,
    starts?: readonly CaseSolution[],
  ): Promise<CaseSolution> => {
    const basic = (weights: Weights) => this.indices.inBasicMetrics(weights, this.system);
    const solution = await this.solveBasic(
      {
        ...hints,
        minimise: await Promise.all(minimise.map(basic)),
        limits: [
          ...(await this.ownLimits()),
          ...(await Promise.all(limits.map(async ({ on, max }) => ({ on: await basic(on), max })))),
        ],
      },
      starts,
    );
    if (!solution.totals) return solution;
    const indices = await this.indices.known(this.system);
    const rounding = withIndices(roundingOf(this.system), indices);
    return { ...solution, totals: withIndices(solution.totals, indices), rounding };
  };

  /** A solution's request as it falls on this future alone. A limit on the mean becomes what this future has reached. */
  requestAlone({ request, totals = {} }: CaseSolution): Request {
    if (!this.among) return request;
    const { metrics, measures } = this.system;
    const names = new Map([...metrics, ...measures].map((name) => [inFuture(name, this.among?.index ?? 0), name]));
    const reached = Object.fromEntries([...names].map(([own, name]) => [name, totals[own]]));
    const limits = request.limits.flatMap(({ on, max }) => {
      const [first] = Object.keys(on);
      if (names.has(first)) return { on: renamed(on, (own) => names.get(own) ?? own), max };
      return first in reached ? { on, max: weighted(on, reached) + 1e-7 * Math.abs(weighted(on, reached)) } : [];
    });
    return { ...request, limits, floor: undefined };
  }

  async costed(solution: CaseSolution, own?: Readable): Promise<CostedPlan | undefined> {
    const { values } = solution;
    if (!values) return undefined;
    if (!this.among)
      return this.audited(solution, values, own ?? this.methods.modelOf(solution), solution.totals ?? {});
    const { joint, index } = this.among;
    const all = joint.costedFutures.get(solution) ?? joint.costEachFuture(solution, values);
    joint.costedFutures.set(solution, all);
    return (await all)[index];
  }

  private async costEachFuture(solution: CaseSolution, values: Float64Array): Promise<CostedPlan[]> {
    const [model, futures] = [this.methods.modelOf(solution), futuresOf(this.system)];
    const all = await Promise.all(
      futures.map(({ system }, index) => {
        const view = this.seenFrom(index);
        const claimed = Object.fromEntries(
          system.metrics.map((name) => [name, solution.totals?.[inFuture(name, index)] ?? 0]),
        );
        return view.audited({ ...solution, request: view.requestAlone(solution) }, values, model, claimed);
      }),
    );
    const mean = (name: string) => sum(all.map(({ totals }, index) => futures[index].weight * totals[name]));
    const expected = Object.fromEntries(Object.keys(all[0].totals).map((name) => [name, mean(name)]));
    return all.map((costed) => ({ ...costed, expected }));
  }

  private async audited(
    solution: CaseSolution,
    values: Float64Array,
    model: Readable | undefined,
    claimed: Readonly<Record<string, number>>,
  ): Promise<CostedPlan> {
    const { system } = this;
    const plan = (model as Readable).planOf(values, this.among?.index);
    const lines = accountsOf(system, plan);
    const [totals, measures] = [totalsOf(system, lines), measuresOf(system, plan, lines)];
    audit(system, plan, {
      totals: { ...totals, ...measures },
      claimed,
      limits: solution.request.limits,
      gap: this.options.gap || solution.gap,
    });
    const prices = model?.pricesOf?.(solution.request, solution);
    return { system, plan, lines, prices, measures, totals: withIndices(totals, await this.indices.known(system)) };
  }

  /** Says in plain words why a solve is not simply optimal. */
  async explain(solution: CaseSolution): Promise<string> {
    if (this.among) return this.among.joint.explain(solution);
    const { status, gap = 0, request } = solution;
    const [system, { options }, { solver }] = [this.solvedFor(solution), this, this.means];
    const distance = `${gap < Infinity ? `at most ${showNumber(100 * gap)} %` : "at an unknown distance"} from the optimum`;
    if (status === "time_limit") return `The time limit stopped the solver, ${distance}.`;
    const more = options.nodeLimit
      ? "To prove more, raise node_limit."
      : `To prove more, give the stage a gap, such as gap: ${options.gap}, or a time_limit.`;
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
    const least = async (name: string) => {
      const metric = system.futures && name.startsWith(EXPECTED) ? name.slice(EXPECTED.length) : name;
      const { totals } = await this.leastOf(metric);
      return totals ? signOf(metric) * withIndices(totals, await this.indices.known(this.system))[metric] : -Infinity;
    };
    return whyInfeasible(system, solver, request, Object.fromEntries(inForce(options.limits)), least);
  }

  private solveBasic(
    { minimise, limits, floor, ceiling }: Aim,
    starts?: readonly CaseSolution[],
    isOnlyValueWanted = false,
  ): Promise<CaseSolution> {
    const { gap, hastily } = this.options;
    const inTurn = minimise.some((weights) => weights.cost) ? minimise : [...minimise, { cost: 1 }];
    const upToCost = gap > 0 ? inTurn.findIndex((weights) => weights.cost) + 1 : undefined;
    const proven = isOnlyValueWanted ? 1 : upToCost;
    return this.methods.solve(
      { minimise: inTurn, proven, limits, floor, ...effortOf(this.options), hastily },
      starts,
      ceiling,
    );
  }

  /** Without limits, except that no more demand goes unmet than is allowed. */
  private async leastOf(metric: string): Promise<CaseSolution> {
    const max = metric === LOSS_OF_SUPPLY ? undefined : this.options.limits[LOSS_OF_SUPPLY];
    const limits = max === undefined ? [] : [{ on: { [LOSS_OF_SUPPLY]: 1 }, max }];
    const minimise = [await this.indices.inBasicMetrics({ [metric]: signOf(metric) }, this.system)];
    return this.solveBasic({ minimise, limits }, [], true);
  }
}

const renamed = (weights: Weights, nameOf: (metric: string) => string): Weights =>
  Object.fromEntries(Object.entries(weights).map(([metric, weight]) => [nameOf(metric), weight]));

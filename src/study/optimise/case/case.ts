// One system with its solve options: it solves requests, and reads the solutions back.

import { remember } from "../../../basics/memo.js";
import { sum } from "../../../basics/numbers.js";
import { LOSS_OF_SUPPLY } from "../../../model/system/charges.js";
import { roundingOf } from "../../../model/system/magnitude.js";
import type { CostedPlan } from "../../../model/system/plan.js";
import { futuresOf, inFuture, type System } from "../../../model/system/system.js";
import { effortOf, type Request } from "../../../solver/job.js";
import type { Limit, Weights } from "../../../solver/problem/objectives.js";
import { NO_PROGRESS } from "../../progress.js";
import { type Aim, totalOf } from "../answer.js";
import type { CaseSolution, SolutionReader, SolverContext } from "../methods/method.js";
import { Methods } from "../methods/methods.js";
import { costedPlan } from "./costing.js";
import { whyUnproven } from "./explain.js";
import { renamed, requestInFuture } from "./future-weights.js";
import { absoluteGapOf, costGapOf } from "./gap.js";
import { Indices, withIndices } from "./indices.js";
import { EXPECTED, inForce, limitOn, signOf, totalsUnder } from "./limits.js";
import type { SolveOptions } from "./options.js";
import { shortSightFails, whichYearFails } from "./yearly-diagnosis.js";

const DIAGNOSING = "finding out why there is no solution";

/** A case as its points are read: all of it, or one of its futures. */
export interface CaseView {
  readonly system: System;
  readonly options: SolveOptions;
  readonly indices: Indices;
  /** A solution's request as it falls on this system alone. */
  requestAlone(solution: CaseSolution): Request;
  costed(solution: CaseSolution): Promise<CostedPlan | undefined>;
  /** Says in plain words why a solve is not simply optimal. */
  explain(solution: CaseSolution): Promise<string>;
  /** By how much a better solution could cost less. */
  costGap(solution: CaseSolution): number;
}

/** One system to optimise, for any aim. */
export class Case implements CaseView {
  readonly indices: Indices;
  readonly methods: Methods;
  private readonly futures = new WeakMap<CaseSolution, Promise<CostedPlan[]>>();

  constructor(
    readonly system: System,
    readonly context: SolverContext,
    readonly options: SolveOptions,
    /** Those of the case that its design comes from. */
    indices?: Indices,
  ) {
    this.methods = new Methods(system, context, options);
    this.indices = indices ?? new Indices(system, async (metric) => totalOf(await this.leastOf(metric), metric));
  }

  /** The system that a solution was found for, with the starts of outages that were added. */
  solvedFor(solution?: CaseSolution): System {
    return solution?.tested?.system ?? this.system;
  }

  /** The stage's own limits, in metrics that a problem has. */
  async ownLimits(): Promise<Limit[]> {
    const { futures } = this.system;
    const limits = inForce(this.options.limits).map(async ([name, amount]) => {
      const isMean = futures && name.startsWith(EXPECTED);
      const limitsIn = (system: System) =>
        totalsUnder(system, isMean ? name.slice(EXPECTED.length) : name).map((total) => limitOn(total, amount));
      const basic =
        !futures || isMean
          ? limitsIn(this.system).map(async ({ on, max }) => ({
              on: await this.indices.inBasicMetrics(on, this.system),
              max,
            }))
          : futures.flatMap(({ system }, index) =>
              limitsIn(system).map(async ({ on, max }) => ({
                on: renamed(await this.indices.ofFuture(system).inBasicMetrics(on, system), (own) =>
                  inFuture(own, index),
                ),
                max,
              })),
            );
      return Promise.all(basic);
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
    return this.withIndices(solution);
  };

  async withIndices(solution: CaseSolution): Promise<CaseSolution> {
    if (!solution.totals) return solution;
    const indices = await this.indices.known(this.system);
    const rounding = withIndices(roundingOf(this.system), indices);
    return { ...solution, totals: withIndices(solution.totals, indices), rounding };
  }

  requestAlone({ request }: CaseSolution): Request {
    return request;
  }

  costGap(solution: CaseSolution): number {
    return costGapOf(solution, absoluteGapOf(solution));
  }

  async costed(solution: CaseSolution, own?: SolutionReader): Promise<CostedPlan | undefined> {
    const { values, totals = {}, request } = solution;
    if (!values) return undefined;
    const model = (own ?? this.methods.modelOf(solution)) as SolutionReader;
    const [on] = request.minimise;
    const floor = solution.bound !== undefined && on.cost > 0 ? { on, bound: solution.bound } : undefined;
    const claims = { claimed: totals, limits: request.limits, gap: this.options.gap || solution.gap, floor };
    const costed = costedPlan(this.system, model.planOf(values), claims, await this.indices.known(this.system));
    return { ...costed, prices: model.pricesOf?.(request, solution) };
  }

  /** Each future's plan, with the weighted means of all their totals. */
  costedFutures(solution: CaseSolution): Promise<CostedPlan[]> | undefined {
    const { values } = solution;
    return values && remember(this.futures, solution, () => this.costEachFuture(solution, values));
  }

  private async costEachFuture(solution: CaseSolution, values: Float64Array): Promise<CostedPlan[]> {
    const [model, futures] = [this.methods.modelOf(solution) as SolutionReader, futuresOf(this.system)];
    const all = await Promise.all(
      futures.map(async ({ system }, index) => {
        const claims = {
          claimed: Object.fromEntries(
            system.metrics.map((name) => [name, solution.totals?.[inFuture(name, index)] ?? 0]),
          ),
          limits: requestInFuture(this.system, index, solution).limits,
          gap: this.options.gap || solution.gap,
        };
        const indices = await this.indices.ofFuture(system).known(system);
        return costedPlan(system, model.planOf(values, index), claims, indices);
      }),
    );
    const mean = (name: string) => sum(all.map(({ totals }, index) => futures[index].weight * totals[name]));
    const shared = Object.keys(all[0].totals).filter((name) => all.every(({ totals }) => name in totals));
    const expected = Object.fromEntries(shared.map((name) => [name, mean(name)]));
    return all.map((costed) => ({ ...costed, expected }));
  }

  async explain(solution: CaseSolution): Promise<string> {
    const { status, request } = solution;
    const [system, { options }, { solver, progress = NO_PROGRESS }] = [this.solvedFor(solution), this, this.context];
    const unproven = whyUnproven(solution, options);
    if (unproven) return unproven;
    const { whyInfeasible, whyUnbounded } = await import("./diagnosis.js");
    if (status === "unbounded") return progress.doing(DIAGNOSING, () => whyUnbounded(system, solver, request));
    if (solution.method === "withoutForesight") {
      const planned = new Case(system, this.context, { ...options, foresight: undefined }, this.indices);
      const plan = await planned.solveBasic(request);
      return plan.totals ? shortSightFails(system, solution.part ?? 0) : planned.explain(plan);
    }
    const least = async (name: string) => {
      const metric = system.futures && name.startsWith(EXPECTED) ? name.slice(EXPECTED.length) : name;
      const { totals } = await this.withIndices(await this.leastOf(metric));
      return totals ? signOf(metric) * totals[metric] : -Infinity;
    };
    const limits = Object.fromEntries(inForce(options.limits));
    const inYears = () => whichYearFails(system, (on, others) => this.leastUnder(on, others));
    return progress.doing(DIAGNOSING, () => whyInfeasible(system, solver, request, limits, { least, inYears }));
  }

  private solveBasic(
    { minimise, limits, floor, ceiling, proven, effort = this.options }: Aim & Pick<Request, "proven">,
    starts?: readonly CaseSolution[],
  ): Promise<CaseSolution> {
    const { gap, heuristicOnly, keepsBasis } = this.options;
    const hasCost = (weights: Weights) => Boolean(weights.cost || weights[inFuture("cost", 0)]);
    const inTurn = minimise.some(hasCost) ? minimise : [...minimise, { cost: 1 }];
    const upToCost = gap > 0 ? inTurn.findIndex(hasCost) + 1 : undefined;
    return this.methods.solve(
      { minimise: inTurn, proven: proven ?? upToCost, limits, floor, ...effortOf(effort), heuristicOnly },
      starts,
      { ceiling, keepsBasis },
    );
  }

  private async leastOf(metric: string): Promise<CaseSolution> {
    return this.leastUnder(await this.indices.inBasicMetrics({ [metric]: signOf(metric) }, this.system), []);
  }

  /** Without the stage's limits, except that no more demand goes unmet than is allowed. */
  private leastUnder(on: Weights, others: readonly Limit[]): Promise<CaseSolution> {
    const max = LOSS_OF_SUPPLY in on ? undefined : this.options.limits[LOSS_OF_SUPPLY];
    const limits = [...(max === undefined ? [] : [{ on: { [LOSS_OF_SUPPLY]: 1 }, max }]), ...others];
    return this.solveBasic({ minimise: [on], limits, proven: 1 }, []);
  }
}

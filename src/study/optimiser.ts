import pMap from "p-map";
import { range } from "../basics/numbers.js";
import { buildModel, type Model } from "../model/build.js";
import { candidatesOf } from "../model/candidates.js";
import { type StepModel, stepModel } from "../model/stepwise.js";
import { roundingOf } from "../model/system/magnitude.js";
import type { Asset, Plan, System } from "../model/system/system.js";
import { faultAt, sectionOf } from "../scenario/scenario.js";
import type { Solved, Solver } from "../solver/executors/cached.js";
import { type Request, weighted } from "../solver/job.js";
import { gapOf, statusOf } from "../solver/methods/proof.js";
import { compareCosts } from "../solver/methods/stepwise/merit-order.js";
import type { Attempt } from "./answer.js";

/** A solve, and which way of solving gave it: as one problem, step by step, or with one candidate (0 is none). */
export interface Optimum extends Solved {
  readonly route: "whole" | "stepwise" | number;
  readonly request: Request;
  /** Whether it was asked for limits that it could only come near. */
  readonly eased?: boolean;
  readonly rounding?: Attempt["rounding"];
}

/** Below this many steps, a system with no catalogue is solved whole in no time. */
const MANY_STEPS = 2000;

/** A fixed number, so that which candidates get skipped never depends on the machine. */
const CANDIDATES_AT_ONCE = 2;

/** Picks the way to solve a system from its structure. Every way is exact to the gap. */
export class Optimiser {
  private whole: Model | undefined;
  private readonly candidates: readonly Asset[];
  private readonly stepwise: StepModel | undefined;

  constructor(
    private readonly system: System,
    private readonly solver: Solver,
    /** Solves everything as one problem. */
    plainly = false,
    /** The same system on a few typical days, if it is a long one. */
    private readonly sketch?: () => System | undefined,
  ) {
    this.candidates = (!plainly && candidatesOf(system)) || [];
    const worthwhile = this.candidates.length > 0 || system.timeline.steps.length > MANY_STEPS;
    this.stepwise = worthwhile && !plainly ? stepModel(system) : undefined;
  }

  async solve(request: Request, starts: readonly Optimum[] = []): Promise<Optimum> {
    if (this.stepwise && request.limits.length === 0)
      return { ...(await this.solver(this.stepwise.problem, request)), route: "stepwise", request };
    if (this.candidates.length > 1) return this.byCandidate(request);
    const similar = starts.filter(({ route }) => route === "whole");
    const prices = request.limits.length > 0 ? await this.estimatePrices(request) : undefined;
    return { ...(await this.solveModel("whole", { ...request, prices }, similar)), request };
  }

  private async estimatePrices(request: Request): Promise<readonly number[] | undefined> {
    const sketch = !this.model("whole").problem.integer.includes(1) && this.sketch?.();
    if (!sketch) return undefined;
    return (await this.solver(buildModel(sketch).problem, { ...request, relaxed: true })).prices;
  }

  planOf({ route, values }: Optimum): Plan | undefined {
    return values && (route === "stepwise" ? this.stepwise : this.model(route))?.planOf(values);
  }

  /** Candidates' models are built when needed and not kept, since there can be many. */
  private model(route: "whole" | number): Model {
    if (route !== "whole")
      return buildModel(this.system, {
        without: this.candidates.filter((_, index) => index + 1 !== route),
        with: this.candidates[route - 1],
      });
    this.whole ??= buildModel(this.system);
    return this.whole;
  }

  private async solveModel(route: "whole" | number, request: Request, starts?: readonly Solved[]): Promise<Optimum> {
    const model = this.model(route);
    const solved = await this.solver(model.problem, request, starts);
    if (!solved.unlimited) return { ...solved, route, request };
    const { scenario } = this.system;
    const flow = solved.unlimited.map((column) => model.flowOf(column)).find(Boolean);
    const path = flow ? [sectionOf(scenario.value, flow.component) ?? "", flow.component] : [];
    throw faultAt(
      scenario,
      path,
      'would gain from doing two things at once that exclude each other, and nothing limits its power. Give it a "max" that it will not reach.',
    );
  }

  /** One MILP for each candidate, best linear bound first, until no bound leaves hope. */
  private async byCandidate(request: Request): Promise<Optimum> {
    const relaxation = { ...request, minimise: request.minimise.slice(0, 1), relaxed: true };
    const relax = async (route: number) => {
      const { status, bound = -Infinity } = await this.solveModel(route, relaxation);
      return { route, bound: status === "infeasible" ? Infinity : bound };
    };
    const waiting = (await pMap(range(this.candidates.length + 1), relax, { concurrency: 4 })).sort(
      (a, b) => a.bound - b.bound || a.route - b.route,
    );
    const costsOf = ({ totals = {} }: Solved) => request.minimise.map((weights) => weighted(weights, totals));
    const roundings = request.minimise.map((weights) => weighted(weights, roundingOf(this.system)));
    const solverNoise = (value: number, k = 0) => 1e-8 * Math.abs(value) + roundings[k];
    const tried: Optimum[] = [];
    const leader = () =>
      tried
        .filter(({ totals }) => totals)
        .sort((a, b) => compareCosts(costsOf(a), costsOf(b), costsOf(a).map(solverNoise)))[0] as Optimum | undefined;
    const hopeless = (bound: number) => {
      const best = leader();
      if (!best || bound === Infinity) return bound === Infinity;
      const [objective] = costsOf(best);
      // A candidate that could tie on the first objective might win on the next.
      return request.minimise.length > 1
        ? bound > objective + solverNoise(objective)
        : gapOf({ objective, bound }) <= request.gap;
    };
    while (waiting.length > 0 && (tried.length === 0 || !hopeless(waiting[0].bound))) {
      const solveOne = async ({ route, bound }: { route: number; bound: number }) => ({
        bound,
        ...(await this.solveModel(route, request)),
      });
      tried.push(...(await Promise.all(waiting.splice(0, CANDIDATES_AT_ONCE).map(solveOne))));
    }

    const best = leader();
    const ended = (...statuses: Solved["status"][]) => tried.some(({ status }) => statuses.includes(status));
    const open = [...tried.filter(({ status }) => status !== "infeasible"), ...waiting];
    const standing = {
      objective: best ? costsOf(best)[0] : Infinity,
      bound: Math.min(...open.map((each) => each.bound ?? -Infinity)),
      rounding: roundings[0],
      timedOut: ended("time_limit", "no_solution"),
      unbounded: ended("unbounded"),
    };
    const status = statusOf(standing, request.gap);
    if (!best || status === "unbounded")
      return { ...(tried.find((each) => each.status === status) ?? tried[0]), status };
    const gap = Math.max(best.gap ?? 0, gapOf(standing));
    return { ...best, bound: standing.bound, gap, status: status === "optimal" ? best.status : status };
  }
}

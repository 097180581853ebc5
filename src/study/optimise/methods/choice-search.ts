// One problem for each choice of models, best bound first, until no bound leaves hope.

import pMap from "p-map";
import { range } from "../../../basics/numbers.js";
import { roundingOf } from "../../../model/system/magnitude.js";
import type { System } from "../../../model/system/system.js";
import type { CachedSolution } from "../../../solver/executors/cached.js";
import type { Request, Status } from "../../../solver/job.js";
import { acceptedGapOf } from "../../../solver/job.js";
import { gapOf, type ObjectiveBounds, statusOf } from "../../../solver/methods/proof.js";
import { compareCosts } from "../../../solver/methods/stepwise/merit-order.js";
import { weighted } from "../../../solver/problem/objectives.js";
import type { ChoiceSolvers } from "./method.js";

/** A solution for one choice, by its index. */
export type ChoiceSolution = CachedSolution & { readonly part: number };

export class ChoiceSearch {
  readonly tried: ChoiceSolution[] = [];
  /** The choices that have only a bound, the least first. */
  waiting: { part: number; bound: number }[] = [];
  private readonly roundings: readonly number[];

  constructor(
    system: System,
    private readonly count: number,
    private readonly request: Request,
    private readonly solvers: ChoiceSolvers,
    private readonly tell: (standing: ObjectiveBounds) => void = () => {},
  ) {
    this.roundings = request.minimise.map((weights) => weighted(weights, roundingOf(system)));
  }

  async run(): Promise<ChoiceSolution> {
    const relax = async (part: number) => {
      const { status, bound = -Infinity } = await this.solvers.bound(part, this.request);
      return { part, bound: status === "infeasible" ? Infinity : bound };
    };
    const bounds =
      this.count > 1 ? await pMap(range(this.count), relax, { concurrency: 4 }) : [{ part: 0, bound: -Infinity }];
    this.waiting = bounds.sort((a, b) => a.bound - b.bound || a.part - b.part);
    this.tell(this.standing);
    while (this.waiting.length > 0 && (this.tried.length === 0 || !this.isHopeless(this.waiting[0].bound)))
      await this.solve(this.waiting.slice(0, this.solvers.atOnce).map(({ part }) => part));
    await this.prove();
    return this.outcome();
  }

  /** Solves these of the choices that are waiting. */
  async solve(parts: readonly number[]): Promise<void> {
    const next = this.waiting.filter(({ part }) => parts.includes(part));
    const solve = async ({ part, bound }: (typeof next)[number]) => {
      const solution = await this.solvers.solve(part, this.request);
      return { ...solution, part, bound: solution.bound ?? bound };
    };
    this.tried.push(...(await Promise.all(next.map(solve))));
    this.waiting = this.waiting.filter((each) => !next.includes(each));
    this.tell(this.standing);
  }

  /** Searches on in each choice that was only scheduled, and could still do better than the gap allows: the leader first. */
  private async prove(): Promise<void> {
    const { leader, request } = this;

    const hasTies = Math.min(request.proven ?? Infinity, request.minimise.length) > 1;
    const isProven = (one: CachedSolution) =>
      !hasTies && gapOf({ objective: this.costsOf(one)[0], bound: one.bound ?? -Infinity }) <= request.gap;
    const proveOne = async (known: ChoiceSolution) => {
      if (!known.totals || known.gap !== undefined || this.isHopeless(known.bound ?? -Infinity)) return;
      const found = await this.solvers.prove?.(known.part, request, known, {
        isLeader: known === leader,

        isProven,
      });
      if (!found?.totals) return;
      const bound = Math.max(found.bound ?? -Infinity, known.bound ?? -Infinity);
      const better = this.order(known, found) < 0 ? known : found;
      this.tried[this.tried.indexOf(known)] = {
        ...better,
        part: known.part,
        bound,
        status: found.status,
        gap: found.gap,
      };
      this.tell(this.standing);
    };
    const others = this.tried.filter((each) => each !== leader);
    if (leader) await proveOne(leader);
    await Promise.all(others.map(proveOne));
  }

  costsOf({ totals = {} }: CachedSolution): number[] {
    return this.request.minimise.map((weights) => weighted(weights, totals));
  }

  private noiseOf(value: number, index = 0): number {
    return 1e-8 * Math.abs(value) + this.roundings[index];
  }

  private order(a: CachedSolution, b: CachedSolution): number {
    const own = this.costsOf(a);
    return compareCosts(
      own,
      this.costsOf(b),
      own.map((value, index) => this.noiseOf(value, index)),
    );
  }

  /** Those with a solution, the best first. */
  get ranking(): ChoiceSolution[] {
    return this.tried.filter(({ totals }) => totals).sort((a, b) => this.order(a, b));
  }

  private get leader(): ChoiceSolution | undefined {
    return this.ranking[0];
  }

  private isHopeless(bound: number): boolean {
    const { leader, request } = this;
    if (!leader || bound === Infinity) return bound === Infinity;
    const [objective] = this.costsOf(leader);
    // A choice that could tie on the first objective might win on the next.
    return request.minimise.length > 1
      ? bound > objective + this.noiseOf(objective)
      : gapOf({ objective, bound }) <= request.gap;
  }

  /** Of one choice, or of the whole search. */
  standingOf(best: ChoiceSolution | undefined, open: readonly { readonly bound?: number }[]): ObjectiveBounds {
    const ended = (...statuses: Status[]) => this.tried.some(({ status }) => statuses.includes(status));
    return {
      objective: best ? this.costsOf(best)[0] : Infinity,
      bound: Math.min(...open.map(({ bound = -Infinity }) => bound)),
      rounding: this.roundings[0],
      timedOut: this.request.seconds !== undefined && ended("time_limit", "no_solution"),
      unbounded: ended("unbounded"),
    };
  }

  private get standing(): ObjectiveBounds {
    return this.standingOf(this.leader, [
      ...this.tried.filter(({ status }) => status !== "infeasible"),
      ...this.waiting,
    ]);
  }

  /** A solution's status and gap under a standing. A schedule proves nothing of the objectives that break its ties. */
  judged(best: ChoiceSolution, standing: ObjectiveBounds): ChoiceSolution {
    const { proven = Infinity, minimise } = this.request;
    const status = statusOf(standing, acceptedGapOf(this.request));
    const own = best.gap !== undefined ? best.status : Math.min(proven, minimise.length) > 1 ? "best_found" : "optimal";
    const isOnlyFirst = Math.min(proven, minimise.length) === 1;
    return {
      ...best,
      bound: standing.bound,
      gap: Math.max(isOnlyFirst ? 0 : (best.gap ?? 0), gapOf(standing)),
      status: status === "optimal" && !isOnlyFirst ? own : status,
    };
  }

  private outcome(): ChoiceSolution {
    const { leader, standing, tried } = this;
    if (leader && !standing.unbounded) return this.judged(leader, standing);
    const status = statusOf(standing, this.request.gap);
    return { ...(tried.find((each) => each.status === status) ?? tried[0]), status };
  }
}

import { extent, range, sum } from "../../../basics/numbers.js";
import { sortedEntries } from "../../../basics/tree.js";
import type { Request, Solution } from "../../job.js";
import { dot } from "../../problem/problem.js";
import { type Candidate, type StepCosts, type StepProblem, unpack } from "../../problem/stepwise.js";
import { type Costs, compareCosts, MeritOrder, Unbounded } from "./merit-order.js";

type StepObjectives = readonly (readonly (readonly [objective: string, weight: number])[])[];

/** Sums over a pool's offers cancel, so costs closer than this share of a step's scale are ties. */
const TIE = 1e-11;

/** All that is the same for every candidate in one step. */
class StepMarket {
  /** Of each bottomless pool: its cheapest source, and that source's costs. */
  readonly cheapest: readonly ({ offer: number; costs: Costs } | undefined)[];
  readonly orders: readonly (MeritOrder | undefined)[];
  private readonly supply: Float64Array;
  readonly tolerances: Costs;

  constructor(
    private readonly problem: StepProblem,
    private readonly aims: StepObjectives,
    private readonly step: number,
    reach: number,
  ) {
    const { pools } = problem;
    this.cheapest = pools.map(({ bottomless, offers }) => {
      const priced = bottomless ? offers.map(({ costs }, offer) => ({ offer, costs: this.costsOf(costs) })) : [];
      return priced.sort((a, b) => compareCosts(a.costs, b.costs))[0];
    });
    const scales = aims.map(() => 0);
    this.orders = pools.map((pool) => {
      if (pool.bottomless) return undefined;
      const unit = pool.offers.map(({ costs, draws }) =>
        this.costsOf(costs).map(
          (cost, k) => cost + (draws ? draws.amount[step] * (this.cheapest[draws.pool]?.costs[k] ?? 0) : 0),
        ),
      );
      for (const costs of unit) for (const [k, cost] of costs.entries()) scales[k] += Math.abs(cost) * reach;
      return new MeritOrder(pool, step, unit, aims.length, reach + Math.abs(pool.demand[step]));
    });
    this.tolerances = scales.map((scale) => TIE * scale);
    this.supply = new Float64Array(pools.length);
  }

  private costsOf(costs: StepCosts): Costs {
    return this.aims.map((aim) =>
      aim.reduce((total, [objective, weight]) => total + weight * (costs[objective]?.[this.step] ?? 0), 0),
    );
  }

  /**
   * A candidate's best operation. Along a segment the cost is piecewise linear, so it is least at an end or where some
   * pool moves from one offer to the next.
   */
  operate({ ports, segments }: Candidate): { costs: number[]; amounts: readonly number[] | undefined } {
    const { orders, supply, step, tolerances } = this;
    const { pools } = this.problem;
    const own = ports.map(({ costs }) => this.costsOf(costs));
    const cost = (amounts: readonly number[] | undefined, k: number) => {
      let total = 0;
      for (let pool = 0; pool < pools.length; pool++) supply[pool] = pools[pool].demand[step];
      for (let port = 0; amounts && port < ports.length; port++) {
        supply[ports[port].pool] -= ports[port].sign * amounts[port];
        total += own[port][k] * amounts[port];
      }
      for (let pool = 0; pool < pools.length; pool++)
        total += orders[pool]?.cost(supply[pool], k) ?? supply[pool] * (this.cheapest[pool]?.costs[k] ?? 0);
      return total;
    };

    let best: readonly number[] | undefined;
    let least = cost(undefined, 0);
    const consider = (amounts: readonly number[]) => {
      const first = cost(amounts, 0);
      let difference = first - least;
      for (let k = 1; k < tolerances.length && Math.abs(difference) <= tolerances[k - 1]; k++)
        difference = cost(amounts, k) - cost(best, k);
      if (difference < 0) [best, least] = [amounts, first];
    };
    for (const { from, to } of segments) {
      consider(from);
      if (from[0] === to[0]) continue;
      consider(to);
      for (const share of this.kinks(ports, from, to))
        consider(from.map((amount, port) => amount + share * (to[port] - amount)));
    }
    return { costs: tolerances.map((_, k) => (k === 0 ? least : cost(best, k))), amounts: best };
  }

  private kinks(ports: Candidate["ports"], from: readonly number[], to: readonly number[]): number[] {
    return this.orders.flatMap((order, pool) => {
      const given = (amounts: readonly number[]) =>
        sum(ports.map((port, index) => (port.pool === pool ? port.sign * amounts[index] : 0)));
      const [start, rise] = [this.problem.pools[pool].demand[this.step] - given(from), given(to) - given(from)];
      return (order?.ladders ?? [])
        .flatMap(({ edges }) => edges.map((edge) => (start - edge) / rise))
        .filter((share) => share > 0 && share < 1);
    });
  }
}

/** The exact optimum, by trying each candidate in each step. It takes no limits, since a limit links the steps. */
export function solveStepwise(problem: StepProblem, { minimise }: Request): Solution {
  const aims = minimise.map((weights) => sortedEntries(weights));
  const reach = 1 + extent([0, ...problem.candidates.flatMap(({ segments }) => segments.map(({ to }) => sum(to)))]).max;
  const marketAt = (step: number) => new StepMarket(problem, aims, step, reach);
  const totals = problem.candidates.map(({ fixed }) =>
    aims.map((aim) => sum(aim.map(([objective, weight]) => weight * (fixed[objective] + problem.constant[objective])))),
  );
  const tolerances = aims.map(() => 0);
  try {
    for (let step = 0; step < problem.steps; step++) {
      const market = marketAt(step);
      for (const [k, tolerance] of market.tolerances.entries()) tolerances[k] += tolerance;
      for (const [index, candidate] of problem.candidates.entries()) {
        if (totals[index][0] === Infinity) continue;
        const { costs } = market.operate(candidate);
        for (let k = 0; k < costs.length; k++) totals[index][k] += costs[k];
      }
    }
  } catch (error) {
    if (error instanceof Unbounded) return { status: "unbounded" };
    throw error;
  }
  const [chosen] = range(totals.length)
    .filter((index) => totals[index][0] < Infinity)
    .sort((a, b) => compareCosts(totals[a], totals[b], tolerances));
  if (chosen === undefined) return { status: "infeasible" };
  const values = operation(problem, chosen, marketAt);
  return {
    status: "optimal",
    values,
    totals: totalsOf(problem, values),
    gap: 0,
    bound: totals[chosen][0],
    byCandidate: totals.map(([first]) => first),
  };
}

function operation(problem: StepProblem, chosen: number, marketAt: (step: number) => StepMarket): Float64Array {
  const { pools, steps } = problem;
  const candidate = problem.candidates[chosen];
  const values = new Float64Array(
    1 + steps * (1 + candidate.ports.length + sum(pools.map(({ offers }) => offers.length))),
  ).fill(chosen, 0, 1);
  const { running, ports, offers } = unpack(problem, values);
  for (let step = 0; step < steps; step++) {
    const market = marketAt(step);
    const { amounts } = market.operate(candidate);
    const supply = pools.map(({ demand }) => demand[step]);
    running[step] = Number(amounts !== undefined);
    candidate.ports.forEach(({ pool, sign }, port) => {
      ports[port][step] = amounts?.[port] ?? 0;
      supply[pool] -= sign * ports[port][step];
    });
    for (const [pool, order] of market.orders.entries()) {
      order?.amounts(supply[pool]).forEach((amount, offer) => {
        offers[pool][offer][step] = amount;
        const { draws } = pools[pool].offers[offer];
        if (draws) supply[draws.pool] += amount * draws.amount[step];
      });
    }
    for (const [pool, cheapest] of market.cheapest.entries())
      if (cheapest) offers[pool][cheapest.offer][step] = supply[pool];
  }
  return values;
}

function totalsOf(problem: StepProblem, values: Float64Array): Record<string, number> {
  const { candidate, ports, offers } = unpack(problem, values);
  const { fixed, ports: own } = problem.candidates[candidate];
  const priced = [
    ...own.map(({ costs }, port) => ({ costs, amounts: ports[port] })),
    ...problem.pools.flatMap((pool, index) =>
      pool.offers.map(({ costs }, offer) => ({ costs, amounts: offers[index][offer] })),
    ),
  ];
  const running = (objective: string) =>
    sum(priced.map(({ costs, amounts }) => (costs[objective] ? dot(costs[objective], amounts) : 0)));
  return Object.fromEntries(
    Object.entries(problem.constant).map(([objective, constant]) => [
      objective,
      constant + fixed[objective] + running(objective),
    ]),
  );
}

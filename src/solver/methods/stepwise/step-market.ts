// The merit orders of a step, and a candidate's best operation against them.

import { largestMagnitude } from "../../../basics/arrays.js";
import { remember } from "../../../basics/memo.js";
import { extent, isSteady, sum } from "../../../basics/numbers.js";
import type { Candidate, StepCosts, StepProblem } from "../../problem/stepwise.js";
import { type Costs, compareCosts, MeritOrder } from "./merit-order.js";

export type StepObjectives = readonly (readonly (readonly [objective: string, weight: number])[])[];

/** Sums over a pool's offers cancel, so costs closer than this share of a step's scale are ties. */
const TIE = 1e-11;

/** So many markets are kept for later steps. */
const MOST_KEPT = 2000;

/** Each step's market. Steps with the same prices and limits share one, whatever their demands. */
export function marketsOf(problem: StepProblem, aims: StepObjectives): (step: number) => StepMarket {
  const { pools, candidates } = problem;
  const reach = 1 + extent([0, ...candidates.flatMap(({ segments }) => segments.map(({ to }) => sum(to)))]).max;
  const demands = pools.map(({ demand }) => largestMagnitude(demand));
  const offers = pools.flatMap((pool) => pool.offers);
  const priced = [...offers, ...candidates.flatMap(({ ports }) => ports)];
  const series = [
    ...priced.flatMap(({ costs }) =>
      aims.flat().flatMap(([objective]) => (costs[objective] ? [costs[objective]] : [])),
    ),
    ...offers.flatMap(({ max, draws }) => (draws ? [max, draws.amount] : [max])),
  ].filter((values) => !isSteady(values));
  const kept = new Map<number, StepMarket>();
  return (step) => {
    let key = 0;
    for (let at = 0; at < series.length; at++) key += Math.min(series[at][step], 1e9) * Math.SQRT2 * (at + Math.PI);
    const known = kept.get(key);
    if (known && series.every((values) => values[step] === values[known.step])) return known;
    const market = new StepMarket(problem, aims, step, reach, demands);
    if (kept.size < MOST_KEPT) kept.set(key, market);
    return market;
  };
}

/** All that is the same for every candidate in one step. */
export class StepMarket {
  /** Of each bottomless pool: its cheapest source, and that source's costs. */
  readonly cheapest: readonly ({ offer: number; costs: Costs } | undefined)[];
  readonly orders: readonly (MeritOrder | undefined)[];
  private readonly supply: Float64Array;
  readonly tolerances: Costs;
  private readonly portCosts = new Map<Candidate["ports"], Costs[]>();

  constructor(
    private readonly problem: StepProblem,
    private readonly aims: StepObjectives,
    readonly step: number,
    reach: number,
    demands: readonly number[],
  ) {
    const { pools } = problem;
    this.cheapest = pools.map(({ bottomless, offers }) => {
      const priced = bottomless ? offers.map(({ costs }, offer) => ({ offer, costs: this.costsOf(costs) })) : [];
      return priced.sort((a, b) => compareCosts(a.costs, b.costs))[0];
    });
    const scales = aims.map(() => 0);
    this.orders = pools.map((pool, index) => {
      if (pool.bottomless) return undefined;
      const unit = pool.offers.map(({ costs, draws }) =>
        this.costsOf(costs).map(
          (cost, k) => cost + (draws ? draws.amount[step] * (this.cheapest[draws.pool]?.costs[k] ?? 0) : 0),
        ),
      );
      for (const costs of unit) for (const [k, cost] of costs.entries()) scales[k] += Math.abs(cost) * reach;
      return new MeritOrder(pool, step, unit, aims.length, reach + demands[index]);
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
  operate({ ports, segments }: Candidate, step: number): { costs: number[]; amounts: readonly number[] | undefined } {
    const { orders, supply, tolerances } = this;
    const { pools } = this.problem;
    const own = remember(this.portCosts, ports, () => ports.map(({ costs }) => this.costsOf(costs)));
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
      for (const share of this.kinks(ports, from, to, step))
        consider(from.map((amount, port) => amount + share * (to[port] - amount)));
    }
    return { costs: tolerances.map((_, k) => (k === 0 ? least : cost(best, k))), amounts: best };
  }

  private kinks(ports: Candidate["ports"], from: readonly number[], to: readonly number[], step: number): number[] {
    const shares: number[] = [];
    for (let pool = 0; pool < this.orders.length; pool++) {
      let atFoot = 0;
      let atTop = 0;
      for (let port = 0; port < ports.length; port++) {
        if (ports[port].pool !== pool) continue;
        atFoot += ports[port].sign * from[port];
        atTop += ports[port].sign * to[port];
      }
      for (const { edges } of this.orders[pool]?.ladders ?? [])
        for (const edge of edges) {
          const share = (this.problem.pools[pool].demand[step] - atFoot - edge) / (atTop - atFoot);
          if (share > 0 && share < 1) shares.push(share);
        }
    }
    return shares;
  }
}

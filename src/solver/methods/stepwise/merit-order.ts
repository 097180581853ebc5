import { combinations } from "../../../basics/numbers.js";
import type { Pool } from "../../problem/stepwise.js";

/** One cost for each objective, in the order in which they are minimised. */
export type Costs = readonly number[];

/** Differences of rounding size, or within the `tolerances`, are ties. */
export function compareCosts(a: Costs, b: Costs, tolerances: Costs = []): number {
  for (let k = 0; k < a.length; k++)
    if (Math.abs(a[k] - b[k]) > 1e-11 * (Math.abs(a[k]) + Math.abs(b[k])) + (tolerances[k] ?? 0)) return a[k] - b[k];
  return 0;
}

export class Unbounded extends Error {}

/** From all sinks full and all sources off, the cheapest order in which to raise the net supply. */
interface SupplyCurve {
  readonly offers: readonly number[];
  /** The net supply at the foot of each rung, and at the top of the last. */
  readonly edges: readonly number[];
  /** By objective: the cost at each edge, and the slope of each rung. */
  readonly costs: readonly (readonly number[])[];
  readonly slopes: readonly (readonly number[])[];
}

const ROUNDING = 1e-9;

/** The least cost of any net supply to one pool in one step. There is a ladder for each way to settle its either-or rules. */
export class MeritOrder {
  readonly ladders: readonly SupplyCurve[];

  /** `unit` holds each offer's costs per unit. `reach` is more than the pool can ever be asked for. */
  constructor(
    private readonly pool: Pool,
    step: number,
    unit: readonly Costs[],
    objectives: number,
    reach: number,
  ) {
    const { offers } = pool;
    const slopes = offers.map(({ sign }, index) => unit[index].map((cost) => sign * cost));
    // Of equal slopes a sink gives way first, so that nothing is made only to be thrown away.
    const order = offers
      .map((_, index) => index)
      .sort((a, b) => compareCosts(slopes[a], slopes[b]) || offers[a].sign - offers[b].sign);
    const tempting = offers.flatMap(({ excludes }, sink) =>
      excludes !== undefined && order.indexOf(excludes) < order.indexOf(sink) ? [[sink, excludes]] : [],
    );
    const plenty = offers.reduce((total, { max }) => total + (max[step] < Infinity ? max[step] : 0), reach);

    this.ladders = combinations(tempting).map((off) => {
      const open = order.filter((index) => !off.includes(index));
      const endless = (sign: number) => (index: number) =>
        offers[index].sign === sign && offers[index].max[step] === Infinity;
      const source = open.findIndex(endless(1));
      if (source >= 0 && source < open.findLastIndex(endless(-1))) throw new Unbounded();
      const lengths = open.map((index) => Math.min(offers[index].max[step], plenty));
      const climb = (slope: (index: number) => number) => {
        const heights = [
          open.reduce((foot, index, rung) => foot - (offers[index].sign < 0 ? lengths[rung] * slope(index) : 0), 0),
        ];
        for (const [rung, index] of open.entries()) heights.push(heights[rung] + lengths[rung] * slope(index));
        return heights;
      };
      const byObjective = <T>(make: (k: number) => T) => Array.from({ length: objectives }, (_, k) => make(k));
      return {
        offers: open,
        edges: climb(() => 1),
        costs: byObjective((k) => climb((index) => slopes[index][k])),
        slopes: byObjective((k) => open.map((index) => slopes[index][k])),
      };
    });
  }

  /** Objective `k` of the best way to supply this much; Infinity if there is none. */
  cost(supply: number, k: number): number {
    return costOn(this.ladders.length === 1 ? this.ladders[0] : this.bestLadder(supply), supply, k);
  }

  /** How much each offer gives or takes. */
  amounts(supply: number): number[] {
    const { offers, edges } = this.bestLadder(supply);
    const amounts = this.pool.offers.map(() => 0);
    for (const [rung, index] of offers.entries()) {
      const reached = Math.min(edges[rung + 1], Math.max(edges[rung], supply));
      const amount = this.pool.offers[index].sign > 0 ? reached - edges[rung] : edges[rung + 1] - reached;
      amounts[index] = amount < ROUNDING ? 0 : amount;
    }
    return amounts;
  }

  private bestLadder(supply: number): SupplyCurve {
    const all = (ladder: SupplyCurve) => ladder.costs.map((_, k) => costOn(ladder, supply, k));
    const reachable = this.ladders.filter((ladder) => costOn(ladder, supply, 0) < Infinity);
    return reachable.reduce(
      (best, ladder) => (compareCosts(all(ladder), all(best)) < 0 ? ladder : best),
      reachable[0] ?? this.ladders[0],
    );
  }
}

function costOn({ edges, costs, slopes }: SupplyCurve, supply: number, k: number): number {
  const rungs = edges.length - 1;
  if (supply < edges[0] - ROUNDING || supply > edges[rungs] + ROUNDING) return Infinity;
  if (rungs === 0) return 0;
  let rung = 0;
  while (rung < rungs - 1 && supply > edges[rung + 1]) rung++;
  return costs[k][rung] + (supply - edges[rung]) * slopes[k][rung];
}

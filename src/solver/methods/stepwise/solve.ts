import { range, sum } from "../../../basics/numbers.js";
import { sortedEntries } from "../../../basics/tree.js";
import type { Request, Solution } from "../../job.js";
import { dot } from "../../problem/problem.js";
import { type StepProblem, unpack } from "../../problem/stepwise.js";
import { compareCosts, Unbounded } from "./merit-order.js";
import { marketsOf, type StepMarket } from "./step-market.js";

/** The exact optimum, by trying each candidate in each step. It takes no limits, since a limit links the steps. */
export function solveStepwise(problem: StepProblem, { minimise }: Request): Solution {
  const aims = minimise.map((weights) => sortedEntries(weights));
  const marketAt = marketsOf(problem, aims);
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
        const { costs } = market.operate(candidate, step);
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
    const { amounts } = market.operate(candidate, step);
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

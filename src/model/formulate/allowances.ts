// excess ≥ given − hours × size in each year, and Σ_years (given − excess) ≤ total hours × size.

import { sum } from "../../basics/numbers.js";
import { type Sum, scaled } from "../../solver/problem/problem.js";
import { amountOf } from "../system/amounts.js";
import type { Allowance } from "../system/charges.js";
import { worthOf } from "../system/weighting.js";
import type { Equations } from "./equations.js";

export function chargeExcess(equations: Equations, allowance: Allowance): void {
  const { problem, system } = equations;
  const { asset, flows, spans, total, prices, weights } = allowance;
  const [size, variable] = [equations.size(asset), (): Sum => [[problem.variable(), 1]]];
  const within: Sum[] = [];
  for (const { year, steps, hours, most } of spans) {
    // It is counted as a mean power, so that it is of one size with the flows.
    const length = sum(hours) || 1;
    let given: Sum = steps.flatMap((step, at) => scaled(equations.power(flows, step), hours[at] / length));
    if (total < Infinity) {
      const terms = given;
      given = variable();
      problem.atLeast(given, terms);
    }
    const worths = weights?.map((weight, own) => weight * amountOf(prices[year], own)) ?? [prices[year].level];
    for (const worth of worths.filter((own) => own > 0)) {
      const excess = variable();
      equations.addTo("cost", excess, length * worth * worthOf(system, allowance, year));
      if (most < Infinity) problem.atMost(given, [...excess, ...scaled(size, most / length)]);
      if (total === Infinity) continue;
      problem.atMost(excess, given);
      within.push(scaled([...given, ...scaled(excess, -1)], length / total));
    }
  }
  if (within.length > 0) problem.atMost(within.flat(), size);
}

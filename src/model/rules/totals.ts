import { constant } from "../../solver/problem.js";
import type { Equations } from "../equations.js";
import type { System } from "../system.js";

/** Over several years, cost is a present value with each year's amount at its end. Impacts are never discounted. */
export function discountFactor({ scenario }: Pick<System, "scenario">, metric: string, year: number): number {
  const { years, discount_rate: rate = 0 } = scenario.value.finance ?? {};
  return metric === "cost" && years !== undefined ? (1 + rate) ** -(year + 1) : 1;
}

/** Cost and every impact, by one mechanism: the sum of their charges. */
export function addUpMetrics(equations: Equations): void {
  const { problem, steps, system } = equations;
  for (const { metric, per, rate } of system.running) {
    const amount = "flow" in per ? equations.flows.get(per.flow) : equations.commitments.get(per.startOf)?.starts;
    for (const step of steps) {
      const count = step.weight * ("flow" in per ? step.hours : 1);
      problem.addTo(metric, amount?.(step) ?? [], rate[step.index] * count * discountFactor(system, metric, step.year));
    }
  }
  for (const { metric, per, yearly } of system.standing) {
    const measure = per ? equations.sizings[per.asset.id][per.measure] : constant(1);
    for (const [year, amount] of yearly.entries()) {
      problem.addTo(metric, measure, amount * system.timeline.yearShare * discountFactor(system, metric, year));
    }
  }
}

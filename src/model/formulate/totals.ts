// metric = Σ_years d × (Σ_steps w × (Δt × rate × flow + rate × starts) + share of a year × Σ yearly amounts)

import { range } from "../../basics/numbers.js";
import { constant } from "../../solver/problem/problem.js";
import type { RunningCharge } from "../system/charges.js";
import { worthOf } from "../system/weighting.js";
import type { BySteps, Equations } from "./equations.js";
import { termsOfBasis } from "./sizing.js";

function amountPer({ flows, auxiliary, commitments }: Equations, per: RunningCharge["per"]): BySteps | undefined {
  if ("flow" in per) return flows.get(per.flow);
  if ("auxiliary" in per) return auxiliary.get(per.auxiliary);
  return "startOf" in per ? commitments.get(per.startOf)?.starts : commitments.get(per.runningOf)?.running;
}

/** Cost and every impact, by one mechanism: the sum of their charges. */
export function addUpMetrics(equations: Equations): void {
  const { steps, system } = equations;
  for (const charge of system.running) {
    const { metric, per, rate } = charge;
    const worth = range(system.timeline.years).map((year) => worthOf(system, charge, year));
    const amount = amountPer(equations, per);
    for (const step of steps) {
      const count = step.weight * ("startOf" in per ? 1 : step.hours);
      equations.addTo(metric, amount?.(step) ?? [], rate[step.index] * count * worth[step.year]);
    }
  }
  for (const charge of system.standing) {
    const { metric, per, yearly } = charge;
    const measure = per ? termsOfBasis(equations, per) : constant(1);
    for (const [year, amount] of yearly.entries()) {
      equations.addTo(metric, measure, amount * system.timeline.yearShare * worthOf(system, charge, year));
    }
  }
}

/** Leaving demand unmet must never be the way to move less energy. */
const UNMET_WEIGHT = 1000;

/** A kWh of room in a store, for an hour. */
const ROOM_WEIGHT = 0.001;

/** The energy that is bought, converted, stored, sent or dumped. The least of it settles the ties that are left. */
export function addUpThroughput(equations: Equations): void {
  const { problem, steps, system } = equations;
  const weights = new Map(system.flows.map((flow) => [flow, Number(flow.direction === "in")]));
  for (const { buy, sell } of system.markets) {
    if (buy) weights.set(buy.flow, 1);
    if (sell) weights.set(sell.flow, 0);
  }
  for (const { flow, unmet } of system.demands) {
    weights.set(flow, 0);
    if (unmet) weights.set(unmet, UNMET_WEIGHT);
  }
  for (const [flow, weight] of weights) {
    const power = weight > 0 && equations.flows.get(flow);
    if (power) for (const step of steps) problem.addThroughput(power(step), weight * step.weight * step.hours);
  }
}

/** Where it costs nothing, a store is kept full against an outage. */
export function preferFullStores(equations: Equations): void {
  const { problem, steps, system, levels } = equations;
  for (const { asset, level } of system.stores.filter((store) => !store.asset.unlimited)) {
    const after = levels.get(asset)?.after;
    if (!after) continue;
    for (const step of steps) {
      const weight = ROOM_WEIGHT * step.weight * step.hours;
      problem.addThroughput(equations.size(asset), level.max * weight);
      problem.addThroughput(after(step), -weight);
    }
  }
}

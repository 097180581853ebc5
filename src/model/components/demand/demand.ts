import { sum } from "../../../basics/numbers.js";
import type { DemandSpec } from "../../../scenario/schema/components.js";
import { constant } from "../../../solver/problem/problem.js";
import { yearlyEnergy } from "../../accounts/accounts.js";
import type { Equations } from "../../rules/equations.js";
import { type Flow, LOSS_OF_SUPPLY } from "../../system/system.js";
import type { Parts } from "../../system/system-builder.js";

export interface Demand {
  readonly flow: Flow;
  readonly load: Float64Array;
  /** What it goes without, where that is allowed. It enters the balance as a supply. */
  readonly unmet?: Flow;
}

export function describeDemand(parts: Parts, name: string, spec: DemandSpec): Demand[] {
  const path = ["demands", name];
  const carrier = parts.carrier(spec.carrier, [...path, "carrier"]);
  const load = parts.values(spec.load, [...path, "load"]);
  return parts.owners(path, spec.sites, [carrier]).map((owner) => ({
    flow: parts.flow(owner, carrier, "in"),
    load,
    unmet: parts.mayFallShort ? parts.flow(owner, carrier, "out", "unmet") : undefined,
  }));
}

/** Loss of supply is a metric like any other: each unmet kWh counts as its share of all that is demanded. */
export function chargeShortfalls(parts: Parts, demands: readonly Demand[]): void {
  const demanded = sum(
    demands.flatMap(({ load }) =>
      yearlyEnergy(
        parts.timeline,
        load.map((kw) => Math.max(0, kw)),
      ),
    ),
  );
  for (const { unmet } of demands)
    if (unmet) parts.chargePerKwh(unmet, LOSS_OF_SUPPLY, "unmet", 1 / (demanded || 1), []);
}

export function demandEquations(equations: Equations, { flow, load, unmet }: Demand): void {
  if (unmet)
    equations.freeFlow(
      unmet,
      load.map((kw) => Math.max(0, kw)),
    );
  equations.flows.set(flow, (step) => constant(load[step.index]));
}

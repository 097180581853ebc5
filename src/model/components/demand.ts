import type { DemandSpec } from "../../scenario/schema/components.js";
import { constant } from "../../solver/problem.js";
import type { Equations } from "../equations.js";
import type { Parts } from "../parts.js";
import type { Flow } from "../system.js";

export interface Demand {
  readonly flow: Flow;
  readonly load: Float64Array;
}

export function describeDemand(parts: Parts, name: string, spec: DemandSpec): Demand[] {
  const path = ["demands", name];
  const carrier = parts.carrier(spec.carrier, [...path, "carrier"]);
  const load = parts.values(spec.load, [...path, "load"]);
  return parts.owners(path, spec.sites, [carrier]).map((owner) => ({ flow: parts.flow(owner, carrier, "in"), load }));
}

export function demandEquations(equations: Equations, { flow, load }: Demand): void {
  equations.flows.set(flow, (step) => constant(load[step.index]));
}

// renewable_share = Σ w Δt (renewable − (sold + dumped − bought − converted)⁺) / Σ w Δt load
//
// Renewable energy serves the site first, so only what other sources cannot account for is taken to have left it.

import { scaled } from "../../solver/problem/problem.js";
import { RENEWABLE_SHARE } from "../system/charges.js";
import type { Flow } from "../system/flows.js";
import type { Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import type { BySteps, Equations } from "./equations.js";
import { demandedIn } from "./shortfall.js";

/** For each node with renewables: their flows, what leaves the site, and the other sources. Stores are no source. */
function sharesOf({ nodes, renewables, markets, stores }: System) {
  return nodes.flatMap(({ supply, use, dump }) => {
    const green = renewables.map(({ flow }) => flow).filter((flow) => supply.includes(flow));
    const leaving = use.filter((flow) => flow === dump || markets.some(({ sell }) => sell?.flow === flow));
    const isSource = (flow: Flow) => flow.mode !== "unmet" && !stores.some(({ discharge }) => discharge.flow === flow);
    return green.length > 0
      ? [{ green, leaving, others: supply.filter((flow) => !green.includes(flow) && isSource(flow)) }]
      : [];
  });
}

export function addUpRenewables(equations: Equations): void {
  const { problem, steps, system } = equations;
  const demanded = demandedIn(system.timeline, system.demands) || 1;
  for (const { green, leaving, others } of sharesOf(system)) {
    const lost: BySteps = leaving.length > 0 ? equations.variables() : () => [];
    for (const step of steps) {
      if (leaving.length > 0)
        problem.atLeast([...lost(step), ...equations.power(others, step)], equations.power(leaving, step));
      equations.addTo(
        RENEWABLE_SHARE,
        [...equations.power(green, step), ...scaled(lost(step), -1)],
        (step.weight * step.hours) / demanded,
      );
    }
  }
}

export function renewableShareOf(system: System, { flows }: Plan): number {
  let used = 0;
  for (const { green, leaving, others } of sharesOf(system)) {
    for (const { index, weight, hours } of system.timeline.steps) {
      const power = (some: readonly Flow[]) => some.reduce((total, { id }) => total + flows[id][index], 0);
      used += weight * hours * (power(green) - Math.max(0, power(leaving) - power(others)));
    }
  }
  return used / (demandedIn(system.timeline, system.demands) || 1);
}

// What any group of takers sells or charges ≤ what their sources give together.

import type { Route } from "../system/rules.js";
import type { Equations } from "./equations.js";

export function followRoute(equations: Equations, { lesser, greater }: Route): void {
  // Of flows that are netted afterwards, only the difference need keep the limit.
  const offset = equations.netted.flatMap(([flow, opposite]) => (lesser.includes(flow) ? [opposite] : []));
  for (const step of equations.steps)
    equations.problem.atMost(equations.power(lesser, step), equations.power([...greater, ...offset], step));
}

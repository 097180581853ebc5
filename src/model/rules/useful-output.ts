// P ≤ bought × what its takers can use. No solution breaks it, but it tightens the relaxation.

import { sum } from "../../basics/numbers.js";
import { type Sum, scaled } from "../../solver/problem/problem.js";
import type { Asset } from "../system/flows.js";
import { takersAt } from "./balance.js";
import type { Equations } from "./equations.js";

/**
 * Converters give nothing unless `bought` is at least 1, and never more than the demands and other uses take. Saying
 * both in one row changes no solution, but stops the relaxation from serving a small site with a sliver of a unit.
 */
export function tieOutputToPurchase(equations: Equations, assets: readonly Asset[], bought: Sum): void {
  const { problem, steps, system } = equations;
  const converters = system.converters.filter(({ asset, committed }) => assets.includes(asset) && !committed);
  const outputs = converters.flatMap(({ asset, modes }) =>
    modes.flatMap(({ outputs, rated }) => outputs.map((output) => ({ asset, rated, ...output }))),
  );
  for (const node of system.nodes) {
    const own = outputs.filter(({ flow }) => node.supply.includes(flow));
    if (own.length === 0) continue;
    const { loadIn, otherUses } = takersAt(system, node);
    for (const step of steps) {
      const load = loadIn(step);
      const capacity = sum(
        own.map(
          ({ asset, efficiency, rated }) =>
            (asset.max * (assets.length > 1 ? asset.most : 1) * efficiency[step.index]) / rated.efficiency[step.index],
        ),
      );
      if (load >= 0 && load < capacity)
        problem.atMost(
          equations.power(
            own.map(({ flow }) => flow),
            step,
          ),
          [...scaled(bought, load), ...equations.power(otherUses, step)],
        );
    }
  }
}

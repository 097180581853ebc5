// Rows that no solution breaks, but that stop fractions of units from following a load as no integer ones can. Where units
// of size c could together give λ more than the load (a flow cover: Padberg, Van Roy and Wolsey, 1985):
//
//     Σ P + Σ (c − λ)⁺ × (n − u) ≤ load + other uses

import { sum } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import { constant, type Sum, scaled } from "../../solver/problem/problem.js";
import type { Converter } from "../system/components.js";
import type { Node } from "../system/rules.js";
import { takersAt } from "./balance.js";
import type { Equations } from "./equations.js";

/** Each pair of so many gets a cover of its own. */
const MOST_PAIRED = 4;

/** `mostOf` gives the most units that there can be of a converter. */
export function coverLoads(
  equations: Equations,
  node: Node,
  converters: readonly Converter[],
  mostOf: (of: Converter) => number,
): void {
  const { problem, steps, system, commitments } = equations;
  const engines = converters.filter(
    ({ committed, modes }) => committed && modes.length === 1 && node.supply.includes(modes[0].rated.flow),
  );
  const { demands, loadIn, otherUses } = takersAt(system, node);
  if (engines.length === 0 || demands.length === 0 || node.dump) return;

  const pairs =
    engines.length <= MOST_PAIRED
      ? engines.flatMap((one, index) => engines.slice(index + 1).map((other) => [one, other]))
      : [];
  const groups = [...engines.map((one) => [one]), ...pairs, ...(engines.length > 2 ? [engines] : [])];
  const running = ({ asset }: Converter, step: Step): Sum => commitments.get(asset)?.running(step) ?? [];

  for (const step of steps) {
    const load = loadIn(step);
    const sizeOf = ({ asset, availability }: Converter) => asset.max * availability[step.index];
    const isShutOut = (engine: Converter) =>
      otherUses.length === 0 && load < engine.minLoad * engine.asset.min * (1 - 1e-6);
    for (const engine of engines.filter(isShutOut)) problem.atMost(running(engine, step), []);
    for (const group of load >= 0 ? groups.filter((some) => !some.some(isShutOut)) : []) {
      // Alone, a model's cover is the fewest units that pass the load. The row holds for any more of them too.
      const counts = group.map((each) =>
        group.length > 1 ? mostOf(each) : Math.min(mostOf(each), Math.floor(load / sizeOf(each)) + 1),
      );
      const excess = sum(group.map((each, index) => counts[index] * sizeOf(each))) - load;
      if (!(excess > 0) || group.every((each) => sizeOf(each) <= excess)) continue;
      const left = group.flatMap(
        (each, index): Sum => [
          ...equations.power([each.modes[0].rated.flow], step),
          ...scaled(
            [...constant(counts[index]), ...scaled(running(each, step), -1)],
            Math.max(0, sizeOf(each) - excess),
          ),
        ],
      );
      problem.atMost(left, [...constant(load), ...equations.power(otherUses, step)]);
    }
  }
}

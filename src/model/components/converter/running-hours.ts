// In each year, Σ w Δt u ≤ n × max_running_hours, where u is the number of units that run.

import { range } from "../../../basics/numbers.js";
import { hoursByYear } from "../../../days/billing.js";
import { constant, type Sum, scaled, type Term } from "../../../solver/problem/problem.js";
import type { Equations, Variables } from "../../formulate/equations.js";
import { largestSize } from "../../formulate/sizing.js";
import type { Converter } from "../../system/components.js";
import type { Asset } from "../../system/flows.js";

/** Where running units are not counted, one runs for any output, and one more for each unit's size that it passes. */
export function limitRunningHours(equations: Equations, converter: Converter, output?: Variables): void {
  const { problem, system } = equations;
  const { asset, maxRunningHours } = converter;

  const running = equations.commitments.get(asset)?.running;
  const signs = running || !output ? [] : [output, ...outputBeyondUnits(equations, converter, output)];

  for (const { share, hours } of hoursByYear(system.timeline)) {
    const hoursEach = maxRunningHours * share;
    const allowed = scaled(equations.sizings[asset.id].units, hoursEach);
    const overTheYear = (amount: Variables | typeof running) =>
      hours.flatMap(([step, counted]) => scaled(amount?.(step) ?? [], counted));
    if (running) problem.lazilyAtMost(overTheYear(running), allowed);
    else problem.cardinalityAtMost(signs.flatMap(overTheYear) as Term[], allowed);
    // This follows from the rule, but bounds it far better than its binaries do.
    if (signs.length > 1) problem.lazilyAtMost(overTheYear(output), scaled(equations.size(asset), hoursEach));
  }
}

/** For k from 1 up, the output that k units cannot give. */
function outputBeyondUnits(equations: Equations, { asset, availability }: Converter, output: Variables): Variables[] {
  if (asset.most <= 1) return [];
  const largest = largestSize(equations, asset, "since its units' running hours are limited") / asset.most;
  const each = sizeOfOneUnit(equations, asset, largest);
  return range(asset.most - 1).map((fewer) => {
    const beyond = equations.variables({ max: largest * (asset.most - fewer - 1) });
    for (const step of equations.steps)
      equations.problem.atMost(output(step), [
        ...beyond(step),
        ...scaled(each, (fewer + 1) * availability[step.index]),
      ]);
    return beyond;
  });
}

/** At most size / n, as k × it ≤ size for every k that n reaches. */
function sizeOfOneUnit({ problem, sizings }: Equations, asset: Asset, largest: number): Sum {
  const { size, units } = sizings[asset.id];
  const each: Sum = [[problem.variable({ max: largest }), 1]];
  const certain = Math.max(1, asset.fewest);
  problem.atMost(scaled(each, certain), size);
  for (let count = certain + 1; count <= asset.most; count++) {
    const reached: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
    problem.atMost(units, [...constant(count - 1), ...scaled(reached, asset.most - count + 1)]);
    const room = (count - 1) * largest;
    problem.atMost(scaled(each, count), [...size, ...constant(room), ...scaled(reached, -room)]);
  }
  return each;
}

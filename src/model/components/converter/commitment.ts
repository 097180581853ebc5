// starts − stops = u − u before; starts within min_up ≤ u; stops within min_down ≤ n − u.

import { type Step, stepBefore } from "../../../days/timeline.js";
import { constant, type Sum, scaled } from "../../../solver/problem/problem.js";
import type { BySteps, Equations } from "../../formulate/equations.js";
import { largestSize } from "../../formulate/sizing.js";
import type { Converter } from "../../system/components.js";
import { hasFixedUnitSize } from "../../system/flows.js";

/** This step, and those before it that began less than `hours` before it began. */
export function recentSteps(step: Step, hours: number, wraps: boolean): Step[] {
  const recent = [step];
  let elapsed = 0;
  for (let earlier = stepBefore(step, wraps); earlier && earlier !== step; earlier = stepBefore(earlier, wraps)) {
    elapsed += earlier.hours;
    if (elapsed >= hours - 1e-9) break;
    recent.push(earlier);
  }
  return recent;
}

/** Counts the running units, their starts and their stops, and gives the size that is running. */
export function commit(equations: Equations, converter: Converter): { running: BySteps; size: BySteps } {
  const { problem, steps, system } = equations;
  const { asset, minUp, minDown } = converter;
  const { units } = equations.sizings[asset.id];
  const wraps = system.timeline.typical;
  const running = equations.variables(({ index }) => ({
    max: converter.down?.[index] ? 0 : asset.most,
    integer: true,
  }));
  const countsStarts =
    minUp > 0 || minDown > 0 || system.running.some(({ per }) => "startOf" in per && per.startOf === asset);
  const starts: BySteps = countsStarts ? equations.variables({ max: asset.most, count: true }) : () => [];
  equations.commitments.set(asset, { running, starts, switches: [running] });

  const runningBefore = (step: Step): Sum => {
    const before = stepBefore(step, wraps);
    return before ? running(before) : converter.wasRunning ? units : [];
  };
  const stops: BySteps = (step) => [...starts(step), ...runningBefore(step), ...scaled(running(step), -1)];

  for (const step of steps) {
    if (asset.fewest < asset.most) problem.atMost(running(step), units);
    if (countsStarts) problem.atLeast(stops(step), []);
    // Units that started lately still run, and those that stopped lately still rest.
    if (minUp > 0) problem.atMost(recentSteps(step, minUp, wraps).flatMap(starts), running(step));
    if (minDown > 0) problem.atMost([...recentSteps(step, minDown, wraps).flatMap(stops), ...running(step)], units);
  }
  return {
    running,
    size: hasFixedUnitSize(asset)
      ? (step) => scaled(running(step), asset.max)
      : sizeIfRunning(equations, converter, running),
  };
}

/** size × on, for a single unit whose size is chosen. */
function sizeIfRunning(equations: Equations, { asset }: Converter, on: BySteps): BySteps {
  const { problem, steps } = equations;
  const largest = largestSize(equations, asset, "since it has on/off rules");
  const size = equations.size(asset);
  const product = equations.variables({ max: largest });
  for (const step of steps) {
    problem.atMost(product(step), size);
    problem.atMost(product(step), scaled(on(step), largest));
    problem.atLeast(product(step), [...size, ...constant(-largest), ...scaled(on(step), largest)]);
  }
  return product;
}

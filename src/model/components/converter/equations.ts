// output = efficiency × input, and min_load × S ≤ P ≤ availability × S.

import type { Step } from "../../../days/timeline.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { Equations, Variables } from "../../formulate/equations.js";
import { withinSize } from "../../formulate/sizing.js";
import type { Converter } from "../../system/components.js";
import { commit } from "./commitment.js";
import { followCurve } from "./part-load.js";
import { limitRamps } from "./ramp.js";
import { limitRunningHours } from "./running-hours.js";

export function converterEquations(equations: Equations, converter: Converter): void {
  const { problem, steps } = equations;
  const { asset, availability, minLoad } = converter;
  const committed = converter.committed ? commit(equations, converter) : undefined;
  const runningSize = committed?.size ?? (() => equations.size(asset));
  equations.runningSizes.set(asset, runningSize);
  if (converter.curve && committed) followCurve(equations, asset, converter.curve, committed);
  const load = converter.curve ? undefined : proportionalOutput(equations, converter);
  const output = load ?? ((step: Step) => equations.power([converter.modes[0].rated.flow], step));

  // What runs gives between its minimum load and its available size.
  for (const step of steps) {
    if (converter.committed) problem.atMost(output(step), scaled(runningSize(step), availability[step.index]));
    else withinSize(equations, asset, output(step), availability[step.index]);
    if (minLoad > 0) problem.atLeast(output(step), scaled(runningSize(step), minLoad));
  }

  if (converter.maxRamp < Infinity) limitRamps(equations, converter, output, runningSize);
  if (converter.maxRunningHours < Infinity) limitRunningHours(equations, converter, load);
}

/** Each mode's flows are fixed multiples of its rated output. Gives the rated output of all modes together. */
function proportionalOutput(equations: Equations, { modes, oneModeAtATime }: Converter): Variables {
  const loads = modes.map(({ input, outputs, rated }) => {
    const load = equations.variables();
    equations.flows.set(input, (step) => scaled(load(step), 1 / rated.efficiency[step.index]));
    for (const { flow, efficiency } of outputs) {
      equations.flows.set(flow, (step) => scaled(load(step), efficiency[step.index] / rated.efficiency[step.index]));
    }
    return load;
  });
  if (loads.length === 1) return loads[0];
  const total = equations.variables();
  for (const step of equations.steps) {
    equations.problem.equal(
      total(step),
      loads.flatMap((load) => load(step)),
    );
    if (oneModeAtATime) equations.problem.exclusive(loads.map((load) => load.column(step)));
  }
  return total;
}

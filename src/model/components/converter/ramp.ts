// |P − P before| ≤ max_ramp × size × Δt, and a unit that starts or stops may reach its minimum load.

import { type Step, stepBefore } from "../../../days/timeline.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { BySteps, Equations } from "../../formulate/equations.js";
import type { Converter } from "../../system/components.js";

/**
 * How far output may move between two steps, as shares of size: `change` of all that is installed, over the time
 * between the steps' middles; and `jump` more for a unit that starts or stops, to reach its minimum load.
 */
export function rampAllowance(
  { maxRamp, minLoad }: Converter,
  before: Step,
  step: Step,
): { change: number; jump: number } {
  const change = (maxRamp * (before.hours + step.hours)) / 2;
  return { change, jump: Math.max(0, minLoad - change) };
}

export function limitRamps(equations: Equations, converter: Converter, output: BySteps, runningSize: BySteps): void {
  const { problem, steps, system } = equations;
  for (const step of steps) {
    const before = stepBefore(step, system.timeline.typical);
    if (!before || before === step) continue;
    const { change, jump } = rampAllowance(converter, before, step);
    if (change >= 1) continue;
    for (const [from, to] of [
      [before, step],
      [step, before],
    ]) {
      const started = [...runningSize(to), ...scaled(runningSize(from), -1)];
      problem.lazilyAtMost(output(to), [
        ...output(from),
        ...scaled(equations.size(converter.asset), change),
        ...scaled(started, jump),
      ]);
    }
  }
}

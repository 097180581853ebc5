// The charging sessions of a lane, on the modelled steps.

import type { Step, Timeline } from "../../days/timeline.js";
import type { Lane } from "./components.js";

export interface Stay {
  readonly arrival: Step;
  readonly need: number;
  /** Those in which it can charge. */
  readonly steps: readonly Step[];
}

/** The auxiliary power of a lane. */
export const laneName = (index: number): string => `lane ${index}`;

export function staysIn({ periods }: Timeline, { need, max }: Lane): Stay[] {
  const stays: (Stay & { steps: Step[] })[] = [];
  for (const { steps } of periods) {
    const first = steps.findIndex(({ index }) => need[index] > 0);
    for (let offset = 0; first >= 0 && offset < steps.length; offset++) {
      const step = steps[(first + offset) % steps.length];
      if (need[step.index] > 0) stays.push({ arrival: step, need: need[step.index], steps: [] });
      if (max[step.index] > 0) stays[stays.length - 1].steps.push(step);
    }
  }
  return stays;
}

import type { SimulateSettings } from "../pipeline/settings/simulating.js";
import type { Stage } from "../pipeline/stage.js";
import { designsIn } from "../pipeline/stages/shared/designs.js";
import type { Finding } from "../pipeline/stages/shared/findings.js";
import { resultOf, solvingFiles } from "../pipeline/stages/shared/result.js";
import {
  baselineToCompare,
  checkRule,
  ruleOf,
  simulatedPoint,
  systemToSimulate,
} from "../pipeline/stages/shared/simulating.js";
import { setupOf } from "../pipeline/stages/shared/solving.js";
import { statedSizes } from "../study/rules/simulation.js";

export const simulate: Stage<SimulateSettings> = {
  takes: ["build", "optimise", "choose", "search"],

  writes: solvingFiles(),

  check: checkRule,

  async run(step, running) {
    const [input] = running.inputs;
    const { follow, dispatch = true } = step.settings;
    const simulateVariant = async (variant: string): Promise<Finding> => {
      const baseline = await baselineToCompare(running, variant);
      const designs = input.step.do === "build" ? [[1, undefined] as const] : [...designsIn(input.tables, variant)];
      const points = designs.map(([number, design]) => {
        const system = systemToSimulate(running, variant, design);
        return simulatedPoint(system, ruleOf(step.settings), {
          number,
          status: "simulated",
          sizes: statedSizes(system, "fixed"),
          baseline,
          dispatch,
          indices: setupOf(running).indices?.[variant],
        });
      });
      return {
        variant,
        points,
        requests: points.map(({ number }) => ({ point: number, settings: [["follow", follow]] })),
      };
    };
    return resultOf(running, await Promise.all(step.variants.map(simulateVariant)), input.value);
  },
};

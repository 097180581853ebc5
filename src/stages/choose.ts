import { sum } from "../basics/numbers.js";
import { listOf } from "../basics/tree.js";
import type { ChooseSettings, ParetoSettings } from "../pipeline/settings/solving.js";
import type { Stage, Step } from "../pipeline/stage.js";
import { solvingFiles } from "../pipeline/stages/shared/result.js";
import { inquireOfVariants, setupOf } from "../pipeline/stages/shared/solving.js";
import { faultAt, requireName } from "../scenario/scenario.js";
import type { Question } from "../study/question.js";

const objectivesOf = ({ inputs }: Step) => (inputs[0].settings as ParetoSettings).objectives;

export const choose: Stage<ChooseSettings> = {
  takes: ["pareto"],

  writes: solvingFiles("payoff"),

  check(step) {
    const {
      settings: { method, importance },
      source,
      path,
    } = step;
    if (method === "knee" && importance)
      throw faultAt(
        source,
        [...path, "importance"],
        "plays no part in finding the knee. Remove it, or use method: membership.",
      );
    if (method === "knee" && objectivesOf(step).length > 2)
      throw faultAt(source, [...path, "method"], "can be knee only for two objectives. Use membership or topsis.");
    for (const [index, factors] of listOf(importance).entries()) {
      const at = Array.isArray(importance) ? [...path, "importance", index] : [...path, "importance"];
      for (const name of Object.keys(factors))
        requireName(source, [...at, name], name, "objective", objectivesOf(step));
      if (sum(Object.values(factors)) === 0) throw faultAt(source, at, "needs a factor above 0.");
    }
  },

  /** Asks the front's question again, which the cache answers, and picks from the answer. */
  async run(step, running) {
    const equal = Object.fromEntries(objectivesOf(step).map((objective) => [objective, 1]));
    const { method = "membership", importance = equal, dispatch = true } = step.settings;
    const { goal, options } = setupOf(running).question as Question;
    const question = { goal: { ...goal, choice: { method, importance: listOf(importance) } }, options };
    return inquireOfVariants(step, running, question, dispatch);
  },
};

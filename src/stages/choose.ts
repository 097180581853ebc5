import { sum } from "../basics/numbers.js";
import { listOf } from "../basics/tree.js";
import { answer, setupOf } from "../pipeline/solving-result.js";
import type { Stage, StageKind } from "../pipeline/stage.js";
import { faultAt, requireName } from "../scenario/scenario.js";
import type { Question } from "../study/questions/question.js";
import { solvingFiles } from "../tables/solving-tables.js";
import type { ChooseSettings } from "./choose.keys.js";
import type { ParetoSettings } from "./pareto.keys.js";

const objectivesOf = ({ inputs }: Stage) => (inputs[0].settings as ParetoSettings).objectives;

export const choose: StageKind<ChooseSettings> = {
  takes: ["pareto"],

  writes: solvingFiles("payoff"),

  check(stage) {
    const {
      settings: { method, importance },
      source,
      path,
    } = stage;
    if (method === "knee" && importance)
      throw faultAt(
        source,
        [...path, "importance"],
        "plays no part in finding the knee. Remove it, or use method: membership.",
      );
    if (method === "knee" && objectivesOf(stage).length > 2)
      throw faultAt(source, [...path, "method"], "can be knee only for two objectives. Use membership or topsis.");
    for (const [index, factors] of listOf(importance).entries()) {
      const at = Array.isArray(importance) ? [...path, "importance", index] : [...path, "importance"];
      for (const name of Object.keys(factors))
        requireName(source, [...at, name], name, "objective", objectivesOf(stage));
      if (sum(Object.values(factors)) === 0) throw faultAt(source, at, "needs a factor above 0.");
    }
  },

  /** Asks the front's question again, which the cache answers, and picks from the answer. */
  async run(stage, context) {
    const equal = Object.fromEntries(objectivesOf(stage).map((objective) => [objective, 1]));
    const { method = "membership", importance = equal, dispatch = true } = stage.settings;
    const { goal, options } = setupOf(context).question as Question;
    const question = { goal: { ...goal, choice: { method, importance: listOf(importance) } }, options };
    return answer(stage, context, question, dispatch);
  },
};

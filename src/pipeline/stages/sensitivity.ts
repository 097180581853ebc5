import { sum } from "../../config/numbers.js";
import { sortedEntries } from "../../config/tree.js";
import { faultAt } from "../../scenario/scenario.js";
import { withChanges } from "../../scenario/vary.js";
import { listAmounts, type Varied, variations } from "../../study/variation.js";
import { resultOf } from "../findings.js";
import type { SensitivitySettings } from "../settings/solving.js";
import { checkMetrics, MOST_REQUESTS } from "../solving.js";
import type { Stage, Step } from "../stage.js";
import { checkRepeatable, questionToRepeat, sweep } from "../sweep.js";

function variedBy({ settings, source, path }: Step<SensitivitySettings>): Varied[] {
  return sortedEntries(settings.vary).map(([dotted, { times, values }]) => {
    const at = [...path, "vary", dotted];
    const amounts = times ?? values;
    if (!amounts || (times && values)) throw faultAt(source, at, 'needs either "times" or "values".');
    return { path: dotted, by: times ? "times" : "values", amounts: listAmounts(amounts), origin: () => source.at(at) };
  });
}

export const sensitivity: Stage<SensitivitySettings> = {
  takes: ["build", "optimise", "pareto", "choose"],

  check(step, surroundings) {
    checkMetrics(step, surroundings);
    const varied = variedBy(step);
    checkRepeatable(step, varied);
    const counts = varied.map(({ amounts }) => amounts.length);
    const total = step.settings.combine === "grid" ? counts.reduce((a, b) => a * b) : sum(counts);
    if (total > MOST_REQUESTS)
      throw faultAt(
        step.source,
        step.path,
        `asks for ${total} cases, and the limit is ${MOST_REQUESTS}. Use fewer values, or combine: one_at_a_time.`,
      );
    for (const variant of step.variants) {
      for (const changes of variations(varied, "one_at_a_time"))
        withChanges(surroundings.family.resolve(variant), changes);
    }
  },

  async run(step, running) {
    const { combine = "one_at_a_time", design, dispatch = false } = step.settings;
    const question = questionToRepeat(step, running);
    const cases = variations(variedBy(step), combine);
    const findings = await Promise.all(
      step.variants.map((variant) => sweep(running, { variant, question, cases, keep: design === "kept", dispatch })),
    );
    return resultOf(running, findings, undefined);
  },
};

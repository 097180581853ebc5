import { sum } from "../basics/numbers.js";
import { setupOf, solvingResult } from "../pipeline/solving-result.js";
import type { Stage, StageKind } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import type { VariantPoints } from "../study/points.js";
import { joinPoints } from "../study/points.js";
import { checkMetrics, MOST_REQUESTS } from "../study/solve-settings.js";
import { checkVaried, sweepWarnings, variedBy, vetCases } from "../study/sweep/checks.js";
import { sweep } from "../study/sweep/sensitivity.js";
import { listAmounts, variations } from "../study/sweep/variation.js";
import { rowsOfVariant } from "../tables/point-rows.js";
import { solvingFiles } from "../tables/solving-tables.js";
import { swingTable } from "../tables/swings.js";
import type { SensitivitySettings } from "./sensitivity.keys.js";

function casesOf(stage: Stage<SensitivitySettings>) {
  const varied = variedBy(stage, listAmounts);
  return { varied, cases: variations(varied, stage.settings.combine ?? "one_at_a_time") };
}

export const sensitivity: StageKind<SensitivitySettings> = {
  takes: ["build", "optimise", "pareto", "choose"],
  writes: solvingFiles("swings", "payoff"),
  check(stage, study) {
    const { settings, inputs, source, path } = stage;
    checkMetrics(stage, study);
    if (settings.objective !== undefined && inputs[0].do !== "build")
      throw faultAt(
        source,
        [...path, "objective"],
        `is not needed: this stage repeats what "${inputs[0].name}" asks. Remove it, or take the input from a build stage.`,
      );
    const varied = variedBy(stage, listAmounts);
    const counts = varied.map(({ amounts }) => amounts.length);
    const total = settings.combine === "grid" ? counts.reduce((a, b) => a * b) : sum(counts);
    if (total > MOST_REQUESTS)
      throw faultAt(
        source,
        path,
        `asks for ${total} cases, and the limit is ${MOST_REQUESTS}. Use fewer values, or combine: one_at_a_time.`,
      );
    checkVaried(stage, study, varied, settings.design === "kept");
  },
  vet(stage, study) {
    const { varied, cases } = casesOf(stage);
    vetCases(stage, study, varied, cases);
  },

  async run(stage, context) {
    const { variants, settings } = stage;
    const { varied, cases } = casesOf(stage);
    const repetition = { setup: setupOf(context), settings, keep: settings.design === "kept" };
    const reduce = (found: VariantPoints) => rowsOfVariant(found, { dispatch: settings.dispatch });
    const swept = await Promise.all(variants.map((variant) => sweep(context, variant, repetition, cases, reduce)));
    const found = variants.map((variant, index) =>
      joinPoints(
        variant,
        swept[index].flatMap((design) => design.cases),
      ),
    );
    const result = solvingResult(context, found, undefined, sweepWarnings(context, variants, repetition, varied));
    const sweeps = variants.flatMap((variant, index) => swept[index].map((design) => [variant, design] as const));
    return { ...result, tables: { ...result.tables, swings: swingTable(sweeps, cases) } };
  },
};

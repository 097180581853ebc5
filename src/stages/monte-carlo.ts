import { setupOf, solvingResult } from "../pipeline/solving-result.js";
import type { Stage, StageKind } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import { checkMetrics } from "../study/questions/solve-settings.js";
import { checkVaried, sweepWarnings, variedBy, vetCases } from "../study/questions/sweep/checks.js";
import { changesIn, runDraws } from "../study/questions/sweep/monte-carlo.js";
import type { Distribution } from "../study/questions/sweep/sampling.js";
import { latinDraws } from "../study/questions/sweep/sampling.js";
import type { VariedInput } from "../study/questions/sweep/variation.js";
import { rowsOfVariant } from "../tables/point-rows.js";
import { riskSummary, riskTables } from "../tables/risk-tables.js";
import { solvingFiles } from "../tables/solving-tables.js";
import type { MonteCarloSettings } from "./monte-carlo.keys.js";

function drawnBy(stage: Stage<MonteCarloSettings>): VariedInput[] {
  const { draws = 200, seed = 1 } = stage.settings;
  return variedBy(stage, (distribution: Distribution, dotted) => {
    const { min = 0, max = 0, likeliest = min } = "min" in distribution ? distribution : {};
    if (min > likeliest || likeliest > max)
      throw faultAt(stage.source, [...stage.path, "vary", dotted], "needs min, likeliest and max in rising order.");
    return latinDraws(distribution, draws, seed, dotted);
  });
}

export const monteCarlo: StageKind<MonteCarloSettings> = {
  takes: ["optimise", "pareto", "choose"],
  writes: solvingFiles("samples", "draws", "risk"),
  check(stage, study) {
    checkMetrics(stage, study);
    checkVaried(stage, study, drawnBy(stage), true);
  },
  vet(stage, study) {
    const varied = drawnBy(stage);
    vetCases(
      stage,
      study,
      varied,
      varied[0].amounts.map((_, draw) => changesIn(varied, draw)),
    );
  },

  async run(stage, context) {
    const [setup, varied] = [setupOf(context), drawnBy(stage)];
    const drawn = await Promise.all(stage.variants.map((variant) => runDraws(context, setup, variant, stage, varied)));
    const found = drawn.map((each) => rowsOfVariant(each.found, {}));
    const result = solvingResult(
      context,
      found,
      undefined,
      sweepWarnings(context, stage.variants, { setup, settings: stage.settings, keep: true }, varied),
    );
    const risks = drawn.flatMap((each) => each.risks);
    return { ...result, tables: { ...result.tables, ...riskTables(risks, varied) }, summary: riskSummary(risks) };
  },
};

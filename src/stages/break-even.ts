import { tidy } from "../basics/numbers.js";
import { setupOf, solvingResult } from "../pipeline/solving-result.js";
import type { Stage, StageKind } from "../pipeline/stage.js";
import { componentNames, faultAt, requireName } from "../scenario/scenario.js";
import { joinPoints } from "../study/questions/points.js";
import { checkMetrics } from "../study/questions/solve-settings.js";
import { findBreakEvens, vetBreakEven } from "../study/questions/sweep/break-even.js";
import { checkVaried, sweepWarnings, variedBy, vetCases } from "../study/questions/sweep/checks.js";
import { breakEvenTable } from "../tables/break-even-table.js";
import { rowsOfVariant } from "../tables/point-rows.js";
import { solvingFiles } from "../tables/solving-tables.js";
import type { BreakEvenSettings } from "./break-even.keys.js";

const inputsOf = (stage: Stage<BreakEvenSettings>) =>
  variedBy(stage, ({ from, to }: { from: number; to: number }) => [from, to]);

export const breakEven: StageKind<BreakEvenSettings> = {
  takes: ["optimise", "choose"],
  writes: solvingFiles("break_even"),
  check(stage, study) {
    const { settings, variants, source, path } = stage;
    checkMetrics(stage, study);
    checkVaried(stage, study, inputsOf(stage), settings.component === undefined);
    for (const variant of variants) {
      const known = componentNames(study.scenarios.resolve(variant).value);
      if (settings.component !== undefined)
        requireName(source, [...path, "component"], settings.component, "component", known);
      else if (study.scenarios.baselineOf(variant) === undefined)
        throw faultAt(
          source,
          path,
          'needs a "baseline" in the scenario, to tell what pays. Add one, or name a "component".',
        );
    }
  },
  vet(stage, study) {
    vetBreakEven(stage, study);
    // The search goes on to values between any two, which an integer cannot take.
    const between = inputsOf(stage).map(({ amounts: [from, to], ...input }) => [
      { ...input, amount: tidy(from + (to - from) / Math.PI) },
    ]);
    vetCases(stage, study, inputsOf(stage), between);
  },

  async run(stage, context) {
    const { variants, settings } = stage;
    const [setup, inputs] = [setupOf(context), inputsOf(stage)];
    const located = await Promise.all(
      variants.map((variant) => findBreakEvens(context, setup, variant, stage, inputs)),
    );
    const found = variants.map((variant, index) =>
      rowsOfVariant(
        joinPoints(
          variant,
          located[index].flatMap(({ sides }) => sides),
        ),
        {},
      ),
    );
    const result = solvingResult(
      context,
      found,
      undefined,
      sweepWarnings(context, variants, { setup, settings, keep: !settings.component }, inputs),
    );
    const all = variants.flatMap((variant, index) => located[index].map((each) => [variant, each] as const));
    return {
      ...result,
      tables: { ...result.tables, break_even: breakEvenTable(all, settings.component) },
      summary: all.map(([variant, { note }]) => (variants.length > 1 ? `${variant}: ${note}` : note)),
    };
  },
};

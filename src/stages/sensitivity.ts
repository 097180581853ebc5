import pMap from "p-map";
import { sum } from "../basics/numbers.js";
import type { SensitivitySettings } from "../pipeline/settings/solving.js";
import type { Stage } from "../pipeline/stage.js";
import { joinFindings } from "../pipeline/stages/shared/findings.js";
import { resultOf, solvingFiles } from "../pipeline/stages/shared/result.js";
import { checkMetrics, MOST_REQUESTS } from "../pipeline/stages/shared/solving.js";
import { questionToRepeat, type Repeat, repeat, repeatables, withDesign } from "../pipeline/stages/shared/sweep.js";
import { checkVaried, idleInputs, variedBy, vetCases } from "../pipeline/stages/shared/varying.js";
import { faultAt } from "../scenario/scenario.js";
import { listAmounts, variations } from "../study/sweep/variation.js";
import { SWING_COLUMNS, swingRows } from "../tables/swings.js";
import type { Cell } from "../tables/table.js";

/** The metrics of a repeat that gave exactly one point. */
const soleMetrics = ({ finding: { points } }: Repeat) => (points.length === 1 && points[0].rows.metrics) || [];

export const sensitivity: Stage<SensitivitySettings> = {
  takes: ["build", "optimise", "pareto", "choose"],
  check(step, surroundings) {
    const { settings, inputs, source, path } = step;
    checkMetrics(step, surroundings);
    if (settings.objective !== undefined && inputs[0].do !== "build") {
      throw faultAt(
        source,
        [...path, "objective"],
        `is not needed: this stage repeats what "${inputs[0].name}" asks. Remove it, or take the input from a build stage.`,
      );
    }
    const varied = variedBy(step, listAmounts);
    const counts = varied.map(({ amounts }) => amounts.length);
    const total = settings.combine === "grid" ? counts.reduce((a, b) => a * b) : sum(counts);
    if (total > MOST_REQUESTS)
      throw faultAt(
        source,
        path,
        `asks for ${total} cases, and the limit is ${MOST_REQUESTS}. Use fewer values, or combine: one_at_a_time.`,
      );
    checkVaried(step, surroundings, varied, settings.design === "kept");
  },
  vet(step, surroundings) {
    const varied = variedBy(step, listAmounts);
    vetCases(step, surroundings, varied, variations(varied, step.settings.combine ?? "one_at_a_time"));
  },
  writes: solvingFiles("swings", "payoff"),
  async run(step, running) {
    const { combine = "one_at_a_time", design, dispatch = false } = step.settings;
    const question = questionToRepeat(step, running);
    const cases = variations(variedBy(step, listAmounts), combine);

    const sweep = async (variant: string) => {
      const { series, solves } = await repeatables(running, { variant, question, keep: design === "kept" });
      running.expect(cases.length * solves);
      const [parts, swings]: [Repeat[][], Cell[][][]] = [[], []];
      for (const each of series) {
        const repeats = await pMap(cases, (changes) => repeat(running, each, changes, dispatch), {
          concurrency: running.width,
        });
        parts.push(repeats.map((own) => withDesign(each, series, own)));
        if (cases[0].length > 1) continue;
        const changed = repeats.map((own, index) => ({ ...cases[index][0], metrics: soleMetrics(own) }));
        const rows = swingRows(soleMetrics(await repeat(running, each, [], false)), changed);
        swings.push(rows.map((row) => [variant, each.design ?? null, ...row]));
      }
      return { finding: joinFindings(variant, parts.flat()), swings: swings.flat() };
    };
    const swept = await Promise.all(step.variants.map(sweep));
    const result = resultOf(
      running,
      swept.map(({ finding }) => finding),
      undefined,
      idleInputs(step, running, variedBy(step, listAmounts), design === "kept"),
    );
    const swings = { columns: ["variant", "design", ...SWING_COLUMNS], rows: swept.flatMap((each) => each.swings) };
    return { ...result, tables: { ...result.tables, swings } };
  },
};

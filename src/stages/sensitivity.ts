import { InputError } from "../basics/errors.js";
import { sum } from "../basics/numbers.js";
import type { DaySettings } from "../days/keys.js";
import { loadsOf } from "../days/loads.js";
import { pickDays } from "../days/pick-days.js";
import type { SheetOptions } from "../files/sheet.js";
import { setupOf, solvingResult } from "../pipeline/solving-result.js";
import type { Result, Stage, StageContext, StageKind } from "../pipeline/stage.js";
import { stagesBefore } from "../pipeline/stage.js";
import { faultAt, fileAt } from "../scenario/scenario.js";
import { sizingIn } from "../scenario/vary.js";
import type { Study } from "../study/context.js";
import type { VariantPoints } from "../study/questions/points.js";
import { joinPoints } from "../study/questions/points.js";
import { checkMetrics, MOST_REQUESTS } from "../study/questions/solve-settings.js";
import type { CaseRow } from "../study/questions/sweep/case-table.js";
import { caseRowsOf, openFilesOf } from "../study/questions/sweep/case-table.js";
import { checkVaried, sweepWarnings, variedBy, vetCases } from "../study/questions/sweep/checks.js";
import { sweep } from "../study/questions/sweep/sensitivity.js";
import { sweepRows } from "../study/questions/sweep/table-sweep.js";
import { listAmounts, variations } from "../study/questions/sweep/variation.js";
import { rowsOfVariant } from "../tables/point-rows.js";
import { solvingFiles } from "../tables/solving-tables.js";
import { swingTable } from "../tables/swings.js";
import type { SensitivitySettings } from "./sensitivity.keys.js";

function casesOf(stage: Stage<SensitivitySettings>) {
  const varied = variedBy(stage, listAmounts);
  return { varied, cases: variations(varied, stage.settings.combine ?? "one_at_a_time") };
}

function rowsOfCases(
  { settings: { cases }, source, path, variants }: Stage<SensitivitySettings>,
  { scenarios, data }: Study,
): CaseRow[] {
  const { file, place } = fileAt(source, [...path, "cases", ...(typeof cases === "string" ? [] : ["file"])]);
  const opening = typeof cases === "object" ? cases : { decimal: undefined };
  return caseRowsOf(
    data.files.open(file, place).sheet(opening as SheetOptions),
    variants.map((variant) => scenarios.written(variant)),
    opening.decimal,
  );
}

function checkCases(stage: Stage<SensitivitySettings>, study: Study): void {
  const { settings, source, path } = stage;
  if (!settings.cases === !settings.vary) throw faultAt(source, path, 'needs either "vary" or "cases".');
  if (!settings.cases) return;
  if (settings.combine) throw faultAt(source, [...path, "combine"], 'is for "vary". Remove it.');
  const fixesDesign = ({ path: dotted }: { path: string }) =>
    sizingIn(dotted.split(".")) || dotted.includes(".catalogue");
  const sizing = rowsOfCases(stage, study).find(({ values }) => values.some(fixesDesign));
  if (sizing && settings.design === "kept")
    throw new InputError(
      sizing.place,
      "This case sets a size or a catalogue, but the stage keeps the design. Remove that column, or use design: chosen.",
    );
}

async function runCases(stage: Stage<SensitivitySettings>, context: StageContext): Promise<Result> {
  const { variants, settings } = stage;
  const cluster = stagesBefore(stage).find((each) => each.do === "cluster") as Stage<DaySettings> | undefined;
  const pick = ({ scenarios, data }: Study, variant: string) =>
    cluster && pickDays(cluster, data.dataset(scenarios.resolve(variant)), loadsOf(scenarios.resolve(variant))).days;
  const [rows, repetition] = [
    rowsOfCases(stage, context),
    { setup: setupOf(context), settings, keep: settings.design === "kept" },
  ];
  const reduce = (found: VariantPoints) => rowsOfVariant(found, { dispatch: settings.dispatch });
  const found = await Promise.all(
    variants.map(async (variant) =>
      joinPoints(variant, await sweepRows(context, variant, repetition, rows, pick, reduce)),
    ),
  );
  const result = solvingResult(
    context,
    found,
    undefined,
    sweepWarnings(
      context,
      variants,
      repetition,
      [],
      [...new Set(rows.flatMap(({ values }) => values.map(({ path }) => path)))],
    ),
  );
  return { ...result, tables: { ...result.tables, swings: swingTable([], []) } };
}

export const sensitivity: StageKind<SensitivitySettings> = {
  takes: ["build", "optimise", "pareto", "choose"],
  writes: solvingFiles("swings", "payoff"),
  check(stage, study) {
    const { settings, inputs, source, path } = stage;
    checkMetrics(stage, study);
    checkCases(stage, study);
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
    if (stage.settings.cases) openFilesOf(rowsOfCases(stage, study), study.data);
  },

  async run(stage, context) {
    if (stage.settings.cases) return runCases(stage, context);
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

// What every stage that gives points takes from its input, and hands on.

import { NoSolutionError } from "../basics/errors.js";
import type { VariantPoints } from "../study/questions/points.js";
import type { Question } from "../study/questions/question.js";
import type { Setup } from "../study/questions/setup.js";
import { askVariants } from "../study/questions/variants.js";
import { cashFlowWorkbook } from "../tables/cash-flow-workbook.js";
import { unpacked } from "../tables/packed.js";
import type { PointRows } from "../tables/point-rows.js";
import { rowsOfVariant } from "../tables/point-rows.js";
import { distinctWarnings, solvingTables } from "../tables/solving-tables.js";
import { summarise } from "../tables/summary.js";
import type { Result, Stage, StageContext } from "./stage.js";

export const setupOf = ({ inputs }: StageContext): Setup => inputs[0].value as Setup;

/** A solving stage's result. It fails only if it found no solution at all. */
export function solvingResult<Value>(
  { inputs }: StageContext,
  found: readonly VariantPoints<PointRows>[],
  value: Value,
  remarks: readonly string[] = [],
): Result<Value> {
  const points = found.flatMap((own) => own.points);
  if (!points.some(({ rows }) => rows.metrics))
    throw new NoSolutionError(points[0]?.warnings[0] ?? "There is no solution.");
  const tables = solvingTables(found, [...new Set([...inputs[0].caveats, ...remarks])]);
  const detailsByVariant = Object.fromEntries(
    found.map(({ variant, points }) => [variant, points.find(({ details }) => details)?.details]),
  );
  return {
    value,
    tables,
    files: cashFlowWorkbook(found),
    detailsByVariant,
    summary: summarise(unpacked(tables)),
    warnings: [...remarks, ...distinctWarnings(found)],
  };
}

/** The result of a stage whose points are few enough to hold all at once. */
export function resultOfPoints<Value>(
  context: StageContext,
  found: readonly VariantPoints[],
  dispatch: boolean,
  value: Value,
): Result<Value> {
  const detail = { dispatch, details: true };
  return solvingResult(
    context,
    found.map((own) => rowsOfVariant(own, detail)),
    value,
  );
}

/** Asks one question of each of a stage's variants, and hands it on. */
export async function answer(
  { variants }: Stage,
  context: StageContext,
  question: Question,
  dispatch: boolean,
): Promise<Result<Setup>> {
  const { found, setup } = await askVariants(context, setupOf(context), variants, question);
  return resultOfPoints(context, found, dispatch, setup);
}

// From the middle of an optimal face to one of its vertices.

import { randomLcg } from "d3-random";
import type { Highs } from "highs";
import { clamp } from "../../../basics/numbers.js";
import type { Basis } from "../../job.js";
import { activitiesOf, type LinearProgram, reducedCostsOf } from "../../problem/linear.js";
import { presolve } from "../../problem/presolve.js";
import type { Rows } from "../../problem/problem.js";
import { basisOf, withModel } from "../highs-model.js";
import type { Optimum } from "./optimum.js";
import { interiorOptimum } from "./optimum.js";

/** An optimal basis, by crossover; nothing, if that fails. It takes only duals that are exactly zero off their bounds. */
export function basisAt(highs: Highs, program: LinearProgram, { values, duals }: Optimum): Basis | undefined {
  const { lower, upper, rows } = program;
  const [colDual, rowDual] = [reducedCostsOf(program, duals), duals.slice()];
  for (let column = 0; column < values.length; column++)
    if (values[column] !== (colDual[column] > 0 ? lower : upper)[column]) colDual[column] = 0;
  const [activities, rowUpper] = [activitiesOf(rows, values), rows.upper.slice()];
  for (let row = 0; row < rowDual.length; row++) {
    if (rows.lower[row] === rows.upper[row]) continue;
    const rounding = 1e-9 * (1 + Math.abs(activities[row]));
    if (rowUpper[row] - activities[row] > 100 * rounding) rowDual[row] = 0;
    // HiGHS counts a row as tight only if its slack comes out as zero or less.
    else rowUpper[row] = activities[row] - rounding;
  }
  return withScheduler(highs, () =>
    withModel(highs, { ...program, rows: { ...rows, upper: rowUpper } }, (model) =>
      model.raw.crossover({ colValue: values, colDual, rowDual }).status === 0 ? basisOf(model) : undefined,
    ),
  );
}

/** Crossover uses HiGHS's task scheduler, which only a run sets up, and which goes with any model that is disposed of. */
function withScheduler<T>(highs: Highs, use: () => T): T {
  const [none, one] = [new Float64Array(0), Float64Array.of(1)];
  const rows = { starts: new Int32Array(1), columns: new Int32Array(0), values: none, lower: none, upper: none };
  return withModel(highs, { lower: one, upper: one, costs: one, rows }, (model) => {
    model.raw.run();
    return use();
  });
}

const ROUNDING = 1e-6;

/** A cost from 1 to 2 for each column, with no pattern that could leave a tie. */
function genericCosts(count: number): Float64Array {
  const random = randomLcg(1);
  return new Float64Array(count).map(() => 1 + random());
}

/** The rows as this point keeps them. Its rounding would otherwise leave a tight face with no solution at all. */
function around(point: Float64Array, rows: Rows): Rows {
  const [activities, lower, upper] = [activitiesOf(rows, point), rows.lower.slice(), rows.upper.slice()];
  for (let row = 0; row < activities.length; row++) {
    const miss = activities[row] - clamp(activities[row], lower[row], upper[row]);
    if (Math.abs(miss) > ROUNDING) continue;
    lower[row] += miss;
    upper[row] += miss;
  }
  return { ...rows, lower, upper };
}

/** An optimal vertex of a face with this point, as the only optimum of costs that break every tie; nothing, on a stall. */
export function vertexOf(face: LinearProgram, point: Float64Array): Float64Array | undefined {
  const presolved = presolve({ ...face, rows: around(point, face.rows) });
  if (!presolved || presolved.columns.length === 0) return presolved?.lower;
  const found = interiorOptimum(presolved.program);
  if (!("face" in found)) return undefined;
  const vertex = interiorOptimum({
    ...found.face,
    rows: around(found.values, found.face.rows),
    costs: genericCosts(found.values.length),
  });
  return presolved.wholeValues(("face" in vertex ? vertex : found).values);
}

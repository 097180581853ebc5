// From the middle of an optimal face to one of its vertices, which is HiGHS's work.

import type { Highs } from "highs";
import { picked, placed } from "../../../basics/arrays.js";
import type { Basis } from "../../job.js";
import { activitiesOf, type LinearProgram, reducedCostsOf } from "../../problem/linear.js";
import { piecesOf } from "../../problem/pieces.js";
import { presolve } from "../../problem/presolve.js";
import { rowCount } from "../../problem/problem.js";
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

/** The simplex method is quick on this many rows, however they are linked. */
const FEW_ROWS = 6000;
const ROWS_OF_A_PIECE = 1500;

function simplexOptimum(highs: Highs, program: LinearProgram): Float64Array | undefined {
  return withModel(highs, program, (model) => {
    model.raw.run();
    return model.getModelStatus() === highs.constants.modelStatus.optimal ? model.getSolution().colValue : undefined;
  });
}

/** A vertex of each piece of the optimal face. All of it at once would take several times the time and the memory. */
function verticesOf(highs: Highs, { face, values }: Optimum): Float64Array | undefined {
  const presolved = presolve({ ...face, costs: new Float64Array(values.length) });
  if (!presolved) return undefined;
  const point = picked(values, presolved.columns);
  for (const { program, columns } of piecesOf(presolved.program, point, ROWS_OF_A_PIECE)) {
    const vertex = columns.length > 0 && simplexOptimum(highs, program);
    if (vertex) placed(point, columns, vertex);
  }
  return presolved.wholeValues(point);
}

/** An optimal vertex of a programme that presolve leaves little of; nothing, if HiGHS finds none. */
export function vertexOf(highs: Highs, whole: LinearProgram): Float64Array | undefined {
  const presolved = presolve(whole);
  if (!presolved || presolved.columns.length === 0) return presolved?.lower;
  const { program } = presolved;
  const found = rowCount(program.rows) > FEW_ROWS ? interiorOptimum(program) : undefined;
  const values = (found && "face" in found && verticesOf(highs, found)) || simplexOptimum(highs, program);
  return values && presolved.wholeValues(values);
}

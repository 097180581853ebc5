// Hands a linear programme to HiGHS.

import type { Highs, Model } from "highs";
import type { Basis } from "../job.js";
import type { LinearProgram } from "../problem/linear.js";
import { rowCount } from "../problem/problem.js";

const DEVEX = 1;

function modelOf(highs: Highs, { lower, upper, rows, costs }: LinearProgram): Model {
  const shape = { numCols: lower.length, numRows: rowCount(rows) };
  const model = highs.createModel();
  model.options.set({ output_flag: false, large_matrix_value: 1e30 });
  // Devex steps are cheaper than steepest-edge ones, whose weights must also be worked out anew for each basis.
  model.options.set("simplex_dual_edge_weight_strategy", DEVEX);
  model.passModel({
    ...shape,
    colCost: costs,
    colLower: lower,
    colUpper: upper,
    rowLower: rows.lower,
    rowUpper: rows.upper,
    matrix: { ...shape, format: "csr", starts: rows.starts, indices: rows.columns, values: rows.values },
  });
  return model;
}

/** A model for one use. */
export function withModel<T>(highs: Highs, program: LinearProgram, use: (model: Model) => T): T {
  const model = modelOf(highs, program);
  try {
    return use(model);
  } finally {
    model.dispose();
  }
}

export function basisOf(model: Model): Basis {
  const { colStatus, rowStatus } = model.getBasis();
  const statuses = new Uint8Array(colStatus.length + rowStatus.length);
  statuses.set(colStatus);
  statuses.set(rowStatus, colStatus.length);
  return { columnCount: colStatus.length, statuses };
}

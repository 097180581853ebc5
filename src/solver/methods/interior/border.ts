// What ties many steps together.

import { indicesWhere } from "../../../basics/arrays.js";
import { columnLengths, LONGEST_SPARSE } from "../../problem/linear.js";
import { integersOf, type Problem, rowCount } from "../../problem/problem.js";

/** The open columns that stand in many rows: sizes and peaks. */
export function borderOf({ rows, lower, upper }: Problem): Int32Array {
  const lengths = columnLengths(rows, lower.length);
  return indicesWhere(lower.length, (column) => lengths[column] > LONGEST_SPARSE && lower[column] < upper[column]);
}

/** The integers that decide on the border: those in it, and those that share a row with nothing else. */
export function designIntegersOf(problem: Problem): number[] {
  const { rows, integer } = problem;
  if (!integer.includes(1)) return [];
  const [isBorder, decides] = [new Uint8Array(integer.length), new Uint8Array(integer.length)];
  for (const column of borderOf(problem)) isBorder[column] = decides[column] = 1;
  for (let row = 0; row < rowCount(rows); row++) {
    let entry = rows.starts[row];
    while (entry < rows.starts[row + 1] && (isBorder[rows.columns[entry]] || integer[rows.columns[entry]])) entry++;
    if (entry < rows.starts[row + 1]) continue;
    const own = rows.columns.subarray(rows.starts[row], entry);
    if (own.some((column) => isBorder[column])) for (const column of own) decides[column] = 1;
  }
  return integersOf(problem).filter((column) => decides[column]);
}

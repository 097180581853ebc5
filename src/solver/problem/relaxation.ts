import { impliedUpperBounds } from "./bounds.js";
import { ProblemBuilder } from "./builder.js";
import { constant, exclusiveColumns, type Problem, rowCount, type Term, termsOf } from "./problem.js";

/** The problem with no integers and no either-or rules. A column counts as in use by its share of its bound. */
export function relaxationOf(problem: Problem): Problem {
  const { lazyRows, cardinalityRows } = problem;
  const upper = rowCount(cardinalityRows) > 0 ? impliedUpperBounds(problem) : problem.upper;
  const rows = new ProblemBuilder([]);
  for (let row = 0; row < rowCount(lazyRows); row++)
    rows.lazilyAtMost(termsOf(lazyRows, row), constant(lazyRows.upper[row]));
  for (let row = 0; row < rowCount(cardinalityRows); row++) {
    if (exclusiveColumns(cardinalityRows, row)) continue;
    const shares = termsOf(cardinalityRows, row).map(
      ([column, weight]): Term => (column < 0 ? [~column, weight / (upper[~column] || Infinity)] : [column, weight]),
    );
    rows.lazilyAtMost(shares, constant(cardinalityRows.upper[row]));
  }
  const relaxed = rows.finish();
  return {
    ...problem,
    upper,
    integer: new Uint8Array(upper.length),
    lazyRows: relaxed.lazyRows,
    cardinalityRows: relaxed.cardinalityRows,
  };
}

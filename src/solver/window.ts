import { ProblemBuilder } from "./builder.js";
import { IN_USE } from "./lazy.js";
import { constant, ONE, type Problem, type Rows, rowCount, type Sum, scaled, type Term, termsOf } from "./problem.js";

/**
 * The part of a problem from step `from` up to step `to`. Columns with a known value become constants, and rows that
 * reach beyond the window are left out. A lazy row caps a total, so it stays, with what lies beyond counted as zero.
 * `stepOf` is −1 for a column that belongs to no step, and `known` is NaN for one not yet decided.
 */
export function windowOf(
  problem: Problem,
  stepOf: Int32Array,
  known: Float64Array,
  from: number,
  to: number,
): { part: Problem; columns: Map<number, number> } {
  const builder = new ProblemBuilder(Object.keys(problem.objectives));
  const columns = new Map<number, number>();
  stepOf.forEach((step, column) => {
    if (column === ONE || !Number.isNaN(known[column]) || step >= to) return;
    const own = builder.variable({
      min: problem.lower[column],
      max: problem.upper[column],
      integer: problem.integer[column] === 1,
    });
    columns.set(column, own);
    for (const [name, costs] of Object.entries(problem.objectives)) builder.addTo(name, [[own, costs[column]]]);
  });

  const isBeyond = (column: number) => column !== ONE && Number.isNaN(known[column]) && !columns.has(column);
  const inWindow = (terms: Sum): Sum =>
    terms.flatMap(([column, value]): Term[] =>
      isBeyond(column)
        ? []
        : [columns.has(column) ? [columns.get(column) ?? ONE, value] : [ONE, value * known[column]]],
    );
  const touching = function* (rows: Rows) {
    for (let row = 0; row < rowCount(rows); row++) {
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        const column = rows.columns[entry] < 0 ? ~rows.columns[entry] : rows.columns[entry];
        if (stepOf[column] >= to || (stepOf[column] < from && stepOf[column] >= 0)) continue;
        yield { terms: termsOf(rows, row), lower: rows.lower[row], upper: rows.upper[row] };
        break;
      }
    }
  };

  for (const { terms, lower, upper } of touching(problem.rows)) {
    if (!terms.some(([column]) => isBeyond(column)))
      builder[lower === upper ? "equal" : "atMost"](inWindow(terms), constant(upper));
  }
  for (const { terms, upper } of touching(problem.lazyRows)) builder.lazilyAtMost(inWindow(terms), constant(upper));
  for (const { terms, upper } of touching(problem.usageRows)) {
    const flags = terms.filter(([column]) => column < 0).map(([column, weight]): Term => [~column, weight]);
    const spent = flags.reduce((total, [column, weight]) => total + (known[column] > IN_USE ? weight : 0), 0);
    const others = inWindow(terms.filter(([column]) => column >= 0));
    builder.usageAtMost(inWindow(flags.filter(([column]) => columns.has(column))), [
      ...constant(upper - spent),
      ...scaled(others, -1),
    ]);
  }
  for (let pair = 0; pair < problem.spares.length; pair += 2) {
    const [column, spare] = [columns.get(problem.spares[pair]), columns.get(problem.spares[pair + 1])];
    if (column !== undefined && spare !== undefined) builder.canSpare(column, spare);
  }
  return { part: builder.finish(), columns };
}

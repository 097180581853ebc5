// The part of a problem that lies within some steps.

import { extent, sum } from "../../basics/numbers.js";
import { ProblemBuilder } from "./builder.js";
import { constant, ONE, type Problem, type Rows, rowCount, type Sum, scaled, type Term, termsOf } from "./problem.js";
import { unitOf } from "./scaling.js";
import { IN_USE } from "./violations.js";

export interface WindowState {
  /** Each column's step; −1 for one that has none. */
  readonly stepOf: Int32Array;
  /** NaN for a column not yet decided. */
  readonly known: Float64Array;
  /** A solution of the whole problem's relaxation, which stands in for what lies beyond a window. Without one, zero does. */
  readonly guide?: Float64Array;
}

const columnOf = (entry: number) => (entry < 0 ? ~entry : entry);

/**
 * The part of a problem from step `from` up to step `to`, with some columns `held` within a range. Known columns become
 * constants. A row that reaches beyond the window is left out, unless it is about a total or a peak over a longer time.
 */
export function windowOf(
  problem: Problem,
  { stepOf, known, guide }: WindowState,
  from: number,
  to: number,
  held: ReadonlyMap<number, readonly [number, number]>,
): { part: Problem; columns: Map<number, number> } {
  const builder = new ProblemBuilder(Object.keys(problem.objectives), problem.magnitude);
  const likelyMax = new Map(problem.likelyMax);
  const inUse = IN_USE * unitOf(problem);
  const columns = new Map<number, number>();
  stepOf.forEach((step, column) => {
    if (column === ONE || !Number.isNaN(known[column]) || step >= to) return;
    const [floor, ceiling] = held.get(column) ?? [0, Infinity];
    const max = Math.min(problem.upper[column], Math.max(ceiling, problem.lower[column]));
    const own = builder.variable({
      min: Math.max(problem.lower[column], Math.min(max, floor)),
      max,
      integer: problem.integer[column] === 1,
      count: problem.counts[column] === 1,
      likelyMax: likelyMax.get(column),
    });
    builder.addThroughput([[own, problem.throughput[column]]]);
    columns.set(column, own);
    for (const [name, costs] of Object.entries(problem.objectives)) builder.addTo(name, [[own, costs[column]]]);
  });

  const isBeyond = ([entry]: Term) => Number.isNaN(known[columnOf(entry)]) && !columns.has(columnOf(entry));
  const inWindow = (terms: Sum): Sum =>
    terms.map(([column, value]) => {
      const own = columns.get(column);
      return own === undefined
        ? [ONE, value * (Number.isNaN(known[column]) ? (guide?.[column] ?? 0) : known[column])]
        : [own, value];
    });
  const touching = function* (rows: Rows) {
    for (let row = 0; row < rowCount(rows); row++) {
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        const step = stepOf[columnOf(rows.columns[entry])];
        if (step >= to || (step < from && step >= 0)) continue;
        yield { terms: termsOf(rows, row), lower: rows.lower[row], upper: rows.upper[row] };
        break;
      }
    }
  };

  /** What is left of a cap on a total, once the past is counted and the future has what the guide gives it. */
  const allowance = (terms: Sum, cap: number) => {
    const amount = (some: Sum, values?: Float64Array) =>
      sum(
        some.map(([entry, weight]) => {
          const value = values?.[columnOf(entry)] ?? 0;
          return (
            weight * (entry < 0 ? Number(value > inUse) : problem.integer[entry] ? Math.ceil(value - IN_USE) : value)
          );
        }),
      );
    const open = terms.filter(([entry]) => Number.isNaN(known[columnOf(entry)]));
    const left =
      cap -
      amount(
        terms.filter(([entry]) => !Number.isNaN(known[columnOf(entry)])),
        known,
      );
    const [wanted, later] = [amount(open, guide), amount(open.filter(isBeyond), guide)];
    return left - (later > 0 ? later * Math.min(1, left / wanted) : 0);
  };
  const ownTerms = (terms: Sum): Sum =>
    terms.flatMap(([entry, weight]): Term[] => {
      const own = columns.get(columnOf(entry));
      return own === undefined ? [] : [[entry < 0 ? ~own : own, weight]];
    });

  for (const { terms, lower, upper } of touching(problem.rows)) {
    const billed = terms.some(([column]) => stepOf[column] < 0 && columns.has(column));
    if (billed || !terms.some(isBeyond))
      builder[lower === upper ? "equal" : "atMost"](inWindow(terms), constant(upper));
  }
  for (const { terms, upper } of touching(problem.lazyRows)) {
    const { min, max } = extent(terms.map(([column]) => stepOf[column]));
    if (!terms.some(isBeyond)) builder.lazilyAtMost(inWindow(terms), constant(upper));
    else if (max - min > 1) builder.lazilyAtMost(ownTerms(terms), constant(allowance(terms, upper)));
  }
  for (const { terms, upper } of touching(problem.cardinalityRows)) {
    const own = ownTerms(terms);
    const flags = own.filter(([entry]) => entry < 0).map(([entry, weight]): Term => [~entry, weight]);
    builder.cardinalityAtMost(flags, [
      ...constant(allowance(terms, upper)),
      ...scaled(
        own.filter(([entry]) => entry >= 0),
        -1,
      ),
    ]);
  }
  for (let pair = 0; pair < problem.spares.length; pair += 2) {
    const [column, spare] = [columns.get(problem.spares[pair]), columns.get(problem.spares[pair + 1])];
    if (column !== undefined && spare !== undefined) builder.canSpare(column, spare);
  }
  return { part: builder.finish(), columns };
}

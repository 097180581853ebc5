// Cuts a long problem into slices of a few steps, which can be solved side by side.

import { ProblemBuilder } from "./builder.js";
import { columnLengths, LONGEST_SPARSE } from "./linear.js";
import { constant, evaluate, ONE, type Problem, type Rows, rowCount, type Sum, type Term, termsOf } from "./problem.js";

interface Cap {
  readonly terms: Sum;
  readonly max: number;
}

export interface SliceContext {
  /** What stands in for every column outside the slice, and for the least that a size or a peak may be. */
  readonly values: Float64Array;
  /** Whether a step's values keep every rule. Otherwise its counts are fractions, and rows that hold them are left out. */
  isSettled(step: number): boolean;
  /** Whether a step's integers are to be decided. If not, they stay as they are. */
  isOpen(step: number): boolean;
  /** Limits on totals, beside the problem's own. */
  readonly caps: readonly Cap[];
  /** Leaves out the caps, and the rows that lead on to later steps that are not settled, so that levels may end anywhere. */
  readonly loose?: boolean;
}

export interface Slice {
  readonly part: Problem;
  /** The part's column for each of the problem's. */
  readonly columns: ReadonlyMap<number, number>;
}

const columnOf = (entry: number) => (entry < 0 ? ~entry : entry);

function listsBy(count: number, items: number, keysOf: (item: number, add: (key: number) => void) => void): number[][] {
  const lists = Array.from({ length: count }, (): number[] => []);
  for (let item = 0; item < items; item++)
    keysOf(item, (key) => {
      if (key >= 0 && lists[key].at(-1) !== item) lists[key].push(item);
    });
  return lists;
}

export class Slicer {
  /** By step. */
  readonly columnsAt: readonly (readonly number[])[];
  private readonly rowsAt: readonly (readonly (readonly number[])[])[];
  private readonly lengths: Int32Array;

  /** `stepOf` is −1 for a column that belongs to no step. */
  constructor(
    private readonly problem: Problem,
    private readonly stepOf: Int32Array,
    steps: number,
  ) {
    this.columnsAt = listsBy(steps, stepOf.length, (column, add) => add(stepOf[column]));
    this.rowsAt = [problem.rows, problem.lazyRows, problem.cardinalityRows].map((rows) =>
      listsBy(steps, rowCount(rows), (row, add) => {
        for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
          add(stepOf[columnOf(rows.columns[entry])]);
      }),
    );
    this.lengths = columnLengths(problem.rows, stepOf.length);
  }

  /** The steps from `from` up to `to`, with these costs in turn. They are named by their index. */
  slice(from: number, to: number, costs: readonly Float64Array[], around: SliceContext): Slice {
    const { problem, stepOf } = this;
    const { values } = around;
    const builder = new ProblemBuilder(Object.keys(costs), problem.magnitude);
    const columns = new Map<number, number>();
    const add = (column: number, min: number, max: number) => {
      const own = builder.variable({
        min,
        max,
        integer: problem.integer[column] === 1 && min < max,
        count: problem.counts[column] === 1,
      });
      builder.addThroughput([[own, problem.throughput[column]]]);
      // What a size or a peak costs anyway would only hide the slice's own gap.
      const paid = stepOf[column] < 0 ? min : 0;
      for (const [name, cost] of costs.entries())
        builder.addTo(
          String(name),
          [
            [own, 1],
            [ONE, -paid],
          ],
          cost[column],
        );
      columns.set(column, own);
    };
    for (let step = from; step < to; step++) {
      for (const column of this.columnsAt[step]) {
        const [whole, stays] = [Math.round(values[column]), problem.integer[column] === 1 && !around.isOpen(step)];
        add(column, stays ? whole : problem.lower[column], stays ? whole : problem.upper[column]);
      }
    }
    /** A size or a peak may grow at its price, and an amount that only a bill holds may be anything. */
    const placeOf = (column: number) => {
      const isAmount = stepOf[column] < 0 && !problem.integer[column] && !problem.counts[column];
      const isPriced = costs.some((own) => own[column] !== 0);
      if (isAmount && (isPriced || around.loose) && !columns.has(column))
        add(
          column,
          isPriced && this.lengths[column] > 2 ? values[column] : problem.lower[column],
          problem.upper[column],
        );
      return columns.get(column);
    };
    const inSlice = (terms: Sum): Sum =>
      terms.map(([column, value]): Term => {
        const own = placeOf(column);
        return own === undefined ? [ONE, value * values[column]] : [own, value];
      });
    const isUnsettled = (column: number) =>
      stepOf[column] >= 0 && !columns.has(column) && !around.isSettled(stepOf[column]);
    const touching = function* (rows: Rows, byStep: readonly (readonly number[])[]) {
      for (const row of new Set(byStep.slice(from, to).flat())) yield { row, terms: termsOf(rows, row) };
    };

    for (const { row, terms } of touching(problem.rows, this.rowsAt[0])) {
      const unsettled = terms.length > LONGEST_SPARSE ? [] : terms.filter(([column]) => isUnsettled(column));
      if (unsettled.some(([column]) => problem.counts[column] || (around.loose && stepOf[column] >= to))) continue;
      builder[problem.rows.lower[row] === problem.rows.upper[row] ? "equal" : "atMost"](
        inSlice(terms),
        constant(problem.rows.upper[row]),
      );
    }
    // Of a cap on a total, a slice may take what the values take in it, and its share of what is spare.
    const shareOut = ({ terms, max }: Cap) => {
      const own = terms.filter(([column]) => stepOf[column] >= from && stepOf[column] < to);
      const later = terms.filter(([column]) => isUnsettled(column)).length;
      const share = own.length / (around.isSettled(Math.floor((from + to) / 2)) ? terms.length : own.length + later);
      if (own.length > 0 && !around.loose)
        builder.atMost(inSlice(own), constant(evaluate(own, values) + share * (max - evaluate(terms, values))));
    };
    for (const cap of around.caps) shareOut(cap);
    for (const { row, terms } of touching(problem.lazyRows, this.rowsAt[1])) {
      const max = problem.lazyRows.upper[row];
      if (terms.length > LONGEST_SPARSE) shareOut({ terms, max });
      else if (!terms.some(([column]) => isUnsettled(column))) builder.lazilyAtMost(inSlice(terms), constant(max));
    }
    for (const { row, terms } of touching(problem.cardinalityRows, this.rowsAt[2])) {
      const own = terms.flatMap(([flag, weight]): Term[] => {
        const column = columns.get(~flag);
        return column === undefined ? [] : [[column, weight]];
      });
      if (own.length === terms.length) builder.cardinalityAtMost(own, constant(problem.cardinalityRows.upper[row]));
    }
    return { part: builder.finish(), columns };
  }
}

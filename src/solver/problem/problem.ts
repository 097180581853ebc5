import { sortedEntries } from "../../basics/tree.js";

/** A column and its coefficient. */
export type Term = readonly [column: number, coefficient: number];
export type Sum = readonly Term[];

/** Column 0 of every problem is fixed at 1, so that a constant is a term like any other. */
export const ONE = 0;

export const constant = (value: number): Sum => [[ONE, value]];
export const scaled = (terms: Sum, factor: number): Sum =>
  factor === 1 ? terms : terms.map((term) => [term[0], term[1] * factor]);

export function evaluate(terms: Sum, values: Float64Array): number {
  let total = 0;
  for (let at = 0; at < terms.length; at++) total += values[terms[at][0] | 0] * terms[at][1];
  return total;
}

/** Rows in compressed sparse row form: lower ≤ Σ values × x ≤ upper. */
export interface Rows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A mixed-integer linear problem with named objectives. It is plain data, and can travel to any thread. */
export interface Problem {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly rows: Rows;
  /** Rows that rarely bind. The solver sees one only after a solution has broken it. */
  readonly lazyRows: Rows;
  /**
   * Lazy rows in which a column that is never negative counts as 1 if it is in use and 0 if not. A negative index
   * `~column` stands for that; a plain index stands for the column's value. Complementarity is [a] + [b] ≤ 1.
   */
  readonly cardinalityRows: Rows;
  /** Pairs (a, b) in which b may be taken as 0 while a is in use, without losing any optimum. They bound a. */
  readonly spares: Int32Array;
  /** One cost per column. */
  readonly objectives: Readonly<Record<string, Float64Array>>;
  /** The costs that settle whatever ties the objectives leave. */
  readonly throughput: Float64Array;
  /** 1 for a column that counts something. All others are amounts, whose unit the solver is free to change. */
  readonly counts: Uint8Array;
  /** A typical amount. */
  readonly magnitude: number;
  /** For each column whose upper bound may serve as a big-M: a value that is likely to be more than enough. */
  readonly likelyMax: readonly (readonly [column: number, value: number])[];
}

/** Bounds that a column is held within. */
export type Range = readonly [column: number, lower: number, upper: number];

export const isFractional = (value: number): boolean => Math.abs(value - Math.round(value)) > 1e-6;

export const switchedOff = (column: number): Range => [column, 0, 0];

export function integersOf({ integer }: Problem): number[] {
  const columns: number[] = [];
  for (let column = 0; column < integer.length; column++) if (integer[column]) columns.push(column);
  return columns;
}

export const rowCount = (rows: Rows): number => rows.lower.length;

export function dot(costs: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let column = 0; column < costs.length; column++) total += costs[column] * values[column];
  return total;
}

/** The columns of a cardinality row that says "at most one of these"; nothing for any other row. */
export function exclusiveColumns({ starts, columns, values, upper }: Rows, row: number): number[] | undefined {
  const exclusive: number[] = [];
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    if (columns[entry] >= 0 || values[entry] !== 1) return undefined;
    exclusive.push(~columns[entry]);
  }
  return upper[row] === 1 ? exclusive : undefined;
}

export function termsOf(rows: Rows, row: number): Term[] {
  const terms: Term[] = [];
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
    terms.push([rows.columns[entry], rows.values[entry]]);
  return terms;
}

/** The costs that are not zero. */
export function termsIn(costs: Float64Array): Term[] {
  const terms: Term[] = [];
  for (let column = 0; column < costs.length; column++) if (costs[column] !== 0) terms.push([column, costs[column]]);
  return terms;
}

export function costsOf(problem: Problem, weights: Readonly<Record<string, number>>): Float64Array {
  const costs = new Float64Array(problem.lower.length);
  for (const [name, weight] of sortedEntries(weights)) {
    const part = problem.objectives[name];
    for (let column = 0; column < costs.length; column++) costs[column] += weight * part[column];
  }
  return costs;
}

export function firstRows({ starts, columns, values, lower, upper }: Rows, count: number): Rows {
  return {
    starts: starts.slice(0, count + 1),
    columns: columns.slice(0, starts[count]),
    values: values.slice(0, starts[count]),
    lower: lower.slice(0, count),
    upper: upper.slice(0, count),
  };
}

// A problem with every rule written out, as other solvers need it.

import { remember } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import { impliedUpperBounds } from "./bounds.js";
import type { Limit, Weights } from "./objectives.js";
import { costsOf, type Problem, type Rows, rowCount, type Sum, termsIn, termsOf } from "./problem.js";

export interface Column {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly integer: boolean;
  readonly cost: number;
}

/** terms ≤ limit, or terms = limit. */
export interface NamedRow {
  readonly name: string;
  readonly terms: Sum;
  readonly limit: number;
  readonly equal: boolean;
}

export interface ExplicitProblem {
  readonly columns: readonly Column[];
  readonly rows: readonly NamedRow[];
  /** How many either-or rules had to be left out, since no bound follows for a big-M. */
  readonly omitted: number;
}

export interface Names {
  column(index: number): string;
  row(index: number): string;
}

export const NUMBERED: Names = { column: (index) => `x${index}`, row: (index) => `r${index}` };

export const listedRows = (rows: Rows, name: (index: number) => string): NamedRow[] =>
  range(rowCount(rows)).map((row) => ({
    name: name(row),
    terms: termsOf(rows, row),
    limit: rows.upper[row],
    equal: rows.lower[row] === rows.upper[row],
  }));

export function spelledOut(
  problem: Problem,
  objective: Weights,
  limits: readonly Limit[],
  names = NUMBERED,
): ExplicitProblem {
  const costs = costsOf(problem, objective);
  const columns = range(costs.length).map(
    (index): Column => ({
      name: names.column(index),
      lower: problem.lower[index],
      upper: problem.upper[index],
      integer: problem.integer[index] === 1,
      cost: costs[index],
    }),
  );
  const rows = [
    ...listedRows(problem.rows, names.row),
    ...listedRows(problem.lazyRows, (row) => `ramp_or_hours_${row}`),
  ];
  for (const [index, { on, max }] of limits.entries())
    rows.push({ name: `limit_${index + 1}`, terms: termsIn(costsOf(problem, on)), limit: max, equal: false });

  const bounds = rowCount(problem.cardinalityRows) > 0 ? impliedUpperBounds(problem) : problem.upper;
  const flags = new Map<number, number>();
  const flagOf = (column: number) =>
    remember(flags, column, () => {
      const flag =
        columns.push({ name: `uses_${columns[column].name}`, lower: 0, upper: 1, integer: true, cost: 0 }) - 1;
      rows.push({
        name: `switch_${columns[column].name}`,
        terms: [
          [column, 1],
          [flag, -bounds[column]],
        ],
        limit: 0,
        equal: false,
      });
      return flag;
    });
  const usage = listedRows(problem.cardinalityRows, (row) => `usage_${row}`);
  const bounded = usage.filter(({ terms }) => terms.every(([column]) => column >= 0 || bounds[~column] < Infinity));
  for (const row of bounded)
    rows.push({ ...row, terms: row.terms.map(([column, value]) => [column < 0 ? flagOf(~column) : column, value]) });
  return { columns, rows, omitted: usage.length - bounded.length };
}

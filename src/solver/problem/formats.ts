// MPS and LP files.

import type { ExplicitProblem } from "./explicit.js";
import { ONE, type Sum, type Term } from "./problem.js";

/** Free MPS. Every bound is stated, since readers disagree on the defaults of integers. */
export function toMps({ columns, rows }: ExplicitProblem): string {
  const entries = columns.map(({ cost }) => [`objective ${cost}`]);
  for (const { name, terms } of rows) for (const [column, value] of terms) entries[column].push(`${name} ${value}`);
  const marked = (kind: string) => ` marker 'MARKER' '${kind}'`;
  return `${[
    "NAME cogent FREE",
    "ROWS",
    " N objective",
    rows.map(({ name, equal }) => ` ${equal ? "E" : "L"} ${name}`),
    "COLUMNS",
    columns.map(({ name, integer }, index) => [
      integer ? marked("INTORG") : [],
      entries[index].map((entry) => ` ${name} ${entry}`),
      integer ? marked("INTEND") : [],
    ]),
    "RHS",
    rows.map(({ name, limit }) => (limit === 0 ? [] : ` rhs ${name} ${limit}`)),
    "BOUNDS",
    columns.map(({ name, lower, upper }) => [
      lower === 0 ? [] : ` LO bound ${name} ${lower}`,
      upper === Infinity ? ` PL bound ${name}` : ` UP bound ${name} ${upper}`,
    ]),
    "ENDATA",
  ]
    .flat(3)
    .join("\n")}\n`;
}

const TERMS_A_LINE = 4;

/** CPLEX LP. */
export function toLp({ columns, rows }: ExplicitProblem): string {
  const written = (terms: Sum) =>
    (terms.length > 0 ? terms : [[ONE, 0]])
      .map(
        ([column, value], index) =>
          `${index > 0 && index % TERMS_A_LINE === 0 ? "\n  " : ""} ${value < 0 ? "-" : "+"} ${Math.abs(value)} ${columns[column].name}`,
      )
      .join("");
  const integers = columns.filter(({ integer }) => integer).map(({ name }) => ` ${name}`);
  return `${[
    "Minimize",
    ` objective:${written(columns.map(({ cost }, index): Term => [index, cost]))}`,
    "Subject To",
    rows.map(({ name, terms, equal, limit }) => ` ${name}:${written(terms)} ${equal ? "=" : "<="} ${limit}`),
    "Bounds",
    columns.flatMap(({ name, lower, upper }) =>
      upper < Infinity ? ` ${lower} <= ${name} <= ${upper}` : lower === 0 ? [] : ` ${name} >= ${lower}`,
    ),
    integers.length > 0 ? ["General", ...integers] : [],
    "End",
  ]
    .flat()
    .join("\n")}\n`;
}

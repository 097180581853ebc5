import { clamp, counted, extent } from "../../basics/numbers.js";
import type { Cell } from "../table.js";
import { recordsOf } from "../table.js";
import type { ValueSpec } from "./keys.js";
import { labelOf, type Naming, QUANTITY, titleOf, withUnitInBrackets } from "./labels.js";
import { type Observation, observe, type Query, valueName } from "./query.js";

export interface PaperCell {
  /** Rounded as shown. */
  readonly value: Cell;
  readonly digits: number;
  /** A footnote's sign. */
  readonly mark: string;
}

export interface PaperTable {
  readonly caption: string;
  /** One row for each key laid out across. */
  readonly head: readonly (readonly string[])[];
  /** How many columns at the left hold labels. */
  readonly stubs: number;
  readonly body: readonly (readonly PaperCell[])[];
  readonly notes: readonly string[];
}

export interface Layout {
  readonly caption: string;
  readonly values: readonly ValueSpec[];
  readonly rows: readonly string[];
  readonly columns: readonly string[];
}

const MARKS: Partial<Record<string, readonly [mark: string, note: string]>> = {
  time_limit: ["†", "Stopped by the time limit, and not proven optimal."],
  violates_limits: ["‡", "Does not meet the limits."],
};

const threeFigures = (values: readonly Cell[]) => {
  const numbers = values.filter((value) => typeof value === "number");
  const largest = extent(numbers.map(Math.abs)).max;
  return numbers.every(Number.isInteger) ? 0 : clamp(2 - Math.floor(Math.log10(largest)), 0, 12);
};

/** Lays values out by some keys down the side and others across the top. */
export function pivot(query: Query, layout: Layout, naming: Naming, caveats: readonly string[]): PaperTable {
  const { rows, values, caption } = layout;
  const columns = [...rows, ...layout.columns].includes(QUANTITY) ? layout.columns : [...layout.columns, QUANTITY];
  const keys = [...rows, ...columns].filter((key) => key !== QUANTITY);
  const observed = values.map((spec, index) => observe(query, spec, [...query.path, "values", index], keys));

  const position = (along: readonly string[], quantity: number, { at }: Observation) =>
    along.map((key) => (key === QUANTITY ? quantity : at[keys.indexOf(key)]));
  const cells = new Map<string, PaperCell>();
  const [down, across]: Cell[][][] = [[], []];
  observed.forEach(({ observations }, quantity) => {
    const digits = values[quantity].digits ?? threeFigures(observations.map(({ value }) => value));
    for (const observation of observations) {
      const { value, status } = observation;
      const [row, column] = [position(rows, quantity, observation), position(columns, quantity, observation)];
      const rounded =
        typeof value === "number" ? Number(value.toFixed(digits)) + 0 : value && labelOf(naming, "", value);
      cells.set(JSON.stringify([row, column]), { value: rounded, digits, mark: MARKS[String(status)]?.[0] ?? "" });
      down.push(row);
      across.push(column);
    }
  });

  const label = (key: string, value: Cell) =>
    key === QUANTITY
      ? withUnitInBrackets({ ...observed[Number(value)], label: valueName(naming, observed[Number(value)]) })
      : labelOf(naming, key, value);
  const plain = (value: Cell): PaperCell => ({ value, digits: 0, mark: "" });
  const headings = inOrder(across);
  const body = inOrder(down).map((row) => [
    ...row.map((value, index) => plain(label(rows[index], value))),
    ...headings.map((column) => cells.get(JSON.stringify([row, column])) ?? plain(null)),
  ]);
  const head = columns.map((key, level) => [
    ...rows.map((rowKey) => (level === columns.length - 1 ? titleOf(naming, rowKey) : "")),
    ...headings.map((column) =>
      typeof column[level] === "number" && key !== QUANTITY
        ? `${titleOf(naming, key)} ${label(key, column[level])}`
        : label(key, column[level]),
    ),
  ]);
  const marks = Object.values(MARKS).flatMap((entry) =>
    entry && body.flat().some(({ mark }) => mark === entry[0]) ? [entry.join(" ")] : [],
  );
  const blank = body.flat().some(({ value }) => value === null)
    ? ["A dash marks a figure that does not apply or does not exist."]
    : [];
  const unsolved = query.sources
    .flatMap(({ tables }) => recordsOf(tables.points).map(({ status }) => String(status)))
    .filter((status) => /^(infeasible|unbounded|no_solution|invalid)$/.test(status));
  const absent =
    unsolved.length > 0
      ? [
          `There are no figures for ${counted(unsolved.length, "point")}: ${[...new Set(unsolved)].join(", ").replace("_", " ")}.`,
        ]
      : [];
  const onlyHead = [[...rows.map((key) => titleOf(naming, key)), "Value"]];
  return {
    caption,
    head: head.length > 0 ? head : onlyHead,
    stubs: rows.length,
    body,
    notes: [...marks, ...blank, ...absent, ...caveats],
  };
}

/** The distinct positions, key by key: numbers rising, and names as they first came. */
export function inOrder(positions: readonly (readonly Cell[])[]): (readonly Cell[])[] {
  const distinct = [...new Map(positions.map((position) => [JSON.stringify(position), position])).values()];
  const ranks = (distinct[0] ?? []).map(
    (_, level) =>
      new Map([...new Set(distinct.map((position) => position[level]))].map((value, rank) => [value, rank])),
  );
  const rank = (value: Cell, level: number) => (typeof value === "number" ? value : (ranks[level].get(value) ?? 0));
  return distinct.sort(
    (a, b) =>
      a.map((value, level) => rank(value, level) - rank(b[level], level)).find((difference) => difference !== 0) ?? 0,
  );
}

import { groupBy } from "../basics/memo.js";
import { counted } from "../basics/numbers.js";
import type { VariantPoints } from "../study/questions/points.js";
import { CASH_FLOW_WORKBOOK } from "./cash-flow-workbook.js";
import type { PackedTable, PackedTables } from "./packed.js";
import { ledBy } from "./packed.js";
import type { PointRows } from "./point-rows.js";
import type { RowsByTable } from "./point-tables.js";
import { OCCASIONAL, POINT_COLUMNS } from "./point-tables.js";
import type { Cell } from "./table.js";
import { csvFiles } from "./table.js";

/** The files of a solving stage that has these tables of its own. */
export const solvingFiles = (...own: string[]): string[] => [
  CASH_FLOW_WORKBOOK,
  ...csvFiles(
    ...Object.keys(POINT_COLUMNS).filter((name) => !OCCASIONAL.includes(name)),
    "dispatch",
    "levels",
    "settings",
    ...own,
  ),
];

/** Each baseline that the stage does not run itself, under the first point that it is the baseline of. */
function baselineRows(found: readonly VariantPoints<PointRows>[]): Cell[][] {
  const [seen, taken] = [new Set<unknown>(), new Set<string>()];
  return found.flatMap(({ points }) =>
    points.flatMap(({ number, baselineBills: { variant, rows } = { variant: "", rows: [] } }) => {
      const isNew =
        !seen.has(rows) && !taken.has(`${number} ${variant}`) && !found.some((own) => own.variant === variant);
      seen.add(rows);
      taken.add(`${number} ${variant}`);
      return isNew ? rows.map((row) => [variant, number, ...row]) : [];
    }),
  );
}

export function solvingTables(found: readonly VariantPoints<PointRows>[], caveats: readonly string[]): PackedTables {
  const tables: Record<string, PackedTable> = {};
  for (const [name, columns] of Object.entries(POINT_COLUMNS)) {
    const rows = found.flatMap(({ variant, points }) =>
      points.flatMap(
        ({ number, rows }) => rows[name as keyof RowsByTable]?.map((row) => ledBy([variant, number], row)) ?? [],
      ),
    );
    const general = name === "notes" ? caveats.map((caveat) => [null, null, caveat]) : [];
    if (OCCASIONAL.includes(name) && !found.some(({ points }) => points.some((point) => name in point.rows))) continue;
    tables[name] = {
      columns: ["variant", "point", ...columns],
      rows: general.length > 0 ? [...general, ...rows] : rows,
    };
  }
  tables.bills = { ...tables.bills, rows: [...tables.bills.rows, ...baselineRows(found)] };
  tables.settings = {
    columns: ["variant", "request", "point", "setting", "value"],
    rows: found.flatMap(({ variant, requests }) =>
      requests.flatMap(({ settings, point }, index) =>
        settings.map((setting) => [variant, index + 1, point ?? null, ...setting]),
      ),
    ),
  };
  const payoff = found.flatMap(({ variant, payoff = [] }) => payoff.map((row) => [variant, ...row]));
  return payoff.length > 0
    ? { ...tables, payoff: { columns: ["variant", "minimised", "metric", "value"], rows: payoff } }
    : tables;
}

const MOST_WARNINGS = 8;

/** Each distinct warning once, with how many points it concerns. */
export function distinctWarnings(found: readonly VariantPoints<PointRows>[]): string[] {
  const all = found.flatMap(({ variant, points }) =>
    points.flatMap(({ warnings }) => warnings.map((text) => ({ variant, text }))),
  );
  const several = found.flatMap(({ points }) => points).length > 1;
  const lines = [...groupBy(all, ({ text }) => text)].map(([text, cases]) => {
    const variants = found.length > 1 ? [...new Set(cases.map(({ variant }) => variant))] : [];
    const where = [
      ...variants,
      ...(several && cases.length !== variants.length ? [counted(cases.length, "point")] : []),
    ];
    return where.length > 0 ? `${text} (${where.join(", ")})` : text;
  });
  return lines.length > MOST_WARNINGS
    ? [...lines.slice(0, MOST_WARNINGS), `${lines.length - MOST_WARNINGS} more notes are in notes.csv.`]
    : lines;
}

import { NoSolutionError } from "../../../basics/errors.js";
import { groupBy } from "../../../basics/memo.js";
import { counted } from "../../../basics/numbers.js";
import { pointKey } from "../../../tables/paper/sources.js";
import { OCCASIONAL, POINT_COLUMNS, type PointRows } from "../../../tables/point-tables.js";
import type { Glimpses } from "../../../tables/sample-days.js";
import { summarise } from "../../../tables/summary.js";
import type { Table, Tables } from "../../../tables/table.js";
import { csvFiles, type Result, type Running } from "../../stage.js";

import type { Finding } from "./findings.js";

/** The files of a solving stage that has these tables of its own. */
export const solvingFiles = (...own: string[]): string[] =>
  csvFiles(
    ...Object.keys(POINT_COLUMNS).filter((name) => !OCCASIONAL.includes(name)),
    "dispatch",
    "levels",
    "settings",
    ...own,
  );

function tablesOf(findings: readonly Finding[], caveats: readonly string[]): Tables {
  const tables: Record<string, Table> = {};
  for (const [name, columns] of Object.entries(POINT_COLUMNS)) {
    const rows = findings.flatMap(({ variant, points }) =>
      points.flatMap(
        ({ number, rows }) => rows[name as keyof PointRows]?.map((row) => [variant, number, ...row]) ?? [],
      ),
    );
    const general = name === "notes" ? caveats.map((caveat) => [null, null, caveat]) : [];
    if (OCCASIONAL.includes(name) && !findings.some(({ points }) => points.some((point) => name in point.rows)))
      continue;
    tables[name] = {
      columns: ["variant", "point", ...columns],
      rows: general.length > 0 ? [...general, ...rows] : rows,
    };
  }
  tables.settings = {
    columns: ["variant", "request", "point", "setting", "value"],
    rows: findings.flatMap(({ variant, requests }) =>
      requests.flatMap(({ settings, point }, index) =>
        settings.map((setting) => [variant, index + 1, point ?? null, ...setting]),
      ),
    ),
  };
  const payoff = findings.flatMap(({ variant, payoff = [] }) => payoff.map((row) => [variant, ...row]));
  return payoff.length > 0
    ? { ...tables, payoff: { columns: ["variant", "minimised", "metric", "value"], rows: payoff } }
    : tables;
}

const MOST_WARNINGS = 8;

/** Each distinct warning once, with how many points it concerns. */
function warningsOf(findings: readonly Finding[]): string[] {
  const all = findings.flatMap(({ variant, points }) =>
    points.flatMap(({ warnings }) => warnings.map((text) => ({ variant, text }))),
  );
  const several = findings.flatMap(({ points }) => points).length > 1;
  const lines = [...groupBy(all, ({ text }) => text)].map(([text, cases]) => {
    const variants = findings.length > 1 ? [...new Set(cases.map(({ variant }) => variant))] : [];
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

/** A solving stage's result. It fails only if it found no solution at all. */
export function resultOf<Value>(
  running: Running,
  findings: readonly Finding[],
  value: Value,
  remarks: readonly string[] = [],
): Result<Value> {
  const points = findings.flatMap((finding) => finding.points);
  if (!points.some(({ rows }) => rows.metrics))
    throw new NoSolutionError(points[0]?.warnings[0] ?? "There is no solution.");
  const tables = tablesOf(findings, [...running.inputs[0].caveats, ...remarks]);
  const exhibit: Glimpses = Object.fromEntries(
    findings.flatMap(({ variant, points }) =>
      points.flatMap(({ number, glimpse }) => (glimpse ? [[pointKey({ variant, point: number }), glimpse]] : [])),
    ),
  );
  return { value, tables, exhibit, summary: summarise(tables), warnings: [...remarks, ...warningsOf(findings)] };
}

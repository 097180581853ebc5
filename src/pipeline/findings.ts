import { NoSolutionError } from "../config/errors.js";
import { groupBy } from "../config/memo.js";
import { counted, showNumber } from "../config/numbers.js";
import { showOwner } from "../model/system.js";
import { type DayView, type Glimpses, glimpseOf } from "../report/glimpse.js";
import { pointKey } from "../report/sources.js";
import { summarise } from "../report/summary.js";
import type { Cell, Table, Tables } from "../report/table.js";
import {
  cashFlowRows,
  dispatchRows,
  indicatorRows,
  OCCASIONAL,
  outcomeRows,
  POINT_COLUMNS,
  type PointRows,
} from "../report/tidy.js";
import { type Setting, totalOf } from "../study/answer.js";
import type { Outcome } from "../study/case.js";
import { compare, type Indicator } from "../study/indicators.js";
import type { Reply } from "./solving.js";
import type { Result, Running } from "./stage.js";

export interface Point {
  readonly number: number;
  readonly status: string;
  readonly rows: PointRows;
  readonly glimpse?: readonly DayView[];
  /** Why it has no solution, or what its reader must know. */
  readonly warnings: readonly string[];
}

/** A variant's answer as table rows. It holds no model, so a long sweep can keep many. */
export interface Finding {
  readonly variant: string;
  readonly points: readonly Point[];
  readonly requests: readonly { readonly settings: readonly Setting[]; readonly point?: number }[];
  readonly payoff?: readonly Cell[][];
}

export interface Described {
  readonly number: number;
  readonly status: string;
  readonly gap?: number;
  readonly outcome?: Outcome;
  readonly baseline?: Outcome;
  readonly indicators?: readonly Indicator[];
  readonly warnings: readonly string[];
}

export function pointOf(
  { number, status, gap, outcome, baseline, indicators = [], warnings }: Described,
  dispatch: boolean,
  glimpsed = true,
): Point {
  const head = {
    points: [[status, Number.isFinite(gap) ? (gap ?? null) : null]],
    notes: warnings.map((warning): Cell[] => [warning]),
  };
  if (!outcome) return { number, status, warnings, rows: head };
  const own = outcomeRows(outcome);
  const comparison = baseline && compare(outcome, baseline);
  const extra = (comparison?.indicators ?? []).filter(({ name }) => !indicators.some((other) => other.name === name));
  const figures = indicatorRows([...indicators, ...extra]);
  const rows = {
    ...head,
    ...own,
    ...(dispatch ? dispatchRows(outcome) : {}),
    metrics: [...own.metrics, ...figures.metrics],
    notes: [...head.notes, ...figures.notes],
    cashflow: cashFlowRows(comparison?.cashFlows ?? [], outcome.system.scenario.value.finance?.discount_rate ?? 0),
  };
  return { number, status, warnings, rows, glimpse: glimpsed ? glimpseOf(outcome) : undefined };
}

function sizesAtMax({ system, plan }: Outcome): string[] {
  return system.assets.flatMap((asset) => {
    const { size, units } = plan.sizes[asset.id];
    if (asset.counted)
      return asset.most > 1 && asset.fewest < asset.most && units === asset.most
        ? [`${showOwner(asset)} ends at its max of ${asset.most} units; more might do better.`]
        : [];
    const atMax = asset.min < asset.max && !asset.unlimited && size >= asset.max * (1 - 1e-7);
    return atMax
      ? [`${showOwner(asset)} ends at its max of ${showNumber(asset.max)} ${asset.unit}; a larger one might do better.`]
      : [];
  });
}

export const requestsOf = ({ requests, points }: Reply["answer"]): Finding["requests"] =>
  requests.map(({ settings, point }) => ({ settings, point: point && points.indexOf(point) + 1 }));

export async function findingOf(
  variant: string,
  { subject, answer, baseline }: Reply,
  dispatch: boolean,
  glimpsed = true,
): Promise<Finding> {
  const reference = await baseline?.subject.outcome(baseline.solved);
  const baselineTrouble =
    baseline && baseline.solved.status !== "optimal"
      ? [`The baseline: ${await baseline.subject.explain(baseline.solved)}`]
      : [];
  const asked = new Set(answer.requests.map(({ point }) => point));
  const points: Point[] = [];
  for (const [index, solved] of answer.points.entries()) {
    if (!asked.has(solved)) continue;
    const outcome = await subject.outcome(solved);
    const own = solved.status === "optimal" ? [] : [await subject.explain(solved)];
    const warnings = [...own, ...(outcome ? [...baselineTrouble, ...sizesAtMax(outcome)] : [])];
    points.push(
      pointOf(
        { number: index + 1, status: solved.status, gap: solved.gap, outcome, baseline: reference, warnings },
        dispatch,
        glimpsed,
      ),
    );
  }
  const objectives = answer.objectives ?? [];
  return {
    variant,
    points,
    requests: requestsOf(answer),
    payoff: answer.payoff?.flatMap((row, index) =>
      objectives.map((metric) => [objectives[index], metric, totalOf(row, metric)]),
    ),
  };
}

/** Joins the findings of one variant, numbering their points on from each other. */
export function joinFindings(
  variant: string,
  parts: readonly { finding: Finding; settings: readonly Setting[] }[],
): Finding {
  const points: Point[] = [];
  const requests = parts.flatMap(({ finding, settings }) => {
    const numbers = new Map(
      finding.points.map((point) => [point.number, points.push({ ...point, number: points.length + 1 })]),
    );
    return finding.requests.map((request) => ({
      settings: [...settings, ...request.settings],
      point: numbers.get(request.point ?? 0),
    }));
  });
  return { variant, points, requests };
}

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
export function resultOf<Value>(running: Running, findings: readonly Finding[], value: Value): Result<Value> {
  const points = findings.flatMap((finding) => finding.points);
  if (!points.some(({ rows }) => rows.metrics))
    throw new NoSolutionError(points[0]?.warnings[0] ?? "There is no solution.");
  const tables = tablesOf(findings, running.inputs[0].caveats);
  const exhibit: Glimpses = Object.fromEntries(
    findings.flatMap(({ variant, points }) =>
      points.flatMap(({ number, glimpse }) => (glimpse ? [[pointKey({ variant, point: number }), glimpse]] : [])),
    ),
  );
  return { value, tables, exhibit, summary: summarise(tables), warnings: warningsOf(findings) };
}

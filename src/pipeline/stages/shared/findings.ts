import { showNumber } from "../../../basics/numbers.js";
import { sortedEntries } from "../../../basics/tree.js";
import { showOwner } from "../../../model/system/system.js";
import { type Setting, totalOf } from "../../../study/answer.js";
import type { Outcome } from "../../../study/case/case.js";
import { compare, type Indicator } from "../../../study/indicators.js";
import {
  cashFlowRows,
  dispatchRows,
  indicatorRows,
  outcomeRows,
  type PointRows,
} from "../../../tables/point-tables.js";
import { type DayView, glimpseOf } from "../../../tables/sample-days.js";
import type { Cell } from "../../../tables/table.js";
import { type Reference, type Reply, referenceOf } from "./solving.js";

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
  readonly baseline?: Reference;
  readonly indicators?: readonly Indicator[];
  readonly warnings: readonly string[];
}

export function pointOf(
  { number, status, gap, outcome, baseline, indicators = [], warnings: its }: Described,
  dispatch: boolean,
  glimpsed = true,
): Point {
  const warnings = [...its, ...((outcome && baseline?.warnings) ?? [])];
  const head = {
    points: [[status, Number.isFinite(gap) ? (gap ?? null) : null]],
    notes: warnings.map((warning): Cell[] => [warning]),
  };
  if (!outcome) return { number, status, warnings, rows: head };
  const own = outcomeRows(outcome);
  const comparison = baseline?.outcome && compare(outcome, baseline.outcome);
  const extra = (comparison?.indicators ?? []).filter(({ name }) => !indicators.some((other) => other.name === name));
  const figures = indicatorRows([...indicators, ...extra]);
  const rows = {
    ...head,
    ...own,
    ...(dispatch ? dispatchRows(outcome) : {}),
    metrics: [...own.metrics, ...figures.metrics],
    notes: [...head.notes, ...figures.notes, ...indicesLeftOut(outcome)],
    cashflow: cashFlowRows(comparison?.cashFlows ?? [], outcome.system.scenario.value.finance?.discount_rate ?? 0),
  };
  return { number, status, warnings, rows, glimpse: glimpsed ? glimpseOf(outcome) : undefined };
}

const indicesLeftOut = ({ system, totals }: Outcome): Cell[][] =>
  sortedEntries(system.scenario.value.indices).flatMap(([name]) =>
    name in totals
      ? []
      : [[`No ${name}: an index that is relative to minima is worked out only where it is minimised or limited.`]],
  );

const EASED = "The design cannot keep its point's limits here, so it is run as near to them as it can be.";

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
  const reference = await referenceOf(baseline);
  const asked = new Set(answer.requests.map(({ point }) => point));
  const points: Point[] = [];
  for (const [index, solved] of answer.points.entries()) {
    if (!asked.has(solved)) continue;
    const outcome = await subject.outcome(solved);
    const own = solved.status === "optimal" ? [] : [await subject.explain(solved)];
    const warnings = [...own, ...(outcome ? sizesAtMax(outcome) : []), ...(solved.eased ? [EASED] : [])];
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

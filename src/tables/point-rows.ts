import { sortedEntries } from "../basics/tree.js";
import { startYearOf } from "../model/describe/project-years.js";
import { metricOfYearly } from "../model/describe/yearly-limits.js";
import { notesOnRates } from "../model/read/bills/eligibility.js";
import { notesOnDegradation } from "../model/read/degradation-notes.js";
import { notesOnSessions } from "../model/read/flexibility.js";
import { notesOnPeriods } from "../model/read/pathway-notes.js";
import { notesOnShare, shareOfPoint } from "../model/read/renewable-share/share.js";
import { selfSupplyOf } from "../model/read/self-consumption.js";
import { notesOnTanks } from "../model/read/tank-notes.js";
import { RENEWABLE_SHARE, SOUGHT_SIZE } from "../model/system/charges.js";
import { periodsOf } from "../model/system/pathway.js";
import type { CostedPlan } from "../model/system/plan.js";
import { metricUnit } from "../scenario/scenario.js";
import { compare } from "../study/compare/indicators.js";
import { isTooClose, noteOfTooClose, npvRangeOf, rangeIndicators } from "../study/compare/npv-range.js";
import { EXPECTED } from "../study/optimise/case/limits.js";
import type { Point, VariantPoints } from "../study/questions/points.js";
import { baselineBills, billRows } from "./bill-table.js";
import { flexibilityRows, operationRows } from "./operation-tables.js";
import { pathwayRows, yearlyRows } from "./pathway-tables.js";
import { detailsOf, type PointDetails } from "./point-details.js";
import { cashFlowRows, dispatchRows, indicatorRows, optionRows, planRows, type RowsByTable } from "./point-tables.js";
import { priceRows } from "./price-table.js";
import type { Cell } from "./table.js";
import { comparisonRows, unmetRows } from "./verification-tables.js";

/** A point as table rows. It holds no model, so a long sweep can keep many. */
export interface PointRows {
  readonly number: number;
  readonly rows: RowsByTable;
  readonly baselineBills?: { readonly variant: string; readonly rows: readonly Cell[][] };
  /** The rate at which its cash flow is discounted. */
  readonly rate?: number;
  readonly details?: PointDetails;
  readonly warnings: readonly string[];
}

/** What to keep of a point beyond its totals. */
export interface RowOptions {
  readonly dispatch?: boolean;
  readonly details?: boolean;
}

export function rowsOfPoint(point: Point, { dispatch, details }: RowOptions): PointRows {
  const { number, status, gap, costed, baseline, estimate, indicators = [] } = point;
  const comparison = costed && baseline?.costed && compare(costed, baseline.costed);
  // A baseline that is run as a variant is no choice to make.
  const isItself =
    baseline?.variant === costed?.system.scenario.variant && baseline?.costed?.totals.cost === costed?.totals.cost;
  const range = comparison && !isItself ? npvRangeOf(costed, comparison, point.costGap, baseline?.costGap) : undefined;
  const money = costed ? metricUnit(costed.system.scenario.value, "cost") : "";
  const warnings = [
    ...(range && isTooClose(range) ? [noteOfTooClose(range, money)] : []),
    ...point.warnings,
    ...(costed ? [...notesOnPlan(costed), ...(baseline?.warnings ?? [])] : []),
  ];
  const head = {
    points: [[status, Number.isFinite(gap) ? (gap ?? null) : null]],
    notes: warnings.map((warning): Cell[] => [warning]),
  };
  if (!costed) return { number, warnings, rows: head };
  const own = planRows(costed);
  const rate = costed.system.scenario.value.finance?.discount_rate ?? 0;

  const extra = (comparison?.indicators ?? []).filter(({ name }) => !indicators.some((other) => other.name === name));
  const { system, sideTotals, expected } = costed;
  // The rules of operation count their own share.
  const needsShare = system.renewables.length > 0 && !indicators.some(({ name }) => name === RENEWABLE_SHARE);
  const renewable = needsShare ? shareOfPoint(costed) : undefined;
  const { [SOUGHT_SIZE]: _sought, ...shown } = {
    ...(renewable && { [RENEWABLE_SHARE]: renewable.share }),
    ...sideTotals,
    ...selfSupplyOf(costed),
  } as Record<string, number>;
  const means = sortedEntries(expected).map(([name, figure]) => ({
    name: `${EXPECTED}${name}`,
    figure,
    unit: metricUnit(system.scenario.value, name),
  }));
  const limited = sortedEntries(shown).flatMap(([name, figure]) =>
    metricOfYearly(name) || [...indicators, ...extra].some((other) => other.name === name)
      ? []
      : [{ name, figure, unit: metricUnit(costed.system.scenario.value, name) }],
  );
  const figures = indicatorRows([
    ...indicators,
    ...extra,
    ...(range ? rangeIndicators(range, money) : []),
    ...limited,
    ...means,
  ]);
  const shareNotes = renewable ? notesOnShare(system, renewable) : [];
  const rows = {
    ...head,
    ...own,
    ...(dispatch ? dispatchRows(costed) : {}),
    ...(estimate ? { comparison: comparisonRows(estimate, costed), unmet: unmetRows(costed) } : {}),
    bills: billRows(costed),
    operation: periodsOf(costed).flatMap(operationRows),
    flexibility: periodsOf(costed).flatMap(flexibilityRows),
    pathway: pathwayRows(costed),
    yearly: yearlyRows(costed),
    options: optionRows(point.options ?? [], baseline?.costed),
    marginal_prices: priceRows(costed, dispatch ?? false),
    metrics: [...own.metrics, ...figures.metrics],
    notes: [
      ...head.notes,
      ...figures.notes,
      ...shareNotes.map((note) => [note]),
      ...indicesLeftOut(costed),
      ...(dispatch ? pricesLeftOut(costed) : []),
    ],
    cashflow: cashFlowRows(comparison?.cashFlows ?? [], rate, startYearOf(system)),
  };
  return {
    number,
    warnings,
    rows,
    rate,
    baselineBills: baseline && baselineBills(baseline),
    details: details ? detailsOf(point, dispatch ?? false) : undefined,
  };
}

export const rowsOfVariant = (found: VariantPoints, detail: RowOptions): VariantPoints<PointRows> => ({
  ...found,
  points: found.points.map((point) =>
    rowsOfPoint(point, { ...detail, details: detail.details && point === found.points.find(({ costed }) => costed) }),
  ),
});

const notesOnPlan = (costed: CostedPlan): string[] => [
  ...new Set(
    periodsOf(costed).flatMap((own) => [
      ...notesOnSessions(own),
      ...notesOnTanks(own),
      ...notesOnDegradation(own),
      ...notesOnRates(own),
    ]),
  ),
  ...notesOnPeriods(costed),
];

const indicesLeftOut = ({ system, totals }: CostedPlan): Cell[][] =>
  sortedEntries(system.scenario.value.indices).flatMap(([name]) =>
    name in totals
      ? []
      : [[`No ${name}: an index that is relative to minima is worked out only where it is minimised or limited.`]],
  );

const pricesLeftOut = ({ prices }: CostedPlan): Cell[][] =>
  (prices?.unpriced ?? []).map(({ carrier, site }) => [
    `No marginal_prices: the demand for ${carrier}${site && ` at ${site}`} stands in a constraint that has no dual beside on/off rules. A sensitivity stage on its load gives the price.`,
  ]);

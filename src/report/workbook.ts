// The workbook that stands beside the page. Its numbers have all the digits that the tables have.

import { range, sum } from "../basics/numbers.js";
import { ownerName } from "../figures/decision-plots.js";
import { billsByMonth, sidesOf } from "../figures/money-plots.js";
import { cashFlowSheets } from "../tables/cash-flow-workbook.js";
import { labelOf, withUnitInBrackets } from "../tables/paper/labels.js";
import type { PointDispatch, PointView } from "../tables/point-view.js";
import type { Cell } from "../tables/table.js";
import { decentName, inSentence } from "../tables/words/names.js";
import { toXlsx, type WorkbookSheet } from "../tables/xlsx.js";
import { assumptionsOf, sourcesOf } from "./assumptions.js";
import { isPathway, type ReportInputs } from "./inputs.js";
import { partName } from "./sections/baseline.js";
import { notesOf } from "./sections/summary.js";

const bold = (...names: string[]) => names.map((value) => ({ value, bold: true }));
const sheet = (name: string, rows: WorkbookSheet["rows"], widths: readonly number[], frozen = 1): WorkbookSheet => ({
  name,
  rows,
  widths,
  frozen,
});
const amount = (value: Cell | undefined) => ({
  value: value ?? null,
  format: typeof value === "number" && Math.abs(value) < 100 ? "#,##0.00#" : "#,##0",
});

function summarySheet(lead: PointView, reportInputs: ReportInputs, heading: readonly string[]): WorkbookSheet {
  const { style } = reportInputs;
  const before = lead.baselineRows("metrics");
  const [today, proposal] = sidesOf(style, lead);
  const sizes = lead.rows("sizes").filter(({ size }) => Number(size) > 0);
  const rows = [
    ...heading.map((line, index) => [{ value: line, bold: index === 0 }]),
    [],
    bold("Equipment", "Size", "Unit"),
    ...sizes.map((row) => [ownerName(style, row), amount(row.size), row.unit]),
    [],
    bold("Figure", proposal, "Unit", today),
    ...lead
      .rows("metrics")
      .map(({ metric, value, unit }) => [
        labelOf(style, "metric", metric),
        amount(value),
        unit,
        amount(before.find((row) => row.metric === metric)?.value),
      ]),
    [],
    ...notesOf(reportInputs).map((note) => [note]),
  ];
  return sheet("Summary", rows, [36, 16, 12, 16], 0);
}

function billSheet(lead: PointView, { style }: ReportInputs): WorkbookSheet {
  const names = sidesOf(style, lead);
  const rows = billsByMonth(lead).flatMap(({ month, sides }) =>
    sides.flatMap((own, side) =>
      own.map((row) => [
        month || "By the year",
        names[side],
        row.site && labelOf(style, "site", row.site),
        partName(style, row),
        amount(row.kwh),
        amount(row.value),
      ]),
    ),
  );
  return sheet(
    "Bills",
    [bold("Month", "Option", "Site", "Line", "kWh", lead.unitOf("cost") || "Amount"), ...rows],
    [12, 22, 12, 34, 14, 14],
  );
}

function pathwaySheet(lead: PointView, { style }: ReportInputs): WorkbookSheet {
  const rows = [
    bold(
      "Year",
      "Equipment",
      "Bought",
      "Retired",
      "In service",
      "Unit",
      withUnitInBrackets({ label: "Price", unit: lead.unitOf("cost") }),
    ),
    ...lead
      .rows("pathway")
      .map((row) => [
        row.calendar_year,
        ownerName(style, row),
        ...[row.bought, row.retired, row.size].map(amount),
        row.unit,
        amount(row.capital),
      ]),
    [],
    bold("Year", "Figure", "Amount", "Limit", "", "Unit"),
    ...lead
      .rows("yearly")
      .map((row) => [
        row.calendar_year,
        labelOf(style, "metric", row.metric),
        amount(row.value),
        amount(row.limit),
        "",
        row.unit,
      ]),
  ];
  return sheet("Pathway", rows, [8, 30, 14, 14, 14, 8, 16]);
}

function assumptionSheet(reportInputs: ReportInputs): WorkbookSheet {
  const rows = [
    bold("Of", "Assumption", "Value", "Unit"),
    ...assumptionsOf(reportInputs).map(({ owner, model, what, value, unit, shown }) => [
      [owner, model].filter(Boolean).join(" "),
      what,
      value ?? shown,
      value === undefined ? "" : unit,
    ]),
    [],
    bold("Series", "Source", "Steps filled in"),
    ...sourcesOf(reportInputs).map(({ name, source, filled }) => [name, source, filled]),
  ];
  return sheet("Assumptions", rows, [26, 44, 22, 16]);
}

/** Steps that are shorter than an hour are averaged to hours. */
function dispatchSheet({ steps, flows, levels, isCalendar }: PointDispatch, { style }: ReportInputs): WorkbookSheet {
  const each = isCalendar && (1 / steps[0].hours) % 1 === 0 ? 1 / steps[0].hours : 1;
  const nameOf = (flow: PointDispatch["flows"][number]) => {
    const verb =
      flow.mode === "unmet"
        ? "unmet"
        : style.sections[flow.component] === "markets"
          ? { out: "bought", in: "sold" }[flow.direction]
          : flow.direction;
    return `${ownerName(style, { ...flow, kw: null })}: ${inSentence(labelOf(style, "carrier", flow.carrier))} ${verb}${flow.mode && flow.mode !== "unmet" ? `, ${inSentence(decentName(flow.mode))}` : ""} (kW)`;
  };
  const series = [
    ...flows.map((flow) => ({ name: nameOf(flow), values: flow.kw, span: each })),
    ...levels.map(({ kwh, ...owner }) => ({ name: `${ownerName(style, owner)}: level (kWh)`, values: kwh, span: 1 })),
  ].filter(({ values }) => values.some((value) => value !== 0));
  const rows = range(Math.floor(steps.length / each)).map((row): Cell[] => {
    const { day, time, hours, weight } = steps[row * each];
    const when = isCalendar ? [time.slice(0, 16).replace("T", " ")] : [decentName(day), time, hours, weight];
    return [
      ...when,
      ...series.map(
        ({ values, span }) => Math.round((1e4 * sum(values.subarray(row * each, row * each + span))) / span) / 1e4,
      ),
    ];
  });
  const head = [
    ...(isCalendar ? ["Time"] : ["Typical day", "Time", "Hours", "Days"]),
    ...series.map(({ name }) => name),
  ];
  return sheet(
    "Dispatch",
    [bold(...head), ...rows],
    head.map((name) => Math.max(17, name.length)),
  );
}

export function workbookOf(reportInputs: ReportInputs, heading: readonly string[]): Uint8Array {
  const { lead, scenario } = reportInputs;
  const years = lead?.rows("cashflow") ?? [];
  return toXlsx([
    ...(lead ? [summarySheet(lead, reportInputs, heading), billSheet(lead, reportInputs)] : []),
    ...(lead && isPathway(reportInputs) ? [pathwaySheet(lead, reportInputs)] : []),
    ...(years.length > 0
      ? cashFlowSheets([], [{ lead: [], rate: scenario.value.finance?.discount_rate ?? 0, rows: years }])
      : []),
    assumptionSheet(reportInputs),
    ...(lead?.running ? [dispatchSheet(lead.running, reportInputs)] : []),
  ]);
}

// Today against the proposal: energy, cost by part, emissions and the monthly bills.

import type { Content } from "../../basics/markup.js";
import { groupBy } from "../../basics/memo.js";
import { extent, sum } from "../../basics/numbers.js";
import { compareText } from "../../basics/tree.js";
import type { Style } from "../../figures/marks.js";
import { bills, billsByMonth, comparison, sidesOf } from "../../figures/money-plots.js";
import { yearsInCost } from "../../scenario/periods.js";
import { labelOf } from "../../tables/paper/labels.js";
import { type PointView, totalOfRows } from "../../tables/point-view.js";
import type { Row } from "../../tables/table.js";
import { inSentence } from "../../tables/words/names.js";
import { handyUnit, MONTH_NAMES } from "../../tables/words/numbers.js";
import { figureBlock, figured, tableBlock } from "../blocks.js";
import { changesAnything, impactsOf, isOnTypicalDays, periodOf, type ReportInputs, stageResultsOf } from "../inputs.js";

interface Side {
  readonly name: string;
  rows(table: "energy" | "breakdown"): Row[];
}

function sidesIn(lead: PointView, { style }: ReportInputs): Side[] {
  const [today, proposal] = sidesOf(style, lead);
  if (!changesAnything(lead))
    return [{ name: lead.details?.baseline ? today : proposal, rows: (table) => lead.rows(table) }];
  return [
    { name: today, rows: (table) => lead.baselineRows(table) },
    { name: proposal, rows: (table) => lead.rows(table) },
  ];
}

/** A row for each name that `nameOf` gives, and a column for each side and for their difference. */
function sideBySide(
  heading: string,
  unit: string,
  sides: readonly Side[],
  rowsOf: (side: Side) => Row[],
  column: string,
  nameOf: (row: Row) => string,
  reportInputs: ReportInputs,
  hasTotal = true,
): Content {
  const groups = sides.map((side) => groupBy(rowsOf(side), nameOf));
  const lines = [...new Set(groups.flatMap((own) => [...own.keys()]))]
    .map((name) => ({ name, amounts: groups.map((own) => totalOfRows(own.get(name) ?? [], column)) }))
    .filter(({ amounts }) => amounts.some((amount) => Math.abs(amount) > 1e-9));
  const all =
    hasTotal && lines.length > 1
      ? [...lines, { name: "Total", amounts: sides.map((_, side) => sum(lines.map(({ amounts }) => amounts[side]))) }]
      : lines;
  const largest = extent(all.flatMap(({ amounts }) => amounts.map(Math.abs))).max;
  const { factor, name: shown } = handyUnit(unit, largest);
  const show = reportInputs.numbers.alike(largest / factor);
  const rows = all.map(({ name, amounts }) => [
    name,
    ...[...amounts, ...(sides.length > 1 ? [amounts[1] - amounts[0]] : [])].map((amount) =>
      figured(amount === 0 ? undefined : amount / factor, show),
    ),
  ]);
  return tableBlock(
    heading,
    [shown || "Amount", ...sides.map(({ name }) => name), ...(sides.length > 1 ? ["Change"] : [])],
    rows,
    { hasTotal: all.length > lines.length },
  );
}

export function partName(style: Style, { component, part }: Row): string {
  const [, charge] = /^demand_charge_(.*)$/.exec(String(part)) ?? [];
  const [, impact] = /^(.*)_price$/.exec(String(part)) ?? [];
  const what = charge
    ? "demand charge"
    : impact
      ? `${inSentence(labelOf(style, "metric", impact))} price`
      : inSentence(labelOf(style, "part", part));
  const who = labelOf(style, "component", component);
  return part === "tax" ? "Tax relief on running costs" : who.toLowerCase() === what ? who : `${who}: ${what}`;
}

function billTable(lead: PointView, { style, numbers }: ReportInputs, sides: readonly Side[]): Content {
  const months = billsByMonth(lead);
  const shown = sides.length > 1 ? [0, 1] : [1];
  const billed = [
    ...new Set(
      months.flatMap((month) =>
        month.sides
          .flat()
          .filter(({ value }) => value !== 0)
          .map(({ component }) => component),
      ),
    ),
  ];
  const columns = shown.flatMap((side, index) => [
    ...(billed.length > 1 && billed.length <= 3 ? billed : []).map((component) => ({
      side,
      component,
      name: [sides.length > 1 && sides[index].name, labelOf(style, "component", component)].filter(Boolean).join(": "),
    })),
    {
      side,
      component: undefined,
      name: sides.length > 1 ? `${sides[index].name}${billed.length > 1 && billed.length <= 3 ? ": all" : ""}` : "All",
    },
  ]);
  const amounts = months.map((month) =>
    columns.map(({ side, component }) =>
      totalOfRows(
        month.sides[side].filter((row) => row.component === (component ?? row.component)),
        "value",
      ),
    ),
  );
  const nameOf = (month: string) =>
    month
      ? `${MONTH_NAMES[Number(month.slice(5)) - 1]}${months.length > 13 ? ` ${month.slice(0, 4)}` : ""}`
      : "By the year";
  const whole = (amount: number) => figured(amount, (value) => numbers.fixed(value, 0));
  const rows = [
    ...months.map(({ month }, at) => [nameOf(month), ...amounts[at].map(whole)]),
    ["Total", ...columns.map((_, column) => whole(sum(amounts.map((row) => row[column]))))],
  ];
  const note = `At the first year's prices, net of sales${isOnTypicalDays(stageResultsOf(lead)) ? ", and estimated from typical days" : ""}.`;
  return tableBlock(
    "The bills, month by month",
    [lead.unitOf("cost") || "Month", ...columns.map(({ name }) => name)],
    rows,
    {
      hasTotal: true,
      note,
    },
  );
}

export function today(lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers, scenario } = reportInputs;
  const [sides, period] = [sidesIn(lead, reportInputs), periodOf(reportInputs)];
  const carrierOf = ({ carrier }: Row) => labelOf(style, "carrier", carrier);
  const energyName = (row: Row) => {
    const [section, who] = [
      style.sections[String(row.component)],
      inSentence(labelOf(style, "component", row.component)),
    ];
    if (row.component === "dump" || row.mode === "unmet")
      return `${carrierOf(row)} ${row.mode === "unmet" ? "unmet" : "dumped"}`;
    return section === "markets"
      ? `${carrierOf(row)} ${row.direction === "out" ? "bought" : "sold"}`
      : `${carrierOf(row)} from ${who}`;
  };
  const isTold = ({ component, direction, year }: Row) => {
    const section = style.sections[String(component)];
    return (
      year === 1 &&
      (section === "markets" ||
        component === "dump" ||
        (direction === "out" && section !== "stores" && section !== "links"))
    );
  };
  const inOrder = (rows: Row[]) => rows.toSorted((a, b) => compareText(String(a.carrier), String(b.carrier)));
  const ofMetric = (metric: string) => (side: Side) => side.rows("breakdown").filter((row) => row.metric === metric);
  const months = billsByMonth(lead);
  const impacts = impactsOf(lead);
  return [
    sides.length > 1 && figureBlock(`Cost ${period}`, comparison(style, lead, "cost"), numbers),
    sideBySide(
      `Cost by part, ${period}${yearsInCost(scenario.value) ? ", discounted" : ""}`,
      lead.unitOf("cost"),
      sides,
      ofMetric("cost"),
      "value",
      (row) => partName(style, row),
      reportInputs,
    ),
    sideBySide(
      `Energy, ${periodOf(reportInputs, true)}`,
      "kWh",
      sides,
      (side) => inOrder(side.rows("energy").filter(isTold)),
      "kwh",
      energyName,
      reportInputs,
      false,
    ),
    impacts
      .slice(0, 3)
      .map((impact) =>
        sideBySide(
          `${labelOf(style, "metric", impact)}, ${period}`,
          lead.unitOf(impact),
          sides,
          ofMetric(impact),
          "value",
          ({ component }) => labelOf(style, "component", component),
          reportInputs,
        ),
      ),
    months.length > 1 && [
      figureBlock("Monthly bills", bills(style, lead, sides.length === 1), numbers),
      billTable(lead, reportInputs, sides),
    ],
  ];
}

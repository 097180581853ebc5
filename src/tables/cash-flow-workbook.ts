// The cash flows of a stage as a workbook, in which the discount rate can be changed.

import { range, sum } from "../basics/numbers.js";
import { discounted } from "../finance/present-value.js";
import type { VariantPoints } from "../study/questions/points.js";
import type { PointRows } from "./point-rows.js";
import { POINT_COLUMNS } from "./point-tables.js";
import type { Cell, Row } from "./table.js";
import { recordsOf } from "./table.js";
import type { StyledCell, WorkbookSheet } from "./xlsx.js";
import { columnLetters, toXlsx } from "./xlsx.js";

export const CASH_FLOW_WORKBOOK = "cashflow.xlsx";

const PARTS = ["capital", "replacements", "saving", "tax", "tax_credit", "residual"];
const COLUMNS = [
  "year",
  ...PARTS,
  "net",
  "discounted",
  "cumulative",
  "cumulative_discounted",
  "loan",
  "interest",
  "owner",
  "own_cost",
  "calendar_year",
];
const MONEY = "#,##0";

export interface DiscountedCashFlow {
  /** The cells that tell it from the others. */
  readonly lead: readonly Cell[];
  readonly rate: number;
  readonly rows: readonly Row[];
}

const REMARK =
  "Change a rate here, and the NPV follows. The design stays as it is, and so do the residual value and the interest on what falls within a year, which were worked out at the first rate.";

/** A sheet of rates and NPVs, and one of the years, whose sums and discounting are formulas. */
export function cashFlowSheets(leading: readonly string[], flows: readonly DiscountedCashFlow[]): WorkbookSheet[] {
  const letter = (name: string) => columnLetters(leading.length + COLUMNS.indexOf(name));
  const head = (names: readonly string[]) =>
    names.map((name) => ({
      value: name.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase()),
      bold: true,
    }));
  const [years, rates]: (Cell | StyledCell)[][][] = [
    [head([...leading, ...COLUMNS])],
    [head([...leading, "discount_rate", "NPV", "life_cycle_cost"])],
  ];
  for (const { lead, rate, rows } of flows) {
    const [first, last, rateCell] = [
      years.length + 1,
      years.length + rows.length,
      `NPV!$${columnLetters(leading.length)}$${rates.length + 1}`,
    ];
    for (const row of rows) {
      const at = years.length + 1;
      const upToNow = (name: string) => `SUM(${letter(name)}$${first}:${letter(name)}${at})`;
      const formulas: Partial<Record<string, string>> = {
        net: `SUM(${letter("capital")}${at}:${letter("residual")}${at})`,
        discounted: `${letter("net")}${at}/(1+${rateCell})^${letter("year")}${at}`,
        cumulative: upToNow("net"),
        cumulative_discounted: upToNow("discounted"),
      };
      years.push([
        ...lead,
        row.year,
        ...COLUMNS.slice(1).map((name) => ({
          value: row[name],
          formula: formulas[name],
          format: name === "calendar_year" ? undefined : MONEY,
        })),
      ]);
    }
    const span = (name: string, from: number) => `'Cash flow'!${letter(name)}${from}:${letter(name)}${last}`;
    rates.push([
      ...lead,
      { value: rate, format: "0.00%" },
      {
        value: rows[rows.length - 1].cumulative_discounted,
        formula: `SUM(${span("discounted", first)})`,
        format: MONEY,
      },
      {
        value: sum(
          discounted(
            rows.map((row) => Number(row.own_cost)),
            rate,
          ),
        ),
        formula: `'Cash flow'!${letter("own_cost")}${first}+NPV(${rateCell},${span("own_cost", first + 1)})`,
        format: MONEY,
      },
    ]);
  }
  const widths = (count: number) => range(leading.length + count).map(() => 16);
  return [
    { name: "NPV", rows: [...rates, [], [REMARK]], widths: widths(3), frozen: 1 },
    { name: "Cash flow", rows: years, widths: widths(COLUMNS.length), frozen: 1 },
  ];
}

/** Beyond this, a workbook would take longer to write than the cases to solve. */
const MOST_POINTS = 500;

/** Nothing, without a baseline. */
export function cashFlowWorkbook(found: readonly VariantPoints<PointRows>[]): Record<string, Uint8Array> {
  const flows = found.flatMap(({ variant, points }) =>
    points.flatMap(({ number, rate = 0, rows: { cashflow = [] } }) =>
      cashflow.length > 0
        ? [{ lead: [variant, number], rate, rows: recordsOf({ columns: POINT_COLUMNS.cashflow, rows: cashflow }) }]
        : [],
    ),
  );
  return flows.length > 0 && flows.length <= MOST_POINTS
    ? { [CASH_FLOW_WORKBOOK]: toXlsx(cashFlowSheets(["variant", "point"], flows)) }
    : {};
}

// The cash flow by year.

import type { Content } from "../../basics/markup.js";
import { cashFlow, sidesOf } from "../../figures/money-plots.js";
import { withUnitInBrackets } from "../../tables/paper/labels.js";
import type { PointView } from "../../tables/point-view.js";
import { figureBlock, figured, NumberCell, tableBlock } from "../blocks.js";
import type { ReportInputs } from "../inputs.js";
import { changesAnything } from "../inputs.js";

export const CASH_COLUMNS = {
  capital: "Investment",
  saving: "Saving",
  replacements: "Replace\u00adments",
  tax: "Tax",
  tax_credit: "Tax credit",
  residual: "Value left",
  net: "Net",
  cumulative_discounted: "Running total, discounted",
  loan: "Loan",
  owner: "To the owner",
};

export function money(lead: PointView, { numbers, scenario, style }: ReportInputs): Content {
  const years = lead.rows("cashflow");
  if (years.length === 0 || !changesAnything(lead)) return false;
  const isDated = scenario.value.finance?.periods !== undefined;
  const isUsed = (name: string) =>
    name === "owner" ? scenario.value.finance?.loan : years.some((row) => row[name] !== 0);
  const columns = Object.entries(CASH_COLUMNS).filter(([name]) => isUsed(name));
  const show = (amount: number) => numbers.rounded(Math.round(amount));
  const rows = years.map((row) => [
    new NumberCell(String(isDated ? row.calendar_year : row.year)),
    ...columns.map(([name]) => figured(row[name] === 0 ? undefined : row[name], show)),
  ]);
  const caption = `Against “${sidesOf(style, lead)[0]}”. ${isDated ? "Each row falls at the start of its year, with that year's purchases and the savings of the year before. The" : "Year 0 is the day of purchase, and the"} discounted total ends at the net present value.`;
  return [
    figureBlock("Cash flow", cashFlow(lead), numbers, caption),
    tableBlock(
      withUnitInBrackets({ label: "Year by year", unit: lead.unitOf("cost") }),
      [isDated ? "Start of" : "Year", ...columns.map(([, label]) => label)],
      rows,
      {
        note: isUsed("residual")
          ? "The value left is what the equipment is still worth at the end. It is not cash, unless it is sold."
          : "",
      },
    ),
  ];
}

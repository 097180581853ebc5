// A pathway: what to do now, what is bought and retired when, and each year's emissions and spending.

import { type Content, markup } from "../../basics/markup.js";
import { groupBy } from "../../basics/memo.js";
import { byYear, timeline } from "../../figures/pathway-plots.js";
import { isTooClose, TOO_CLOSE } from "../../study/compare/npv-range.js";
import { labelOf, withUnitInBrackets } from "../../tables/paper/labels.js";
import { PointView, totalOfRows } from "../../tables/point-view.js";
import { npvRangeIn } from "../../tables/summary.js";
import type { Row } from "../../tables/table.js";
import { capitalised, inSentence, listed } from "../../tables/words/names.js";
import { figureBlock, figured, paragraph, tableBlock } from "../blocks.js";
import { acrossOf, impactsOf, isPathway, type ReportInputs, stageResultsOf } from "../inputs.js";
import { amountsIn, leftOutOf, withSize } from "../plant.js";

/** Such as "heat pump (120 kW) and PV (80 kW)". */
function changesIn(rows: readonly Row[], column: "bought" | "retired", reportInputs: ReportInputs): string {
  return listed(
    amountsIn(rows, column, reportInputs).map((item) => withSize({ ...item, name: inSentence(item.name) })),
  );
}

function stepOf(rows: readonly Row[], reportInputs: ReportInputs): string {
  const [bought, retired] = (["bought", "retired"] as const).map((column) => changesIn(rows, column, reportInputs));
  return [bought && `buy ${bought}`, retired && `retire ${retired}`].filter(Boolean).join(", and ");
}

const periodsIn = (view: PointView) => [...groupBy(view.rows("pathway"), (row) => row.calendar_year)];

/** The top of page one. */
export function firstStep(lead: PointView, reportInputs: ReportInputs): Content {
  const { numbers } = reportInputs;
  const [[year, now] = [reportInputs.scenario.value.finance?.periods?.[0], []], ...later] = periodsIn(lead);
  const step = stepOf(now, reportInputs) || "buy nothing yet";
  const price = totalOfRows(now, "capital");
  const sentence = `${step}${price > 0 ? `. That costs ${numbers.amount(price, lead.unitOf("cost"))}` : ""}.`;
  const steps = later.flatMap(([when, rows]) => {
    const own = stepOf(rows, reportInputs);
    return own ? `In ${when}, ${own}.` : [];
  });
  const leftOut = leftOutOf(lead, reportInputs).map(inSentence);
  const isOpen = isTooClose(npvRangeIn(lead.rows("metrics")));
  const isOfFuture = acrossOf(stageResultsOf(lead)) !== undefined;
  return [
    markup`<p class="lead">${isOpen ? `It is ${TOO_CLOSE}, so nothing is recommended. The plan studied for ${year}: ${sentence}` : `What to do now, in ${year}: ${sentence}`}</p>`,
    paragraph(
      [
        steps.length > 0 &&
          isOfFuture &&
          `The later steps hang on the future, and these are for “${labelOf(reportInputs.style, "variant", lead.variant)}”.`,
        ...steps.slice(0, 3),
        steps.length > 3 && "The timeline has the rest.",
        leftOut.length > 0 && `Considered, and never chosen: ${listed(leftOut)}.`,
      ]
        .filter(Boolean)
        .join(" "),
    ),
  ];
}

function stepTable(view: PointView, heading: string, reportInputs: ReportInputs): Content {
  const { numbers } = reportInputs;
  const rows = periodsIn(view).map(([year, own]) => [
    String(year),
    ...(["bought", "retired"] as const).map((column) => capitalised(changesIn(own, column, reportInputs)) || "–"),
    figured(totalOfRows(own, "capital") || undefined, (price) => numbers.rounded(Math.round(price))),
  ]);
  return tableBlock(
    heading,
    ["Year", "Buy", "Retire", withUnitInBrackets({ label: "Price", unit: view.unitOf("cost") })],
    rows,
    {
      note: "Prices are those of each year, less grants, and not discounted.",
    },
  );
}

export function pathway(lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers } = reportInputs;
  if (lead.rows("yearly").length === 0) return false;
  const futures = Object.keys(acrossOf(stageResultsOf(lead)) ?? {}).sort();
  const views = futures.length > 0 ? futures.map((variant) => new PointView(lead.source, variant, lead.point)) : [lead];
  return [
    isPathway(reportInputs) && [
      figureBlock(
        "What is in service",
        timeline(style, lead, numbers),
        numbers,
        "A bar is pale where nothing is added.",
      ),
      views.map((view) =>
        stepTable(
          view,
          `What is bought and retired${views.length > 1 ? `: ${labelOf(style, "variant", view.variant)}` : ""}`,
          reportInputs,
        ),
      ),
    ],
    impactsOf(lead)
      .slice(0, 2)
      .map((impact) =>
        figureBlock(`${labelOf(style, "metric", impact)} in each year`, byYear(style, lead, impact), numbers),
      ),
    figureBlock("Spending in each year", byYear(style, lead, "cost"), numbers, "Before tax, and not discounted."),
  ];
}

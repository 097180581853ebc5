import { groupBy } from "../basics/memo.js";
import { extent, showNumber, sum } from "../basics/numbers.js";
import type { Style } from "../figures/marks.js";
import { labelOf } from "../tables/paper/labels.js";
import { pointKey } from "../tables/paper/sources.js";
import type { SampleDays } from "../tables/sample-days.js";
import { withUnit } from "../tables/summary.js";
import type { Cell } from "../tables/table.js";
import { listBlock, pairsBlock, tableBlock } from "./blocks.js";
import { type PointRef, rowsAt } from "./chapter.js";
import { colourOf, pixels } from "./chart.js";
import { dispatchFigures } from "./dispatch.js";
import { type Content, html } from "./html.js";
import { componentName, metricName, showMetric } from "./words.js";

function costBars(ref: PointRef, style: Style): Content {
  const costs = rowsAt(ref, "breakdown").filter(({ metric }) => metric === "cost");
  const parts = [...groupBy(costs, ({ component, part }) => JSON.stringify([component, part])).values()]
    .map((rows) => ({ row: rows[0], amount: sum(rows.map(({ value }) => Number(value))) }))
    .filter(({ amount }) => amount !== 0)
    .sort((a, b) => b.amount - a.amount);
  const greatest = extent(parts.map(({ amount }) => Math.abs(amount))).max;
  const [{ unit }] = rowsAt(ref, "metrics");
  const rows = parts.map(
    ({ row: { component, part }, amount }) =>
      html`<tr><td>${labelOf(style, "component", component)}, ${labelOf(style, "part", part).replaceAll("_", " ")}</td><td class="number">${showNumber(amount)}</td><td class="bar"><i style="width:${pixels((100 * Math.abs(amount)) / greatest)}%;background:${colourOf(style, component)}${amount < 0 && ";opacity:.35"}"></i></td></tr>`,
  );
  return (
    rows.length > 0 &&
    html`<div class="scroll"><table><caption>Costs${unit && ` (${unit})`}</caption>${rows}</table></div>`
  );
}

const MOST_OPTIONS = 8;

/** The other choices of models, and how the chosen ones run. */
function enginesBlock(ref: PointRef, style: Style): Content {
  const percent = (share: Cell) => (share === null ? null : 100 * Number(share));
  const options = rowsAt(ref, "options").filter(({ design }, index) => index < MOST_OPTIONS || design === "none");
  const duties = rowsAt(ref, "operation").filter(({ year, model }) => year === 1 && model !== "");
  return [
    options.length > 0 &&
      tableBlock(
        ["Models", "Status", "Gap (%)", "Cost", "Capital", "NPV"],
        options.map(({ design, status, gap, cost, capital, npv }) => [
          design,
          String(status).replace("_", " "),
          percent(gap),
          capital === null && cost !== null ? `at least ${showNumber(Number(cost))}` : cost,
          capital,
          npv,
        ]),
        "The other choices",
      ),
    duties.length > 0 &&
      tableBlock(
        ["Model", "Running hours", "Starts", "Full-load hours", "Efficiency (%)"],
        duties.map((row) => [
          componentName(style, row),
          row.running_hours,
          row.starts,
          row.full_load_hours,
          percent(row.efficiency),
        ]),
        "How they run",
      ),
  ];
}

/** One point in full: its sizes, figures, costs and dispatch. */
export function designBlock(ref: PointRef, style: Style): Content {
  const sizes = rowsAt(ref, "sizes").filter(({ size }) => Number(size) > 0);
  const [{ status, gap }] = rowsAt(ref, "points");
  const proof = typeof gap === "number" && gap > 0 ? `, gap ${showNumber(100 * gap)} %` : "";
  const figures = rowsAt(ref, "metrics").map((row) => [metricName(style, row.metric), showMetric(row)] as const);
  const views = (ref.chapter.forReport as SampleDays | undefined)?.[
    pointKey({ variant: ref.variant, point: ref.point })
  ];
  return [
    html`<div class="beside">${[
      pairsBlock(
        "Sizes",
        sizes.map((row) => [
          componentName(style, row),
          `${withUnit(Number(row.size), row.unit)}${Number(row.units) > 1 ? ` in ${row.units} units` : ""}`,
        ]),
      ),
      pairsBlock("Results", [...figures, ["Status", `${String(status).replace("_", " ")}${proof}`]]),
      costBars(ref, style),
    ]}</div>`,
    enginesBlock(ref, style),
    listBlock(
      rowsAt(ref, "notes").map(({ note }) => note),
      "note",
    ),
    views && dispatchFigures(views, style),
  ];
}

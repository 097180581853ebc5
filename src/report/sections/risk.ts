// What moves the answer, the spread of its outcomes, its futures, and outages.

import type { Content } from "../../basics/markup.js";
import { markup } from "../../basics/markup.js";
import { groupBy } from "../../basics/memo.js";
import { extent, sum } from "../../basics/numbers.js";
import { survival } from "../../figures/decision-plots.js";
import { labelOf } from "../../tables/paper/labels.js";
import { requestsOf } from "../../tables/paper/sources.js";
import { PointView, solvedPointsOf } from "../../tables/point-view.js";
import type { Row } from "../../tables/table.js";
import { recordsOf } from "../../tables/table.js";
import { showAmount } from "../../tables/words/inputs.js";
import { capitalised, inSentence, listed } from "../../tables/words/names.js";
import { dayAndMonth } from "../../tables/words/numbers.js";
import { figureBlock, figured, laidOut, listBlock, tableBlock } from "../blocks.js";
import type { ReportInputs, StageResults } from "../inputs.js";
import { changesAnything, isOnTypicalDays, periodOf, verified } from "../inputs.js";
import { builtIn } from "../plant.js";
import { breakEvensIn } from "../turning-points.js";
import { columnOf, thinned, withStage } from "./options.js";

const leadingMetric = (lead: PointView) => (changesAnything(lead) && lead.metric("npv") !== undefined ? "npv" : "cost");
const METRIC_NAMES = { npv: "Net present value", cost: "Cost" };
const roughly = (stageResults: StageResults) => (isOnTypicalDays(stageResults) ? " Estimated on typical days." : "");

/** Another stage may vary the same input in the other way. */
const variedBy = ({ settings }: StageResults, path: string) =>
  "times" in (settings.vary?.[path] ?? {}) ? "times" : "values";

export function describeDraws(view: PointView, reportInputs: ReportInputs): string | undefined {
  const { numbers, lead } = reportInputs;
  const metric = lead && leadingMetric(lead) === "npv" && view.metric("chance_of_loss") !== undefined ? "npv" : "cost";
  const spread = view.rows("risk").find((row) => row.metric === metric);
  if (!spread) return undefined;
  const count = extent(recordsOf(view.source.tables.samples).map(({ draw }) => Number(draw))).max;
  const [low, high] = [
    numbers.rounded(Number(spread.p5), 2),
    numbers.amount(Number(spread.p95), String(spread.unit), 2),
  ];
  const inHowMany = (share: number) => (share === 0 ? "none" : numbers.rounded(Math.round(share * count), 9));
  const [loss, failure] = [view.metric("chance_of_loss"), Number(view.metric("chance_of_failure"))];
  return [
    `Over ${numbers.rounded(count, 9)} random trials of the uncertain inputs, the ${inSentence(METRIC_NAMES[metric])} lies between ${low} and ${high} nine times in ten.`,
    metric === "npv" && `It loses money in ${inHowMany(Number(loss))} of them.`,
    failure > 0 && `It cannot serve the site in ${inHowMany(failure)}.`,
    count < 100 && "So few trials give only a rough idea.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function describeLasting(
  stageResults: StageResults,
  lead: PointView,
  reportInputs: ReportInputs,
): string | undefined {
  const { style, numbers, scenario } = reportInputs;
  const view = new PointView(stageResults, lead.variant, lead.point);
  const [[worst], last] = [view.rows("worst_start"), view.rows("survival").at(-1)];
  if (!last) return undefined;
  const without = `Without the ${listed((stageResults.settings.without ?? []).map((name) => inSentence(labelOf(style, "component", name))))}`;
  const hours = (count: unknown) => `${numbers.rounded(Number(count), 4)} ${count === 1 ? "hour" : "hours"}`;
  if (last.share === 1)
    return `${without}, it carries the critical load for ${hours(last.hours)}, whenever the outage starts.`;
  const [start] = scenario.value.finance?.periods ?? [];
  const when = `${dayAndMonth(String(worst.time))} at ${String(worst.time).slice(11, 16)}${start ? `, with the plant of ${start + Number(worst.year) - 1},` : ""}`;
  const least =
    worst.hours === 0
      ? `an outage on ${when} would cut the critical load at once`
      : `it carries the critical load for at least ${hours(worst.hours)}, the worst start being ${when.replace(/,$/, "")}`;
  const hasStore = lead
    .rows("sizes")
    .some(({ component, size }) => style.sections[String(component)] === "stores" && size);
  const reserve =
    hasStore && Object.keys(scenario.value.outages ?? {}).length === 0
      ? " The stores keep no reserve. With one, it could last longer."
      : "";
  return `${without}, ${least}. Its chance of lasting ${hours(last.hours)} is ${numbers.percent(Number(last.share))}.${reserve}`;
}

function sweepOf(stageResults: StageResults, lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers } = reportInputs;
  const metric = leadingMetric(lead);
  const [value, { variant }] = [{ metric, label: METRIC_NAMES[metric] }, lead];
  const swings = recordsOf(stageResults.tables.swings).filter(
    (row) => row.variant === variant && row.metric === metric,
  );
  const requests = requestsOf(stageResults.tables.settings).filter(
    (row) => row.variant === variant && row.point !== null,
  );
  const paths = [...new Set(requests.flatMap(Object.keys))].filter((key) => stageResults.settings.vary?.[key]);
  const isKept = stageResults.settings.design === "kept";
  const terms = `${isKept ? "The design is kept, and run as well as it can be." : "The plant is sized anew for each case."}${roughly(stageResults)}`;
  const tornado =
    swings.length > 0 &&
    laidOut(
      stageResults,
      style,
      { kind: "tornado", x: value, asChange: true },
      { variant, design: String(swings[0].design) },
    );

  const shown = thinned(requests, 20);
  const views = shown.map(({ point }) => new PointView(stageResults, variant, Number(point)));
  const caseOf = (request: Row) =>
    paths.flatMap((path) => {
      const words = style.inputs?.[path];
      return words && path in request
        ? `${inSentence(words.label)} ${showAmount(words, variedBy(stageResults, path), Number(request[path]), numbers)}`
        : [];
    });
  const columns = [
    ...columnOf(views, `Cost ${periodOf(reportInputs)}`, "cost", reportInputs),
    ...columnOf(views, METRIC_NAMES.npv, "npv", reportInputs),
  ];
  const rows = shown.map((request, at) => [
    capitalised(caseOf(request).join(", ")) || String(request.case ?? request.request),
    ...(isKept ? [] : [views[at].metric("cost") === undefined ? whyNone(views[at]) : builtIn(views[at], reportInputs)]),
    ...columns.map(({ cells }) => cells[at]),
  ]);
  const heading = withStage(
    tornado ? "What moves the answer" : "If the assumptions were different",
    stageResults,
    reportInputs,
  );
  const note = [!tornado && terms, shown.length < requests.length && `${shown.length} of ${requests.length} cases.`]
    .filter(Boolean)
    .join(" ");
  return [
    tornado && figureBlock(heading, tornado, numbers, `Each input is changed alone. ${terms}`),
    !(tornado && isKept) &&
      tableBlock(
        tornado ? "" : heading,
        ["Case", ...(isKept ? [] : ["What is built"]), ...columns.map(({ head }) => head)],
        rows,
        { note },
      ),
  ];
}

function drawsOf(stageResults: StageResults, lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers } = reportInputs;
  const views = solvedPointsOf(stageResults).filter(({ variant }) => variant === lead.variant);
  const view = views.find(({ point }) => point === lead.point) ?? views[0];
  const told = view && describeDraws(view, reportInputs);
  if (!told) return false;
  const metric = view.metric("chance_of_loss") === undefined ? "cost" : leadingMetric(lead);
  const figure = laidOut(
    stageResults,
    style,
    { kind: "histogram", x: { metric, label: METRIC_NAMES[metric] } },
    { variant: view.variant, point: view.point },
  );
  const varied = [...groupBy(recordsOf(stageResults.tables.samples), ({ input }) => String(input))].flatMap(
    ([path, draws]) => {
      const [words, { min, max }] = [style.inputs?.[path], extent(draws.map(({ value }) => Number(value)))];
      return words
        ? `the ${inSentence(words.label)} from ${[min, max].map((end) => showAmount(words, variedBy(stageResults, path), end, numbers, 2)).join(" to ")}`
        : [];
    },
  );
  const shown = thinned(views);
  const columns = [
    ...columnOf(shown, "Net present value, at worst of 20", "npv_p5", reportInputs),
    ...columnOf(shown, "Median", "npv_p50", reportInputs),
    ...columnOf(shown, "Mean regret", "mean_regret", reportInputs),
  ];
  const rows = shown.map((own, at) => [
    builtIn(own, reportInputs),
    ...columns.map(({ cells }) => cells[at]),
    figured(own.metric("chance_of_loss"), (share) => numbers.percent(share)),
  ]);
  return [
    figureBlock(
      withStage("The spread of outcomes", stageResults, reportInputs),
      figure,
      numbers,
      `${views.length > 1 ? `Of design ${view.point}. ` : ""}${told} As drawn, they take ${listed(varied)}.${roughly(stageResults)}`,
    ),
    views.length > 1 &&
      tableBlock("", ["What is built", ...columns.map(({ head }) => head), "Chance of a loss"], rows, {
        note: "Regret is how much more a design costs than the best one would have.",
      }),
  ];
}

function futuresIn(stageResults: StageResults, lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers, allResults } = reportInputs;
  const { across = {} } = stageResults.settings;
  const sized = solvedPointsOf(stageResults).filter(({ variant, point }) => across[variant] && point === lead.point);
  const views = sized.map((view) => verified(view, allResults));
  const columns = [
    ...columnOf(views, `Cost ${periodOf(reportInputs)}`, "cost", reportInputs),
    ...columnOf(views, METRIC_NAMES.npv, "npv", reportInputs),
    ...columnOf(sized, "Saved by knowing it beforehand", "regret", reportInputs),
  ];
  const rows = views.map(({ variant }, at) => [
    labelOf(style, "variant", variant),
    figured(across[variant] / sum(Object.values(across)), (share) => numbers.percent(share)),
    ...columns.map(({ cells }) => cells[at]),
  ]);
  return tableBlock(
    withStage("One design, several futures", stageResults, reportInputs),
    ["Future", "Chance", ...columns.map(({ head }) => head)],
    rows,
  );
}

function outageOf(stageResults: StageResults, lead: PointView, reportInputs: ReportInputs): Content {
  const rows = recordsOf(stageResults.tables.survival).filter(({ variant }) => variant === lead.variant);
  return (
    rows.length > 0 &&
    figureBlock(
      withStage("Riding through an outage", stageResults, reportInputs),
      survival(reportInputs.style, rows),
      reportInputs.numbers,
      describeLasting(stageResults, lead, reportInputs),
    )
  );
}

export function risk(lead: PointView, reportInputs: ReportInputs): Content {
  const of = (does: string) => reportInputs.allResults.filter((stageResults) => stageResults.does === does);
  const edges = of("break_even").flatMap((results) =>
    breakEvensIn(results, lead, reportInputs).map(({ text }) => text),
  );
  return [
    of("sensitivity").map((stageResults) => sweepOf(stageResults, lead, reportInputs)),
    edges.length > 0 && markup`<div class="block"><h3>Where the answer turns</h3>${listBlock(edges)}</div>`,
    of("monte_carlo").map((stageResults) => drawsOf(stageResults, lead, reportInputs)),
    reportInputs.allResults
      .filter(({ settings }) => settings.across)
      .map((stageResults) => futuresIn(stageResults, lead, reportInputs)),
    of("outage").map((stageResults) => outageOf(stageResults, lead, reportInputs)),
  ];
}

const whyNone = (view: PointView) =>
  view.rows("points")[0]?.status === "invalid" ? "Its inputs are at fault" : "No solution";

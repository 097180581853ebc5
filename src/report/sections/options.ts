// What else could be built: variants and other designs, runners-up, the front, and what is nearly as good.

import type { Content } from "../../basics/markup.js";
import { extent, range } from "../../basics/numbers.js";
import { valueAt } from "../../basics/tree.js";
import { abatement, ownerName, ranges, sidesOfTrade } from "../../figures/decision-plots.js";
import { CAPITAL, LOSS_OF_SUPPLY } from "../../model/system/charges.js";
import { signOf } from "../../study/optimise/case/limits.js";
import { labelOf, withUnitInBrackets } from "../../tables/paper/labels.js";
import { PointView, solvedPointsOf } from "../../tables/point-view.js";
import { type Row, recordsOf } from "../../tables/table.js";
import { capitalised, inSentence } from "../../tables/words/names.js";
import { handyUnit } from "../../tables/words/numbers.js";
import { figureBlock, figured, NumberCell, paragraph, tableBlock } from "../blocks.js";
import {
  GIVES_DESIGNS,
  impactsOf,
  isOnTypicalDays,
  periodOf,
  type ReportInputs,
  type StageResults,
  stageResultsOf,
  verified,
} from "../inputs.js";
import { builtIn } from "../plant.js";

const MOST_ROWS = 16;

/** Evenly, with both ends. */
export const thinned = <T>(items: readonly T[], most = MOST_ROWS): readonly T[] =>
  items.length <= most ? items : range(most).map((at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);

/** A column of one metric, in a unit that suits all its rows. */
export function columnOf(
  views: readonly PointView[],
  label: string,
  metric: string,
  { numbers }: ReportInputs,
  figureOf = (view: PointView) => view.metric(metric),
) {
  const values = views.map(figureOf);
  const known = values.filter((value) => value !== undefined);
  const { factor, name } = handyUnit(
    views.map((view) => view.unitOf(metric)).find(Boolean) ?? "",
    extent(known.map(Math.abs)).max,
  );
  const show =
    metric === "payback"
      ? (years: number) => numbers.rounded(years, 2)
      : (value: number) => numbers.rounded(value / factor);
  return known.length > 0
    ? [{ head: withUnitInBrackets({ label, unit: name }), cells: values.map((value) => figured(value, show)) }]
    : [];
}

const STATUS_WORDS: Partial<Record<string, string>> = {
  violates_limits: " (breaks a limit)",
  time_limit: " (search cut short)",
};

function sideBySide(lead: PointView, reportInputs: ReportInputs): Content {
  const { allResults, style } = reportInputs;
  const own = allResults.filter(
    ({ does, after }) =>
      GIVES_DESIGNS.includes(does) && !(does === "verify" && allResults.some(({ name }) => name === after[0].name)),
  );
  const isFront = (stageResults: StageResults) =>
    (stageResults.does === "verify" ? stageResults.after[0] : stageResults).settings.objectives !== undefined;
  const named = own
    .filter((stageResults) => !isFront(stageResults))
    .flatMap((stageResults) => {
      const views = solvedPointsOf(stageResults);
      const isFutures = [stageResults, ...stageResults.after].some(({ settings }) => settings.across);
      return (isFutures ? views.filter(({ variant }) => variant === lead.variant) : views).map((view) => ({
        stageResults,
        view: verified(view, allResults),
        several: views.some((other) => other.variant === view.variant && other !== view),
      }));
    });
  const varies = (keyOf: (each: (typeof named)[number]) => unknown) => new Set(named.map(keyOf)).size > 1;
  if (named.length < 2) return false;
  const shown = named.slice(0, 2 * MOST_ROWS);
  const views = shown.map(({ view }) => view);
  const columns = [
    ...columnOf(views, "Investment", "capital", reportInputs),
    ...columnOf(views, `Cost ${periodOf(reportInputs)}`, "cost", reportInputs),
    ...impactsOf(lead)
      .slice(0, 1)
      .flatMap((impact) => columnOf(views, labelOf(style, "metric", impact), impact, reportInputs)),
    ...columnOf(views, "Payback", "payback", reportInputs),
    ...columnOf(views, "Net present value", "npv", reportInputs),
  ];
  const rows = shown.map(({ stageResults, view, several }, at) => {
    const isLead = view.source === lead.source && view.variant === lead.variant && view.point === lead.point;
    const words = [
      varies((each) => each.view.variant) && labelOf(style, "variant", view.variant),
      varies((each) => each.stageResults) && stageName(stageResults, reportInputs),
      several && `design ${view.point}`,
    ]
      .filter(Boolean)
      .join(", ");
    const unmet = Number(view.metric(LOSS_OF_SUPPLY));
    const mark = `${unmet > 1e-9 ? ` (leaves ${reportInputs.numbers.percent(unmet)} unmet)` : ""}${isLead && !/^Proposal/.test(words) ? " (proposed)" : ""}${STATUS_WORDS[String(view.rows("points")[0].status)] ?? ""}`;
    return [capitalised(words) + mark, builtIn(view, reportInputs), ...columns.map(({ cells }) => cells[at])];
  });
  const rough = views.filter((view) => isOnTypicalDays(stageResultsOf(view))).length;
  const note = [
    named.length > shown.length && `The first ${shown.length} of ${named.length}.`,
    rough > 0 && rough < views.length && "Some are estimates on typical days, which can flatter.",
  ]
    .filter(Boolean)
    .join(" ");
  return tableBlock("Side by side", ["Option", "What is built", ...columns.map(({ head }) => head)], rows, { note });
}

/** A stage without a label goes by what it does, since its own name is the modeller's. */
export function stageName(stageResults: StageResults, { style, allResults }: ReportInputs): string {
  if (Object.hasOwn(style.labels, stageResults.name) || valueAt(style.own, ["stage", stageResults.name]))
    return labelOf(style, "stage", stageResults.name);
  const doing = ({ does, settings, after }: StageResults) => {
    const { objective = "cost", limits } = does === "verify" ? after[0].settings : settings;
    const aim = `Least ${inSentence(labelOf(style, "metric", objective))}${limits ? ", within limits" : ""}`;
    return (
      { optimise: aim, verify: aim, search: aim, choose: "A compromise", simulate: "Under a plain controller" }[does] ??
      does
    );
  };
  const isShared = allResults.some(
    (other) => other !== stageResults && other.does === stageResults.does && doing(other) === doing(stageResults),
  );
  return isShared || doing(stageResults) === stageResults.does
    ? labelOf(style, "stage", stageResults.name)
    : doing(stageResults);
}

/** What sets a heading apart, where there are several stages of its kind. */
export const withStage = (heading: string, stageResults: StageResults, reportInputs: ReportInputs): string =>
  reportInputs.allResults.filter(({ does }) => does === stageResults.does).length > 1
    ? `${heading}: ${inSentence(stageName(stageResults, reportInputs))}`
    : heading;

function runnersUp(lead: PointView, reportInputs: ReportInputs): Content {
  const { allResults, sizing, numbers, style } = reportInputs;
  const sized = allResults.find(({ name }) => name === sizing?.name) ?? stageResultsOf(lead);
  const all = new PointView(sized, lead.variant, lead.point).rows("options");
  const extra = (row: Row, column: string) =>
    row[column] === null ? undefined : Number(row[column]) - Number(all[0][column]);
  const rows = all
    .filter(({ design }, index) => index < 8 || design === "none")
    .map((row, index) => {
      const name = String(row.design)
        .split(" + ")
        .map((part) =>
          part.replace(/(?<=^|× )\S+(?= )/, (word) =>
            Object.hasOwn(style.sections, word) ? labelOf(style, "component", word) : word,
          ),
        )
        .join(" + ");
      const more = extra(row, "cost");
      const isBound = row.capital === null;
      const cost =
        index === 0
          ? "Proposed"
          : more === undefined
            ? "Cannot serve the site"
            : isBound && more <= 0
              ? "About the same"
              : `${isBound ? "at least " : ""}${numbers.rounded(more, 2)}`;
      return [
        name === "none" ? "None of them" : name,
        new NumberCell(cost),
        figured(index === 0 ? undefined : extra(row, "capital"), (value) => numbers.rounded(value)),
      ];
    });
  const head = [
    "Models",
    withUnitInBrackets({ label: `Extra cost ${periodOf(reportInputs)}`, unit: lead.unitOf("cost") }),
    withUnitInBrackets({ label: "Extra investment", unit: lead.unitOf("cost") }),
  ];
  return tableBlock("The runners-up", head, rows, {
    note: `Each with the rest of the plant sized to suit it${isOnTypicalDays(sized) ? ", on typical days" : ""}.`,
  });
}

const bestOf = (metric: string) => (signOf(metric) > 0 ? "least" : "greatest");

function frontOf(stageResults: StageResults, lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers } = reportInputs;
  const all = solvedPointsOf(stageResults);
  const views = all.filter(
    ({ variant }) => variant === (all.some((view) => view.variant === lead.variant) ? lead.variant : all[0].variant),
  );
  const [paid = "cost", saved] = stageResults.settings.objectives ?? [];
  if (!saved) return false;
  const [paidName, savedName] = [paid, saved].map((metric) => inSentence(labelOf(style, "metric", metric)));
  if (views.length < 2)
    return paragraph(
      `The design with the ${bestOf(paid)} ${paidName} also has the ${bestOf(saved)} ${savedName}, so there is nothing to trade.`,
    );
  const [shown, [givenUp, gained]] = [thinned(views, 12), sidesOfTrade(style, paid, saved)];
  const change = (metric: string, view: PointView, from: PointView) =>
    Number(view.metric(metric)) - Number(from.metric(metric));
  const unit = handyUnit(lead.unitOf(saved), Infinity);
  const each = shown.map((view, at) =>
    at > 0 && change(saved, view, shown[at - 1]) < 0
      ? (-unit.factor * change(paid, view, shown[at - 1])) / change(saved, view, shown[at - 1])
      : undefined,
  );
  const columns = [
    ...columnOf(shown, givenUp, paid, reportInputs, (view) => signOf(paid) * change(paid, view, shown[0])),
    ...columnOf(shown, gained, saved, reportInputs, (view) => -signOf(saved) * change(saved, view, shown[0])),
    ...(paid === "cost" && saved !== CAPITAL && unit.name && stageResults.settings.objectives?.length === 2
      ? [
          {
            head: `Each further ${unit.name === "t" ? "tonne" : unit.name} costs (${lead.unitOf(paid)})`,
            cells: each.map((value) => figured(value, (own) => numbers.rounded(own, 2))),
          },
        ]
      : []),
    ...columnOf(shown, "Net present value", "npv", reportInputs),
  ];
  const rows = shown.map((view, at) => [
    String(view.point),
    builtIn(view, reportInputs),
    ...columns.map(({ cells }) => cells[at]),
  ]);
  const caption = `Each design against the first, ${periodOf(reportInputs)}${isOnTypicalDays(stageResults) ? ", on typical days" : ""}.`;
  return [
    figureBlock(
      withStage(
        `What it takes to ${signOf(saved) > 0 ? "cut" : "raise"} ${savedName} further`,
        stageResults,
        reportInputs,
      ),
      abatement(style, views, paid, saved),
      numbers,
      caption,
    ),
    tableBlock("", ["Design", "What is built", ...columns.map(({ head }) => head)], rows),
  ];
}

function rangesOf(stageResults: StageResults, lead: PointView, reportInputs: ReportInputs): Content {
  const { style, numbers } = reportInputs;
  const own = recordsOf(stageResults.tables.ranges).filter(
    ({ variant, model, verdict }) => variant === lead.variant && (!model || verdict !== "never"),
  );
  const verdicts: Record<string, string> = {
    must: "A must",
    choice: "A choice",
    never: "In none of them",
    unproven: "Not settled",
  };
  const rows = own.map((row) => [
    ownerName(style, row),
    verdicts[String(row.verdict)],
    ...[row.least, row.best, row.greatest].map((size) =>
      figured(size, (value) => numbers.size(value, String(row.unit ?? "")) || (value > 0 ? "Done" : "Not done")),
    ),
  ]);
  const caption = `The sizes of all designs within ${numbers.percent(Number(stageResults.settings.within))} of the best. Each range holds alone.`;
  return (
    own.length > 0 && [
      figureBlock(
        withStage("What is nearly as good", stageResults, reportInputs),
        ranges(style, own),
        numbers,
        caption,
      ),
      tableBlock("", ["Equipment", "Verdict", "Least", "Best", "Greatest"], rows),
    ]
  );
}

export const options = (lead: PointView, reportInputs: ReportInputs): Content => [
  sideBySide(lead, reportInputs),
  runnersUp(lead, reportInputs),
  reportInputs.allResults.map((stageResults) =>
    stageResults.does === "alternatives"
      ? rangesOf(stageResults, lead, reportInputs)
      : stageResults.settings.objectives && frontOf(stageResults, lead, reportInputs),
  ),
];

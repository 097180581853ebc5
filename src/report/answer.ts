// The top of the page: what to build, what it gives, and how sure that is.

import { showNumber } from "../basics/numbers.js";
import type { Style } from "../figures/marks.js";
import { labelOf } from "../tables/paper/labels.js";
import { basicMetricsIn, withUnit } from "../tables/summary.js";
import type { Row } from "../tables/table.js";
import { listBlock } from "./blocks.js";
import { type Chapter, type PointRef, rowsAt, solvedPointsOf } from "./chapter.js";
import { type Content, html } from "./html.js";
import { componentName, listed, metricName, showMetric } from "./words.js";

/** What the page must know of a variant's scenario. */
export interface Facts {
  /** What its totals cover, such as "a year". */
  readonly period: string;
  /** What one year's rows of `energy` cover. */
  readonly energyPeriod: string;
  readonly baseline?: string;
  readonly markets: readonly string[];
}

export const GIVES_DESIGNS = ["optimise", "choose", "verify", "search", "simulate", "pareto"];

/** The first point of the first stage that gives designs; as it was verified, if the page holds that too. */
export function leadOf(chapters: readonly Chapter[], facts: Readonly<Record<string, Facts>>): PointRef | undefined {
  const first = chapters.find(({ does }) => GIVES_DESIGNS.includes(does));
  const refs = first ? solvedPointsOf(first) : [];
  const lead = refs.find(({ variant }) => facts[variant].baseline !== variant) ?? refs.at(0);
  const verified = chapters
    .filter(({ does, after }) => does === "verify" && after[0].name === first?.name)
    .flatMap(solvedPointsOf);
  return verified.find(({ variant, point }) => variant === lead?.variant && point === lead.point) ?? lead;
}

function whatToBuild(ref: PointRef, style: Style): string {
  const bought = rowsAt(ref, "breakdown").filter(({ part }) => part === "capital");
  const sizes = rowsAt(ref, "sizes");

  const isBought = ({ component }: Row) => bought.some((row) => row.component === component);
  const present = sizes.filter((row) => (row.size === null ? isBought(row) : Number(row.size) > 1e-6));
  const show = (rows: Row[]) =>
    listed(
      rows.map(
        (row) => `${componentName(style, row)}${row.size === null ? "" : ` (${withUnit(Number(row.size), row.unit)})`}`,
      ),
    );
  const [fresh, free] = [present.filter(isBought), present.filter((row) => !isBought(row))];
  const unbuilt = sizes.filter(
    ({ component, size }) => size !== null && !present.some((row) => row.component === component),
  );
  return [
    fresh.length > 0 ? `Build ${show(fresh)}.` : "There is nothing to buy.",
    free.length > 0 ? `It uses ${show(free)} at no capital cost.` : "",
    unbuilt.length > 0
      ? `Leave out ${listed([...new Set(unbuilt.map(({ component }) => labelOf(style, "component", component)))])}.`
      : "",
  ].join(" ");
}

function whatItSaves(figure: (name: string) => Row, { baseline }: Facts, style: Style): string {
  if (baseline === undefined) return "The scenario names no baseline, so savings and payback are not worked out.";
  const [capital, saving, payback, npv] = ["capital", "yearly_saving", "payback", "npv"].map(figure);

  const signed = ({ value, unit }: Row, more: string, less: string) =>
    `${withUnit(Math.abs(Number(value)), String(unit).replace("/year", ""))} ${Number(value) < 0 ? less : more}`;
  const ratio = figure("cost_saving_ratio").value;
  const paysBack =
    typeof payback.value === "number"
      ? Number(npv.value) < 0
        ? `Its savings would take ${showMetric(payback)} to repay that, which is too long: its`
        : `It pays back in ${showMetric(payback)}, and its`
      : Number(capital.value) > 0
        ? "It never pays back, and its"
        : "Its";
  const inAll =
    typeof ratio === "number"
      ? `That is ${showNumber(100 * Math.abs(ratio))} % ${ratio < 0 ? "more" : "less"} than “${labelOf(style, "variant", baseline)}”.`
      : "";
  if (typeof saving.value !== "number") return inAll;
  return `${inAll} Against that, it needs ${signed(capital, "more", "less")} capital and costs ${signed(saving, "less", "more")} a year to run. ${paysBack} net present value is ${showMetric(npv)}.`;
}

function proofOf(ref: PointRef): string {
  const [{ status, gap }] = rowsAt(ref, "points");
  if (ref.chapter.does === "verify") {
    const { estimate, value: cost, unit } = rowsAt(ref, "comparison").find(({ metric }) => metric === "cost") ?? {};
    const served = rowsAt(ref, "metrics").some(({ metric, value }) => metric === "unmet_energy" && value === 0);
    return `The design was run over every step of the data${served ? ", and meets every demand" : ""}. That costs ${withUnit(Number(cost), unit)}, against ${withUnit(Number(estimate), unit)} estimated when it was sized.`;
  }
  if (status === "optimal")
    return gap
      ? `No design is better by more than ${showNumber(100 * Number(gap))} %.`
      : "The design is proven optimal for the model.";
  if (status === "simulated") return "The design was run under fixed rules, not optimised.";
  return status === "best_found"
    ? `It is the best that a search found, and not proven optimal.${gap ? ` No design is better by more than ${showNumber(100 * Number(gap))} %.` : ""}`
    : `Its status is ${status}.`;
}

function trustList(ref: PointRef, chapters: readonly Chapter[], caveats: readonly string[]): Content {
  const { chapter } = ref;
  const sized = chapters.find(({ name }) => chapter.does === "verify" && name === chapter.after[0].name);
  const unchecked =
    chapter.does !== "verify" && chapter.does !== "simulate" && chapter.after.some(({ does }) => does === "cluster");
  const notes = rowsAt(ref, "notes").map(({ note }) => String(note));
  const sizedAt = sized && { ...ref, chapter: sized };
  const sizesAt = (at: PointRef) =>
    rowsAt(at, "sizes")
      .map(({ size }) => Number(size).toPrecision(9))
      .join();
  const resized = sizedAt && sizesAt(sizedAt) !== sizesAt(ref);
  const risks = chapters.filter(({ does }) => does === "monte_carlo" || does === "break_even");
  return listBlock(
    [
      ...(sizedAt && !resized
        ? [`On typical days: ${proofOf(sizedAt).replace(/^./, (letter) => letter.toLowerCase())}`]
        : []),
      proofOf(ref),
      ...(unchecked
        ? ["It was sized on typical days, and this report holds no check over all the data. A verify stage gives one."]
        : []),
      ...new Set(
        [...notes, ...(sizedAt && !resized ? rowsAt(sizedAt, "notes").map(({ note }) => String(note)) : [])].filter(
          (note) => !/^No [^ ]+(, [^ ]+)*: /.test(note),
        ),
      ),
      ...caveats,
      ...risks.flatMap(({ summary }) => summary.slice(0, 2)),
    ],
    "warnings",
  );
}

/** What to build, what it costs and saves, when it pays back, and how far to trust it. */
export function answerBlock(
  ref: PointRef,
  facts: Facts,
  chapters: readonly Chapter[],
  caveats: readonly string[],
  style: Style,
): Content {
  const metrics = rowsAt(ref, "metrics");
  const figure = (name: string): Row => metrics.find(({ metric }) => metric === name) ?? {};
  const [, ...impacts] = basicMetricsIn(ref.chapter.tables).filter((name) => name !== "loss_of_supply");
  const cards = ["cost", ...impacts, "capital", "yearly_saving", "payback", "npv"]
    .map(figure)
    .filter(({ value }) => typeof value === "number");
  const [{ status }] = rowsAt(ref, "points");
  const others = solvedPointsOf(ref.chapter).length - 1;
  const which = others > 0 && `, point ${ref.point} of “${labelOf(style, "variant", ref.variant)}”`;
  return html`<section id="the-answer"><p class="lead">${status === "violates_limits" && html`<strong>This design does not meet all demands or limits.</strong> `}${whatToBuild(ref, style)}${Number(figure("loss_of_supply").value) > 1e-9 && ` It leaves ${showMetric(figure("loss_of_supply"))} of the demand unmet, which its cost and savings do not count.`}</p><p class="lead">Supplying the site costs ${showMetric(figure("cost"))} ${facts.period}${rowsAt(ref, "breakdown").some(({ part }) => part === "capital") && ", with capital spread over its life"}. ${whatItSaves(figure, facts, style)}</p><dl class="cards">${cards.map((row) => html`<div><dt>${metricName(style, row.metric)}</dt><dd>${showMetric(row).replace("/year", "")}</dd></div>`)}</dl><h3>How far to trust it</h3>${trustList(ref, chapters, caveats)}<p class="note">From the stage <a href="#${ref.chapter.name}">${ref.chapter.name}</a>${which}.</p></section>`;
}

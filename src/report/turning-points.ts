// The few things that would change the answer, in real units.

import { hashOf } from "../basics/hash.js";
import { tidy } from "../basics/numbers.js";
import { parsePath, showPath, sortedEntries, valueAt } from "../basics/tree.js";
import { yearlyKeyOf } from "../scenario/by-year.js";
import { isTooClose } from "../study/compare/npv-range.js";
import { labelOf } from "../tables/paper/labels.js";
import { type PointView, totalOfRows } from "../tables/point-view.js";
import { npvRangeIn } from "../tables/summary.js";
import { type Row, recordsOf } from "../tables/table.js";
import { type InputWords, showAmount } from "../tables/words/inputs.js";
import { inSentence } from "../tables/words/names.js";
import { changesAnything, isByCostAlone, periodOf, type ReportInputs, type StageResults, testsOf } from "./inputs.js";

interface Turn {
  /** The input's path, so that none is told twice. */
  readonly input: string;
  readonly text: string;
}

const MOST_TOLD = 3;

const theInput = ({ label, varies }: InputWords) =>
  `the ${inSentence(label)}${varies ? ", averaged over the hours," : ""}`;

/** To three digits, on the side on which a sentence about all amounts below it, or above it, stays true. */
function roundedInwards(amount: number, isBelow: boolean): number {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(amount) || 1)) - 2);
  return tidy(step * (isBelow ? Math.floor(amount / step + 1e-3) : Math.ceil(amount / step - 1e-3)));
}

/** The same for an input, as it will be shown. */
function safely(words: InputWords, by: unknown, amount: number, isBelow: boolean): number {
  const scale = (by === "times" && words.value ? words.value : 1) * (words.tariffFactor ?? 1);
  return roundedInwards(amount * scale, isBelow === scale > 0) / scale;
}

/** A stage's rows of `break_even`, each with its sentence. Where the design is the baseline, nothing pays or fails to. */
export function breakEvensIn(
  results: StageResults,
  lead: PointView,
  reportInputs: ReportInputs,
): { row: Row; text: string }[] {
  const isSharp = recordsOf(results.tables.points).every(({ gap }) => Number(gap) <= SHARP);
  return recordsOf(results.tables.break_even)
    .filter((row) => row.variant === lead.variant && (row.component || !isOfLead(lead)(row) || changesAnything(lead)))
    .map((row) => ({ row, text: describeBreakEven(row, reportInputs, isByCostAlone(results, reportInputs), isSharp) }));
}

/** The default gap. A wider one can move where a search takes a component up by far more. */
const SHARP = 0.001;

function describeBreakEven(
  { component, input, by, from, to, value, holds }: Row,
  { style, numbers, scenario }: ReportInputs,
  isForCost: boolean,
  isSharp: boolean,
): string {
  const words = style.inputs?.[String(input)] as InputWords;

  const show = (amount: unknown) => showAmount(words, by, Number(amount), numbers, 3);
  const subject = component ? labelOf(style, "component", component) : "It";
  const [does, doesNot] = !component
    ? ["pays", "does not pay"]
    : isForCost && isSharp
      ? ["is worth building", "is not worth building"]
      : ["is chosen", "is not chosen"];
  const stated = valueAt(scenario.value, parsePath(scenario.value, String(input)));
  // One value then takes the place of a list, whose first is no measure of it.
  const isFlattened = by === "values" && valueAt(stated, ["by_year"]) !== undefined;
  const assumed = [
    isFlattened
      ? " That is in every year, whereas the study assumes one that changes."
      : words.value !== undefined && ` The study assumes ${showAmount(words, "times", 1, numbers)}.`,
    !isFlattened && yearlyKeyOf(stated) && " That is for the first year, and later years move in proportion.",
    !isSharp && " The search was not close enough to place this well.",
  ]
    .filter(Boolean)
    .join("");
  if (value !== null)
    return `${subject} ${does} while ${theInput(words)} is ${holds} ${show(safely(words, by, Number(value), holds === "below"))}.${assumed}`;
  const [low, high] = [Math.min(Number(from), Number(to)), Math.max(Number(from), Number(to))].map(show);
  if (holds === "below" || holds === "above")
    return `With ${theInput(words)} between ${low} and ${high}, there comes a point beyond which the site cannot be served.`;
  return `${subject} ${holds === "throughout" ? does : doesNot} with ${theInput(words)} anywhere from ${low} to ${high}.`;
}

const isOfLead = (lead: PointView) => (row: Row) =>
  row.variant === lead.variant && (row.design ?? lead.point) === lead.point;

function breakEvens(lead: PointView, reportInputs: ReportInputs): { found: Turn[]; none: Turn[] } {
  const rows = testsOf(reportInputs, "break_even")
    .flatMap((results) => breakEvensIn(results, lead, reportInputs))
    .filter(({ row }) => isOfLead(lead)(row));
  const turns = (isFound: boolean) =>
    rows
      .filter(({ row }) => (row.value !== null) === isFound)
      .map(({ row, text }) => ({ input: `${row.input}${row.component}`, text }));
  return { found: turns(true), none: turns(false) };
}

/** The inputs that move the NPV most, each at its worse end. */
function swings(lead: PointView, reportInputs: ReportInputs): Turn[] {
  const { style, numbers } = reportInputs;
  const metric = changesAnything(lead) && lead.metric("npv") !== undefined ? "npv" : "cost";
  const rows = testsOf(reportInputs, "sensitivity")
    .flatMap(({ tables }) => recordsOf(tables.swings))
    .filter((row) => isOfLead(lead)(row) && row.metric === metric && row.swing !== 0);
  return rows.flatMap((row) => {
    const words = style.inputs?.[String(row.input)] as InputWords;
    const harm = (end: string) =>
      row[`at_${end}`] === null
        ? Infinity
        : (metric === "npv" ? -1 : 1) * (Number(row[`at_${end}`]) - Number(row.unchanged));
    const end = harm("low") > harm("high") ? "low" : "high";
    const supposing = `If ${theInput(words)} were ${showAmount(words, row.by, Number(row[end]), numbers)}${words.value === undefined ? "" : ` and not ${showAmount(words, "times", 1, numbers)}`}`;
    const amount = numbers.amount(Math.abs(harm(end)), String(row.unit), 2);
    const isLost = harm(end) > Number(lead.metric("npv")) && Number(lead.metric("npv")) > 0;
    const effect =
      metric === "npv"
        ? `the net present value would be ${amount} ${harm(end) < 0 ? "higher" : "lower"}${isLost ? ", and it would no longer pay" : ""}`
        : `the cost would be ${amount} ${harm(end) < 0 ? "lower" : "higher"} ${periodOf(reportInputs)}`;
    return {
      input: String(row.input),
      text: `${supposing}, ${harm(end) === Infinity ? "no way was found to serve the site within its rules and limits" : effect}.`,
    };
  });
}

/** With its operation as it is, the saving follows each price in a straight line, so where it ends needs no solve. */
function straightLines(lead: PointView, reportInputs: ReportInputs): Turn[] {
  const { scenario, baseline, wordsAt, numbers } = reportInputs;
  const [own, before] = [lead.rows("breakdown"), lead.baselineRows("breakdown")].map((rows) =>
    rows.filter(({ metric }) => metric === "cost"),
  );
  const saved = (isIt: (row: Row) => boolean) =>
    totalOfRows(before.filter(isIt), "value") - totalOfRows(own.filter(isIt), "value");
  const gain = saved(() => true);
  if (!changesAnything(lead) || lead.metric("npv") === undefined || !(Number(lead.metric("capital")) > 0)) return [];
  // Cost then covers other years than the net present value, and its sign may be open.
  const { years = 0, project_life: life = Infinity } = scenario.value.finance ?? {};
  if (life < years || isTooClose(npvRangeIn(lead.rows("metrics")))) return [];
  const does = gain > 0 ? "Run as planned, it pays while" : "Run as planned, it would pay if";

  const prices = sortedEntries(scenario.value.markets).flatMap(([name, { buy }]) => {
    const path = ["markets", name, "buy", "price"];
    const slope =
      (1 - (scenario.value.finance?.tax_rate ?? 0)) *
      saved(({ component, part }) => component === name && part === "purchase");
    const factor = 1 - gain / slope;
    const other = baseline?.value.markets?.[name];
    const termsOf = (market: typeof other) => hashOf([market?.buy?.price, market?.tariff, market?.buy?.minimum]);
    const isPlain = !buy?.minimum && termsOf(scenario.value.markets?.[name]) === termsOf(other);
    if (!isPlain || !(factor > 0 && factor < 5)) return [];
    const words = wordsAt(path);
    const text = `${does} ${theInput(words)} ${gain > 0 ? "is" : "were"} ${slope > 0 ? "above" : "below"} ${showAmount(words, "times", safely(words, "times", factor, slope < 0), numbers, 3)}. The study assumes ${showAmount(words, "times", 1, numbers)}.${yearlyKeyOf(buy?.price) ? " Both are for the first year, and later years move in proportion." : ""}`;
    return { input: showPath(path), text, away: Math.abs(factor - 1) };
  });
  return [...prices, ...investmentLimit(lead, reportInputs, gain)].sort((a, b) => a.away - b.away);
}

/** How far the price of what the design buys could move. What the baseline buys of the same moves with it. */
function investmentLimit(lead: PointView, { numbers }: ReportInputs, gain: number): (Turn & { away: number })[] {
  const { yearly = 0, first = 0 } = lead.details?.purchase ?? {};
  const change = gain / yearly;
  const [capital, isGain] = [Number(lead.metric("capital")), gain > 0];
  const most = capital + change * first;
  if (!(yearly > 0 && first > 0 && change > -1 && most > 0)) return [];
  const does = isGain ? "It pays while the investment is" : "It would pay if the investment were";
  const amount = numbers.amount(roundedInwards(most, true), lead.unitOf("cost"), 3);
  const text = `${does} below ${amount}, which is ${numbers.percent(Math.abs(most / capital - 1))} ${isGain ? "more" : "less"} than assumed.`;
  return [{ input: "", text, away: Math.abs(change) }];
}

export function turningPoints(lead: PointView, reportInputs: ReportInputs): string[] {
  const { found, none } = breakEvens(lead, reportInputs);
  const all = [...found, ...swings(lead, reportInputs), ...none, ...straightLines(lead, reportInputs)];
  return all
    .filter(({ input }, index) => all.findIndex((other) => other.input === input) === index)
    .slice(0, MOST_TOLD)
    .map(({ text }) => text);
}

// What a report rests on: its stages, and the one point whose figures it gives.

import { DAY } from "../basics/duration.js";
import { counted } from "../basics/numbers.js";
import type { Path } from "../basics/tree.js";
import type { Style } from "../figures/marks.js";
import { LOSS_OF_SUPPLY } from "../model/system/charges.js";
import { yearsInCost } from "../scenario/periods.js";
import type { Scenario } from "../scenario/scenario.js";
import { yearsCovered } from "../series/calendar.js";
import type { Dataset } from "../series/load.js";
import type { SolveSettings } from "../study/questions/solve-settings.js";
import type { TableSource } from "../tables/paper/sources.js";
import { type PointView, solvedPointsOf } from "../tables/point-view.js";
import { basicMetricsIn } from "../tables/summary.js";
import type { InputWords } from "../tables/words/inputs.js";
import type { Numbers } from "../tables/words/numbers.js";

/** One stage's results. */
export interface StageResults extends TableSource {
  readonly does: string;
  readonly settings: {
    readonly objectives?: readonly string[];
    readonly design?: string;
    readonly vary?: Readonly<Record<string, object>>;
    readonly within?: number;
    readonly without?: readonly string[];
  } & SolveSettings;
  /** The stages before it, nearest first. */
  readonly after: readonly Pick<StageResults, "name" | "does" | "settings">[];
  readonly value: unknown;
  readonly files: Readonly<Record<string, Uint8Array>>;
}

export interface ReportInputs {
  readonly allResults: readonly StageResults[];
  readonly caveats: readonly string[];
  readonly style: Style;
  readonly numbers: Numbers;
  /** The proposal, from the best evidence. */
  readonly lead?: PointView;
  /** The stage that sized it, which is the lead's own unless that verifies it. */
  readonly sizing?: Pick<StageResults, "name" | "settings">;
  /** That of the lead's variant, with its data and its baseline. */
  readonly scenario: Scenario;
  readonly dataset: Dataset;
  readonly baseline?: Scenario;
  wordsAt(path: Path, scenario?: Scenario): InputWords;
}

export const GIVES_DESIGNS = ["optimise", "choose", "verify", "search", "simulate", "pareto"];

export const stageResultsOf = (view: PointView): StageResults => view.source as StageResults;

/** The same point as it was run on all the data, if the report has that. */
export function verified(view: PointView, allResults: readonly StageResults[]): PointView {
  const checks = allResults.filter(({ does, after }) => does === "verify" && after[0].name === view.source.name);
  return (
    checks.flatMap(solvedPointsOf).find(({ variant, point }) => variant === view.variant && point === view.point) ??
    view
  );
}

/** The futures that its designs were made for. */
export const acrossOf = (stageResults: StageResults): SolveSettings["across"] =>
  [stageResults, ...stageResults.after].find(({ settings }) => settings.across)?.settings.across;

/** The first point of the first stage that gives designs, for a variant that is not its own baseline, or the likeliest future. */
export function leadOf(
  allResults: readonly StageResults[],
  isBaseline: (variant: string) => boolean,
): Pick<ReportInputs, "lead" | "sizing"> {
  const first = allResults.find(({ does }) => GIVES_DESIGNS.includes(does));
  if (!first) return {};
  const sizing = first.does === "verify" ? first.after[0] : first;
  const across = acrossOf(first) ?? {};
  const views = solvedPointsOf(first).toSorted((a, b) => (across[b.variant] ?? 0) - (across[a.variant] ?? 0));
  const view = views.find(({ variant }) => !isBaseline(variant)) ?? views.at(0);
  return { lead: view && verified(view, allResults), sizing };
}

/** The stages of a kind that test the proposal itself. */
export const testsOf = ({ allResults, sizing, lead }: ReportInputs, kind: string): StageResults[] =>
  allResults.filter(({ does, after }) => does === kind && [sizing?.name, lead?.source.name].includes(after[0].name));

export const isOnTypicalDays = ({ does, after }: StageResults): boolean =>
  !["verify", "simulate", "search"].includes(does) && after.some((stage) => stage.does === "cluster");

/** What a point's totals cover, such as "a year". */
export function periodOf({ scenario, dataset: { calendar }, numbers }: ReportInputs, ofFirstYear = false): string {
  const { time, finance } = scenario.value;
  const [years, start] = [yearsInCost(scenario.value), finance?.periods?.[0]];
  if (years && start) return ofFirstYear ? `in ${start}` : `from ${start} to ${start + years - 1}`;
  if (years) return ofFirstYear ? "in the first year" : `over ${counted(years, "year")}`;
  const days = (calendar.count * calendar.step) / DAY;
  return time?.stands_for || Math.abs(yearsCovered(calendar) - 1) < 0.01
    ? "a year"
    : days === 1
      ? "a day"
      : `over ${numbers.rounded(days, 4)} days`;
}

/** A point's impacts, as against cost and what is made from them. */
export const impactsOf = (view: PointView): string[] =>
  basicMetricsIn(view.source.tables).filter(
    (name) => name !== "cost" && name !== LOSS_OF_SUPPLY && view.metric(name) !== undefined,
  );

/** Whether it differs from a baseline, so that there is something to compare. */
export const changesAnything = (lead: PointView): boolean =>
  lead.details?.baseline !== undefined &&
  lead
    .rows("metrics")
    .some(({ metric, value }) => /_saving_ratio$|^capital$/.test(String(metric)) && Math.abs(Number(value)) > 1e-7);

/** Whether a stage's sizes follow from cost alone, so that what it leaves out does not pay. */
export function isByCostAlone(stageResults: StageResults, { scenario }: ReportInputs): boolean {
  const stages = [stageResults, ...stageResults.after];
  const { constraints, choices } = scenario.value;
  const isPlain = ({
    does,
    settings: { objective = "cost", objectives, limits = {}, across, yearly_limits, foresight },
  }: (typeof stages)[number]) =>
    /^(life_cycle_)?cost$/.test(objective) &&
    !objectives &&
    !across &&
    !yearly_limits &&
    foresight !== "none" &&
    Object.keys(limits).length === 0 &&
    !/^(simulate|search)$/.test(does);
  return stages.every(isPlain) && Object.keys({ ...constraints, ...choices }).length === 0;
}

export const isPathway = ({ scenario }: ReportInputs): boolean => scenario.value.finance?.periods !== undefined;

// What a study finds, as it is reported: numbered points, and the requests that led to them.

import { counted, showNumber } from "../../basics/numbers.js";
import { notesOnRates } from "../../model/read/bills/eligibility.js";
import { showOwner } from "../../model/system/flows.js";
import { openModels } from "../../model/system/model-choices.js";
import { periodsOf } from "../../model/system/pathway.js";
import type { CostedPlan } from "../../model/system/plan.js";
import { boughtNow } from "../../model/system/vintages.js";
import type { SolveEffort } from "../../solver/job.js";
import type { CaseAnswer } from "../compare/case-answer.js";
import type { Indicator } from "../compare/indicators.js";
import { type Option, optionsOf } from "../compare/runners-up.js";
import { type Setting, totalOf } from "../optimise/answer.js";
import { Case } from "../optimise/case/case.js";
import { signOf } from "../optimise/case/limits.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import { gapOfEnds } from "./front/payoff.js";

/** A baseline as points are compared with it, and what their readers must know of it. */
export interface Baseline {
  readonly variant?: string;
  readonly costed?: CostedPlan;
  /** By how much a better solution could cost less. */
  readonly costGap?: number;
  readonly warnings: readonly string[];
}

/** A plan with its metrics, or a status that says why there is none. */
export interface Point {
  readonly number: number;
  readonly status: string;
  readonly gap?: number;
  /** By how much a better solution could cost less. */
  readonly costGap?: number;
  readonly costed?: CostedPlan;
  readonly baseline?: Baseline;
  readonly options?: readonly Option[];
  readonly indicators?: readonly Indicator[];
  /** Why it has no solution, or what its reader must know. */
  readonly warnings: readonly string[];
  /** Of a design that was run on all the data: how it did on the steps that it was sized on. */
  readonly estimate?: CostedPlan;
}

/** A variant's points. A long sweep keeps only their rows, so `P` may be those. */
export interface VariantPoints<P extends { readonly number: number } = Point> {
  readonly variant: string;
  readonly points: readonly P[];
  readonly requests: readonly { readonly settings: readonly Setting[]; readonly point?: number }[];
  /** Of a front: what was minimised, a metric, and its value there. */
  readonly payoff?: readonly (readonly [minimised: string, metric: string, value: number])[];
}

export async function baselineOf(baseline: CaseAnswer["baseline"]): Promise<Baseline> {
  if (!baseline) return { warnings: [] };
  const { subject, solution, notes } = baseline;
  const costed = await subject.costed(solution);
  const lead = costed ? "The baseline" : "There are no savings figures, since the baseline has no solution";
  return {
    variant: subject.system.scenario.variant,
    costed,
    costGap: subject.costGap(solution),
    warnings: [
      ...(solution.status === "optimal" ? [] : [`${lead}: ${await subject.explain(solution)}`]),
      ...notes,
      ...(costed
        ? [...new Set(periodsOf(costed).flatMap(notesOnRates))].map((note) => `In the baseline, ${note}`)
        : []),
    ],
  };
}

const NO_FORESIGHT =
  "Each period was sized as if it lasted for ever. Its status and its gap are those of that, and not of the best pathway.";
const LIMITS_RELAXED = "The design cannot keep its point's limits here, so it is run as near to them as it can be.";

const sizesAtMax = (costed: CostedPlan): string[] => [...new Set(periodsOf(costed).flatMap(sizesAtMaxIn))];

function sizesAtMaxIn({ system, plan }: CostedPlan): string[] {
  return system.assets.flatMap((asset) => {
    const { size, units } = plan.sizes[asset.id];
    // What is there already fills it.
    if (asset.stock && boughtNow(asset, plan.sizes[asset.id]).size === 0) return [];
    if (asset.counted)
      return asset.most > 1 && asset.fewest < asset.most && units === asset.most
        ? [`${showOwner(asset)} ends at its max of ${asset.most} units; more might do better.`]
        : [];
    const atMax = asset.min < asset.max && !asset.unlimited && size >= asset.max * (1 - 1e-7);
    return atMax
      ? [`${showOwner(asset)} ends at its max of ${showNumber(asset.max)} ${asset.unit}; a larger one might do better.`]
      : [];
  });
}

export const numberedRequests = ({ requests, points }: CaseAnswer["answer"]): VariantPoints["requests"] =>
  requests.map(({ settings, point }) => ({ settings, point: point && points.indexOf(point) + 1 }));

/** The solutions that some request leads to, each with the number of its point. */
export const requestedSolutions = ({ points, requests }: CaseAnswer["answer"]) =>
  points.flatMap((solution, index) =>
    requests.some(({ point }) => point === solution) ? { solution, number: index + 1 } : [],
  );

/** An end that stays open is noted where it is shown, or else on the point that was picked by it. */
function notesOnEnds(
  { payoff = [], objectives = [], requests }: CaseAnswer["answer"],
  shown: CaseSolution,
  effort: SolveEffort,
): string[] {
  const isFirstShown = shown === requests.find(({ point }) => point)?.point;
  return payoff.flatMap((end, index) => {
    const { gap = 0, gapOfTies = 0 } = end;
    const belongsHere = requests.some(({ point }) => point === end) ? end === shown : isFirstShown;
    if (!belongsHere || effort.gap === 0) return [];
    const proven = (open: number) => (open < Infinity ? `proven only to ${showNumber(100 * open)} %` : "not proven");
    const [which, hang] = [
      `The front's end of ${signOf(objectives[index]) > 0 ? "least" : "most"} ${objectives[index]}`,
      "Its other points, and any compromise, hang on that.",
    ];
    if (gap > gapOfEnds(effort))
      return `${which} is ${proven(gap)}, where ${showNumber(100 * gapOfEnds(effort))} % was sought. ${hang}`;
    return gapOfTies > effort.gap ? `${which} may be had for less: its cost is ${proven(gapOfTies)}. ${hang}` : [];
  });
}

export async function pointsOf(
  variant: string,
  { subject, answer, baseline: own, notes = [] }: CaseAnswer,
  withOptions = false,
): Promise<VariantPoints> {
  const baseline = await baselineOf(own);
  const points: Point[] = [];
  const unproven = answer.points.filter(
    (solution) =>
      /^(time_limit|best_found|no_solution)$/.test(solution.status) &&
      !answer.requests.some(({ point }) => point === solution),
  );
  const pickedAmong =
    unproven.length > 0
      ? [
          `It was picked from a front with ${counted(unproven.length, "other point")} not proven, so another might score better.`,
        ]
      : [];
  for (const { solution, number } of requestedSolutions(answer)) {
    const { status, gap, limitsRelaxed } = solution;
    const costed = await subject.costed(solution);
    const why = status === "optimal" ? [] : [await subject.explain(solution)];
    const warnings = [
      ...why,
      ...notes,
      ...pickedAmong,
      ...notesOnEnds(answer, solution, subject.options),
      ...(costed ? sizesAtMax(costed) : []),
      ...(limitsRelaxed ? [LIMITS_RELAXED] : []),
      ...(solution.method === "withoutForesight" ? [NO_FORESIGHT] : []),
    ];
    const isComparable = subject instanceof Case && !solution.tested && subject.options.foresight !== "none";
    const options = withOptions && costed && isComparable ? await optionsOf(subject, solution, costed) : undefined;
    if (withOptions && !isComparable && openModels(subject.system).length > 0)
      warnings.push(
        "No runners-up are listed in options, with several futures, an outage from any step or no foresight. Try them as variants.",
      );
    points.push({ number, status, gap, costGap: subject.costGap(solution), costed, baseline, options, warnings });
  }
  const objectives = answer.objectives ?? [];
  const payoff = answer.payoff?.flatMap((row, index) =>
    objectives.map((metric) => [objectives[index], metric, totalOf(row, metric)] as const),
  );
  return { variant, points, requests: numberedRequests(answer), payoff };
}

/** Some points, with the settings that tell them from the others of their stage. */
export interface LabelledPoints<P extends { readonly number: number } = Point> {
  readonly found: VariantPoints<P>;
  readonly settings: readonly Setting[];
}

/** Joins several findings of one variant, numbering their points on from each other. */
export function joinPoints<P extends { readonly number: number }>(
  variant: string,
  parts: readonly LabelledPoints<P>[],
): VariantPoints<P> {
  const points: P[] = [];
  const requests = parts.flatMap(({ found, settings }) => {
    const numbers = new Map(
      found.points.map((point) => [point.number, points.push({ ...point, number: points.length + 1 })]),
    );
    return found.requests.map((request) => ({
      settings: [...settings, ...request.settings],
      point: numbers.get(request.point ?? 0),
    }));
  });
  return { variant, points, requests };
}

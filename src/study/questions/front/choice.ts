// Picks a compromise from a front.

import { clamp, extent, sum, tidy } from "../../../basics/numbers.js";
import type { Answer, SolutionSummary } from "../../optimise/answer.js";
import { hasRange, type Span, scoreOf, spansOf } from "./payoff.js";

export interface ChoiceSpec {
  readonly method: "membership" | "topsis" | "knee";
  /** Sets of importance factors by objective. Each set picks a point. */
  readonly importance: readonly Readonly<Record<string, number>>[];
}

type Scorer = (point: SolutionSummary) => number;

/** 1 at the best payoff, 0 at the worst and beyond. */
const membershipAt = (total: number, span: Span): number =>
  hasRange(span) ? clamp((span.worst - total) / (span.worst - span.best), 0, 1) : 1;

const membership = (point: SolutionSummary, span: Span): number => membershipAt(scoreOf(point, span.objective), span);

/** Closeness to the ideal point, with each objective divided by its Euclidean norm (Hwang and Yoon, 1981). */
function topsis(points: readonly SolutionSummary[], objectives: readonly string[], weights: readonly number[]): Scorer {
  const axes = objectives.map((objective, k) => {
    const values = points.map((point) => scoreOf(point, objective));
    return { objective, scale: weights[k] / (Math.hypot(...values) || 1), ...extent(values) };
  });
  return (point) => {
    const distance = (end: "min" | "max") =>
      Math.hypot(...axes.map((axis) => axis.scale * (scoreOf(point, axis.objective) - axis[end])));
    return distance("min") === 0 ? 1 : distance("max") / (distance("max") + distance("min"));
  };
}

/** How far a point lies below the line between the ends of the front, with both axes scaled from 0 to 1. */
const knee =
  (spans: readonly Span[]): Scorer =>
  (point) =>
    (sum(spans.map((span) => membership(point, span))) - 1) / Math.SQRT2;

const weightsOf = (factors: Readonly<Record<string, number>>, spans: readonly Span[]): number[] =>
  spans.map(({ objective }) => (factors[objective] ?? 0) / sum(Object.values(factors)));

const weightedMembership =
  (spans: readonly Span[], weights: readonly number[]): Scorer =>
  (point) =>
    sum(spans.map((span, k) => weights[k] * membership(point, span)));

/**
 * The most of the first objective that a point can have, and still be chosen over those that are known, if it has no less
 * of the other objectives than `least`.
 */
export type ChoiceCeiling = (
  known: readonly SolutionSummary[],
  spans: readonly Span[],
  least: readonly number[],
) => number;

export function contendersFor({ method, importance }: ChoiceSpec): ChoiceCeiling | undefined {
  if (method !== "membership") return undefined;
  return (known, spans, least) => {
    const [main, ...others] = spans;
    const ceilings = importance.map((factors) => {
      const weights = weightsOf(factors, spans);
      const best = Math.max(...known.map(weightedMembership(spans, weights)));
      const fromOthers = sum(others.map((span, k) => weights[k + 1] * membershipAt(least[k], span)));
      const needed = (best - fromOthers - 1e-6) / weights[0];
      return needed > 0 && hasRange(main) ? main.worst - needed * (main.worst - main.best) : Infinity;
    });
    return Math.max(...ceilings);
  };
}

/** Picks a compromise for each set of factors. Of equal scores, the one with less of the first objective wins. */
export function choose<A extends SolutionSummary>(
  front: Answer<A>,
  objectives: readonly string[],
  { method, importance }: ChoiceSpec,
): Answer<A> {
  if (!front.payoff) return front;
  const spans = spansOf(front.payoff, objectives);
  const candidates = front.points.filter(({ totals }) => totals);
  const requests = importance.map((factors) => {
    const weights = weightsOf(factors, spans);
    const scorers: Record<ChoiceSpec["method"], Scorer> = {
      membership: weightedMembership(spans, weights),
      topsis: topsis(candidates, objectives, weights),
      knee: knee(spans),
    };
    const score = scorers[method];
    const point = candidates.reduce((best, other) => (score(other) > score(best) + 1e-9 ? other : best));
    const stated =
      method === "knee"
        ? []
        : objectives.map((objective) => [`importance.${objective}`, factors[objective] ?? 0] as const);
    return { point, settings: [...stated, ["score", tidy(score(point))] as const] };
  });
  return { ...front, requests };
}

// Percentiles, regret and the chance of a loss, over draws.

import { quantileSorted } from "simple-statistics";
import { extent, mean } from "../../../basics/numbers.js";
import type { Indicator } from "../../compare/indicators.js";

/** One design's metrics in one draw; nothing if it has no solution there. */
export type DrawMetrics = Readonly<Partial<Record<string, number>>> | undefined;

export interface Draw {
  /** One for each candidate design. */
  readonly results: readonly DrawMetrics[];
  readonly baselineCost?: number;
}

/** Differences smaller than this share are the solver's rounding. */
const NOISE = 1e-8;

/** How much more each design costs than the best choice for that draw: among the designs, and keeping the baseline. */
export function withRegrets({ results, baselineCost = Infinity }: Draw): DrawMetrics[] {
  const least = Math.min(baselineCost, extent(results.map((result) => result?.cost ?? Infinity)).min);
  return results.map((result) => {
    const regret = (result?.cost ?? 0) - least;
    return result && { ...result, regret: regret > NOISE * Math.abs(least) ? regret : 0 };
  });
}

export const PERCENTILES = [5, 10, 25, 50, 75, 90, 95];

export const valuesOf = (results: readonly DrawMetrics[], metric: string): number[] =>
  results.flatMap((result) => result?.[metric] ?? []).sort((a, b) => a - b);

export const percentileOf = (sorted: number[], percent: number): number => quantileSorted(sorted, percent / 100);

/** The mean, the least, the percentiles and the greatest of sorted values. */
export const spreadOf = (sorted: number[]): number[] => [
  mean(sorted),
  ...[0, ...PERCENTILES, 100].map((percent) => percentileOf(sorted, percent)),
];

/** A draw in which the design has no solution counts as a loss, and is left out of means and percentiles. */
export function riskIndicators(results: readonly DrawMetrics[], money: string): Indicator[] {
  const [npvs, regrets] = [valuesOf(results, "npv"), valuesOf(results, "regret")];
  const failed = results.length - regrets.length;
  const ofNpv = (figure: () => number) =>
    npvs.length > 0 ? figure() : "NPV needs a year of data, and a baseline with a solution in every draw";
  const ofRegret = (figure: () => number) => (regrets.length > 0 ? figure() : "no draw has a solution");
  return [
    ...[5, 50, 95].map((percent) => ({
      name: `npv_p${percent}`,
      unit: money,
      figure: ofNpv(() => quantileSorted(npvs, percent / 100)),
    })),
    {
      name: "chance_of_loss",
      unit: "",
      figure: ofNpv(() => (failed + npvs.filter((npv) => npv < 0).length) / (failed + npvs.length)),
    },
    { name: "chance_of_failure", unit: "", figure: failed / results.length },
    {
      name: "chance_of_being_best",
      unit: "",
      figure: regrets.filter((regret) => regret === 0).length / results.length,
    },
    { name: "mean_regret", unit: money, figure: ofRegret(() => mean(regrets)) },
    { name: "max_regret", unit: money, figure: ofRegret(() => extent(regrets).max) },
  ];
}

/** One design under all draws. */
export interface DesignRisk {
  readonly variant: string;
  readonly point: number;
  readonly results: readonly DrawMetrics[];
  readonly indicators: readonly Indicator[];
  unitOf(metric: string): string;
}

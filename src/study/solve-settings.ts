// The settings that all solving stages share.

import { milliseconds } from "../basics/duration.js";
import type { Path } from "../basics/tree.js";
import { CAPITAL, LOSS_OF_SUPPLY } from "../model/system/charges.js";
import { faultAt, metricNames, requireName } from "../scenario/scenario.js";
import type { SolveOptions } from "./case/case.js";
import type { ForVariants, Study } from "./study.js";

export interface SolveSettings {
  readonly gap?: number;
  readonly time_limit?: string;
  readonly limits?: Readonly<Record<string, number>>;
  readonly objective?: string;
  readonly objectives?: readonly string[];
}

export const MOST_REQUESTS = 100_000;

const DEFAULT_OPTIONS: SolveOptions = { gap: 0.001, nodes: 10_000, limits: {} };

export function solveOptions({ gap, time_limit, limits }: SolveSettings, inherited = DEFAULT_OPTIONS): SolveOptions {
  return {
    gap: gap ?? inherited.gap,
    seconds: time_limit ? milliseconds(time_limit) / 1000 : inherited.seconds,
    nodes: gap === undefined && time_limit === undefined ? inherited.nodes : undefined,
    limits: limits ?? inherited.limits,
  };
}

/** Each metric that the settings name, and where. */
export function namedMetrics({ objective, objectives = [], limits = {} }: SolveSettings): [Path, string][] {
  return [
    [["objective"], objective ?? "cost"],
    ...objectives.map((name, index): [Path, string] => [["objectives", index], name]),
    ...Object.keys(limits).map((name): [Path, string] => [["limits", name], name]),
  ];
}

/** Refuses an objective or a limit that is not a metric of every variant. */
export function checkMetrics(
  { settings, variants, source, path }: ForVariants<SolveSettings>,
  { scenarios }: Study,
): void {
  const unmet = settings.limits?.[LOSS_OF_SUPPLY];
  if (unmet !== undefined && (unmet < 0 || unmet > 1))
    throw faultAt(source, [...path, "limits", LOSS_OF_SUPPLY], "must be a share from 0 to 1: 1.5 % is 0.015.");
  for (const variant of variants) {
    const known = [...metricNames(scenarios.resolve(variant).value), ...(unmet === undefined ? [] : [LOSS_OF_SUPPLY])];
    for (const [at, name] of namedMetrics(settings))
      requireName(source, [...path, ...at], name, "metric", at[0] === "limits" ? [...known, CAPITAL] : known);
  }
}

// The settings that all solving stages share.

import { milliseconds } from "../../basics/duration.js";
import { type Path, sortedEntries } from "../../basics/tree.js";
import type { PlacedSettings } from "../../files/yaml.js";
import { CAPITAL, LOSS_OF_SUPPLY, RENEWABLE_SHARE } from "../../model/system/charges.js";
import type { YearlyLimits } from "../../model/system/system.js";
import { faultAt, metricNames, requireName } from "../../scenario/scenario.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";
import type { ForVariants, Study } from "../context.js";
import { EXPECTED, yearlyKey } from "../optimise/case/limits.js";
import { DEFAULT_OPTIONS, type SolveOptions } from "../optimise/case/options.js";
import { checkPathwaySettings } from "./pathway-settings.js";
import type { Setup } from "./setup.js";

export interface SolveSettings {
  readonly gap?: number;
  readonly time_limit?: string;
  readonly node_limit?: number;
  readonly limits?: Readonly<Record<string, number>>;
  readonly yearly_limits?: YearlyLimits;
  readonly foresight?: SolveOptions["foresight"];
  readonly across?: Readonly<Record<string, number>>;
  readonly objective?: string;
  readonly objectives?: readonly string[];
}

export const MOST_REQUESTS = 100_000;

/** Those on totals and the yearly ones together. Nothing, if it states neither. */
export function limitsIn({ limits, yearly_limits: yearly }: SolveSettings): SolveOptions["limits"] | undefined {
  const byYear = sortedEntries(yearly).flatMap(([metric, years]) =>
    sortedEntries(years).map(([year, max]) => [yearlyKey(metric, year), max]),
  );
  return yearly ? { ...limits, ...Object.fromEntries(byYear) } : limits;
}

export function solveOptions(settings: SolveSettings, inherited = DEFAULT_OPTIONS): SolveOptions {
  const { gap, time_limit, node_limit: nodeLimit = inherited.nodeLimit } = settings;
  return {
    gap: gap ?? inherited.gap,
    seconds: time_limit ? milliseconds(time_limit) / 1000 : inherited.seconds,
    nodes: nodeLimit ?? (gap === undefined && time_limit === undefined ? inherited.nodes : undefined),
    nodeLimit,
    limits: limitsIn(settings) ?? inherited.limits,
    foresight: settings.foresight ?? inherited.foresight,
    across: inherited.across,
  };
}

/** Those of a stage that asks its own question of a built model. */
export function firstOptions(settings: SolveSettings, { days }: Setup): SolveOptions {
  const futures = sortedEntries(settings.across).map(([variant, weight]) => [variant, { weight, days: days[variant] }]);
  return { ...solveOptions(settings), across: settings.across && Object.fromEntries(futures) };
}

/** Each metric that the settings name, and where. */
export function namedMetrics({ objective, objectives = [], limits = {} }: SolveSettings): [Path, string][] {
  return [
    [["objective"], objective ?? "cost"],
    ...objectives.map((name, index): [Path, string] => [["objectives", index], name]),
    ...Object.keys(limits).map((name): [Path, string] => [["limits", name], name]),
  ];
}

export function checkNodeLimit({ settings, source, path }: PlacedSettings<SolveSettings>, { external }: Study): void {
  if (external && settings.node_limit !== undefined)
    throw faultAt(
      source,
      [...path, "node_limit"],
      "works only with the built-in solver. Give a time_limit in its place, or leave out --solver.",
    );
}

export const limitable = (spec: ScenarioSpec): string[] => [
  ...metricNames(spec),
  LOSS_OF_SUPPLY,
  CAPITAL,
  RENEWABLE_SHARE,
];
export const isShare = (name: string): boolean => name.endsWith(LOSS_OF_SUPPLY) || name.endsWith(RENEWABLE_SHARE);
export const A_SHARE = "must be a share from 0 to 1: 1.5 % is 0.015.";

/** Refuses an objective or a limit that is not a metric of every variant. */
export function checkMetrics({ settings, variants, source, path }: ForVariants<SolveSettings>, study: Study): void {
  const { scenarios } = study;
  checkNodeLimit({ settings, source, path }, study);
  checkAcross({ settings, variants, source, path }, scenarios.variants);
  checkPathwaySettings({ settings, variants, source, path }, study);
  for (const [name, share] of sortedEntries(settings.limits))
    if (isShare(name) && (share < 0 || share > 1)) throw faultAt(source, [...path, "limits", name], A_SHARE);
  const unmet = settings.limits?.[LOSS_OF_SUPPLY];
  for (const variant of variants) {
    const limited = limitable(scenarios.resolve(variant).value);
    const means = settings.across?.[variant] ? limited.map((name) => `${EXPECTED}${name}`) : [];
    const known = [...metricNames(scenarios.resolve(variant).value), ...(unmet === undefined ? [] : [LOSS_OF_SUPPLY])];
    for (const [at, name] of namedMetrics(settings))
      requireName(
        source,
        [...path, ...at],
        name,
        "metric",
        at[0] === "limits"
          ? [...limited, ...means]
          : at[0] === "objectives"
            ? [...known, CAPITAL, RENEWABLE_SHARE]
            : known,
      );
  }
}

/** Refuses a future that does not reach the stage. */
function checkAcross(
  { settings: { across }, variants, source, path }: ForVariants<SolveSettings>,
  known: readonly string[],
): void {
  for (const name of Object.keys(across ?? {})) {
    requireName(source, [...path, "across", name], name, "variant", known);
    if (!variants.includes(name))
      throw faultAt(
        source,
        [...path, "across", name],
        'does not reach this stage. List it under the pipeline\'s "variants".',
      );
  }
}

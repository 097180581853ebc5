// Keys that are accepted, but have no effect in this scenario. A component names its own as it is described.

import { type Path, sortedEntries } from "../../basics/tree.js";
import { HEATING_VALUES } from "../../scenario/heating-values.js";
import { hasRealWeather } from "../../scenario/scenario.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";
import type { KeyNote } from "../system/system.js";

const idle = (path: Path, condition: string): KeyNote => ({ path, text: `has no effect ${condition}.` });

function statesAmountIn(tree: unknown, units: object): boolean {
  if (typeof tree !== "object" || tree === null) return false;
  return Object.entries(tree).some(([key, inner]) =>
    /^(per|size_in)$/.test(key)
      ? Object.hasOwn(units, inner)
      : (Object.hasOwn(units, key.slice("per_".length)) && key.startsWith("per_")) || statesAmountIn(inner, units),
  );
}

/** A variant that does without a fuel's market has no use for its heating value, and need not be told. */
const isTraded = ({ markets }: ScenarioSpec, carrier: string) =>
  Object.values(markets ?? {}).some((market) => market.carrier === carrier);

function ofCarriers(spec: ScenarioSpec): KeyNote[] {
  return sortedEntries(spec.carriers).flatMap(([name, carrier]) => [
    ...(carrier.shared && !spec.sites ? [idle(["carriers", name, "shared"], 'without "sites"')] : []),
    ...HEATING_VALUES.flatMap(({ sizes, stated }) =>
      stated
        .filter(
          (unit) => carrier[`kwh_per_${unit}`] !== undefined && isTraded(spec, name) && !statesAmountIn(spec, sizes),
        )
        .map((unit) => idle(["carriers", name, `kwh_per_${unit}`], `until a price or an impact says per: ${unit}`)),
    ),
  ]);
}

const SYNTHETIC_KEYS = ["mean_temperature", "swing", "clearness", "mean_wind", "seed"] as const;

function ofWeather({ weather, series }: ScenarioSpec): KeyNote[] {
  if (!weather) return [];
  if (!sortedEntries(series).some(([, own]) => own.profile ?? own.weather ?? own.pv))
    return [idle(["weather"], 'without a series of "profile", "weather" or "pv"')];
  if (!hasRealWeather({ weather }))
    return weather.wind === undefined ? [] : [idle(["weather", "wind"], 'without "temperature" and "irradiance"')];
  return SYNTHETIC_KEYS.filter((key) => key in weather).map((key) =>
    idle(["weather", key], "beside series of real weather"),
  );
}

function ofPanels({ series }: ScenarioSpec): KeyNote[] {
  return sortedEntries(series).flatMap(([name, { pv }]) =>
    pv && !pv.tilt
      ? ["azimuth", "albedo"]
          .filter((key) => key in pv)
          .map((key) => idle(["series", name, "pv", key], 'without a "tilt"'))
      : [],
  );
}

function ofFinance({ finance }: ScenarioSpec): KeyNote[] {
  const { years = 0, project_life: life = Infinity } = finance ?? {};
  const text = `is ${life}, so the cash flow and the NPV leave out the last of the ${years} years that cost covers.`;
  return life < years ? [{ path: ["finance", "project_life"], text }] : [];
}

function ofHolidays({ time, ...rest }: ScenarioSpec): KeyNote[] {
  const hasWeekdays = time?.holidays !== undefined && /"(weekdays|profile)":/.test(JSON.stringify(rest));
  return time?.holidays === undefined || hasWeekdays
    ? []
    : [idle(["time", "holidays"], 'but on day types, since no rule has "weekdays" and there is no "profile"')];
}

export const idleKeysOf = (spec: ScenarioSpec): KeyNote[] =>
  [ofCarriers, ofWeather, ofPanels, ofFinance, ofHolidays].flatMap((find) => find(spec));

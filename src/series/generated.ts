// Series that are worked out, and not read.

import type { Path } from "../basics/tree.js";
import { BASE_UNITS, type UnitKind } from "../basics/units.js";
import { faultAt, hasRealWeather } from "../scenario/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { interpolate } from "./curve.js";
import { copOf } from "./heat-pump.js";
import { pvYield } from "./pv/yield.js";
import { scheduleValues } from "./schedule.js";
import { fromYears, weatherOfYear, yearsAround } from "./synthetic/outdoors.js";
import { profileOf } from "./synthetic/profile.js";
import type { Setting } from "./synthetic/setting.js";
import type { Weather } from "./synthetic/weather.js";

export interface Generated {
  readonly values: Float64Array;
  readonly unit: string;
  readonly kind?: UnitKind;
  readonly synthetic: boolean;
  readonly notes?: readonly string[];
}

const WEATHER_KINDS = { temperature: "temperature", irradiance: "irradiance", wind: "speed" } as const;

/** A series that is worked out, not read. */
export function generate(
  setting: Setting,
  path: Path,
  { schedule, profile, weather, curve, heat_pump: pump, pv }: SeriesSpec,
): Generated {
  const { scenario, calendar } = setting;
  if (profile)
    return { ...profileOf(setting, [...path, "profile"], profile), unit: "kW", kind: "power", synthetic: true };
  const madeUp = (key: keyof Weather) =>
    fromYears(
      yearsAround(calendar).map((year) => weatherOfYear(scenario, year, path)[key]),
      calendar,
    );
  const synthetic = !hasRealWeather(scenario.value);
  const outdoors = (key: keyof Weather) => (synthetic ? madeUp(key) : setting.series(["weather", key]));
  if (weather)
    return {
      values: outdoors(weather),
      unit: BASE_UNITS[WEATHER_KINDS[weather]],
      kind: WEATHER_KINDS[weather],
      synthetic,
    };
  if (pv) {
    const [temperature, irradiance, wind] = (["temperature", "irradiance", "wind"] as const).map(outdoors);
    return {
      values: pvYield(setting, [...path, "pv"], pv, { temperature, irradiance, wind }),
      unit: "kW/kW",
      synthetic,
    };
  }
  if (pump) return { ...copOf(setting, [...path, "heat_pump"], pump), unit: "", synthetic: false };
  if (curve) {
    const { points } = curve;
    const wrong = points.findIndex(
      (point, index) => point.length !== 2 || (index > 0 && point[0] <= points[index - 1][0]),
    );
    if (wrong >= 0)
      throw faultAt(
        scenario,
        [...path, "curve", "points", wrong],
        "must be [x, y], with x above that of the point before.",
      );
    return {
      values: setting.series([...path, "curve", "of"]).map((x) => interpolate(points, x)),
      unit: "",
      synthetic: false,
    };
  }
  return {
    values: scheduleValues(scenario, [...path, "schedule"], schedule ?? [], calendar),
    unit: "",
    synthetic: false,
  };
}

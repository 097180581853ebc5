import { DAY, HOUR } from "../../basics/duration.js";
import { clamp } from "../../basics/numbers.js";
import { type Calendar, instantAt } from "../calendar.js";
import { type Location, sunAt } from "../sun.js";
import { persistentNoise } from "./noise.js";

export interface Climate extends Location {
  readonly meanTemperature: number;
  /** Half the difference between the warmest and the coldest month. */
  readonly swing: number;
  /** The share of the sunlight above the atmosphere that reaches the ground, on a middling day. */
  readonly clearness: number;
  readonly meanWind: number;
  readonly seed: number;
}

/** °C, W/m² on the horizontal, and m/s. */
export type Weather = Readonly<Record<"temperature" | "irradiance" | "wind", Float64Array>>;

/** The warmest day comes about a month after the solstice. */
export const summerness = (latitude: number, day: number): number =>
  Math.cos((2 * Math.PI * (day - (latitude >= 0 ? 202 : 19))) / 365.25);

const [DULLEST, CLEAREST] = [0.08, 0.8];

/** One calendar year of weather: seasons, days, and cold, cloudy and windy spells that last a few days. */
export function syntheticWeather(climate: Climate, year: Calendar): Weather {
  const { latitude, longitude, meanTemperature, swing, clearness, meanWind, seed } = climate;
  const spell = (name: string, memory: number) => {
    const daily = persistentNoise([name, seed, new Date(year.start + DAY).getUTCFullYear()], 368, memory);
    return (day: number) => daily[Math.floor(day)] + (daily[Math.floor(day) + 1] - daily[Math.floor(day)]) * (day % 1);
  };
  const [warmth, brightness, breeze] = [spell("warmth", 0.75), spell("brightness", 0.35), spell("breeze", 0.45)];
  const middling = Math.log((clearness - DULLEST) / (CLEAREST - clearness));
  const weather = {
    temperature: new Float64Array(year.count),
    irradiance: new Float64Array(year.count),
    wind: new Float64Array(year.count),
  };

  for (let index = 0; index < year.count; index++) {
    const instant = instantAt(year, index) + year.step / 2;
    const day = (instant - year.start) / DAY;
    const season = summerness(latitude, day);
    const afternoon = Math.cos((2 * Math.PI * ((instant % DAY) / HOUR + longitude / 15 - 15)) / 24);
    // Far from the equator, winters are duller than summers.
    const sky =
      DULLEST +
      (CLEAREST - DULLEST) / (1 + Math.exp(-middling - 1.1 * brightness(day) - (season * Math.abs(latitude)) / 120));
    const { up, beam } = sunAt(climate, instant);
    weather.irradiance[index] = up > 0 ? beam * up * sky * (0.78 + 0.32 * up) : 0;
    const spells = (1.2 + 0.24 * swing) * (1 - 0.25 * season) * warmth(day);
    weather.temperature[index] = meanTemperature + swing * season + spells + (1 + 6.5 * sky) * afternoon;
    weather.wind[index] = meanWind * clamp(1 + 0.4 * breeze(day) + 0.22 * afternoon, 0.05, 4);
  }
  return weather;
}

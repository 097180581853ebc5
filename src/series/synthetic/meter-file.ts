import { HOUR } from "../../basics/duration.js";
import { sum } from "../../basics/numbers.js";
import { BUILDINGS } from "./buildings.js";
import { demandShape } from "./demand.js";
import { syntheticWeather } from "./weather.js";

const YEARLY_KWH = 400_000;

/** A made-up year of an office's electricity, as a supplier might export it. */
export function sampleMeterFile(): string {
  const calendar = { start: Date.UTC(2025, 0, 1), step: HOUR, count: 8760, zone: "UTC" };
  const climate = {
    latitude: 51.5,
    longitude: 0,
    meanTemperature: 11,
    swing: 7,
    clearness: 0.42,
    meanWind: 3.5,
    seed: 1,
  };
  const shape = demandShape(
    BUILDINGS.office,
    "electricity",
    { calendar, ...climate, ...syntheticWeather(climate, calendar) },
    ["sample"],
  );
  const scale = YEARLY_KWH / sum(shape);
  const rows = Array.from(
    shape,
    (value, hour) =>
      `${new Date(calendar.start + hour * HOUR).toISOString().slice(0, 16)}Z,${(value * scale).toFixed(2)}`,
  );
  return ["# Made up by cogent init. Replace it with your own export.", "time,kWh", ...rows, ""].join("\n");
}

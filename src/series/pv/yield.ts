import { HOUR } from "../../basics/duration.js";
import type { Path } from "../../basics/tree.js";
import { faultAt } from "../../scenario/scenario.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import { instantAt } from "../calendar.js";
import { sunAt } from "../sun.js";
import { locationOf } from "../synthetic/outdoors.js";
import type { Setting } from "../synthetic/setting.js";
import type { Weather } from "../synthetic/weather.js";
import { atConditions, maximumPower } from "./diode.js";
import { fitDiode } from "./fit.js";
import { onPlane } from "./plane.js";

/** TamizhMani et al. (2003), as in Das and Al-Abdeli, Eq. D4. */
export const cellTemperature = (air: number, irradiance: number, wind: number): number =>
  0.943 * air + 0.028 * irradiance - 1.528 * wind + 4.3;

/** kW per kW installed, where a module is rated at vmp × imp. */
export function pvYield(
  { scenario, calendar, location: ofFile, sunTimes }: Setting,
  path: Path,
  spec: NonNullable<SeriesSpec["pv"]>,
  weather: Weather,
): Float64Array {
  const {
    voc,
    isc,
    vmp,
    imp,
    isc_coefficient: iscCoefficient = 0.0005,
    voc_coefficient: vocCoefficient = -0.003,
  } = spec.module;
  if (calendar.step > HOUR)
    throw faultAt(scenario, path, "needs steps of at most 1h, to follow the sun. Shorten time.step.");
  const diode = vmp < voc && imp < isc ? fitDiode({ voc, isc, vmp, imp, iscCoefficient, vocCoefficient }) : undefined;
  if (!diode)
    throw faultAt(
      scenario,
      [...path, "module"],
      "fits no single diode. Check it against the data sheet: vmp below voc, imp below isc, and voc_coefficient near -0.003.",
    );
  const location = locationOf(scenario, calendar, path, ofFile);
  const { tilt = 0, azimuth = location.latitude >= 0 ? 180 : 0, albedo = 0.2, losses = 0 } = spec;
  return weather.irradiance.map((horizontal, index) => {
    if (horizontal <= 0) return 0;
    const irradiance = onPlane(
      { tilt, azimuth, albedo },
      sunAt(location, sunTimes?.[index] ?? instantAt(calendar, index + 0.5)),
      horizontal,
    );
    const cell = cellTemperature(weather.temperature[index], irradiance, weather.wind[index]);
    return (
      ((1 - losses) * maximumPower(atConditions(diode, iscCoefficient * isc, irradiance, cell)).power) / (vmp * imp)
    );
  });
}

// Fits the single-diode model to a data sheet.

import { bisect } from "../../basics/numbers.js";
import { atConditions, conductance, type Diode, openCircuitVoltage } from "./diode.js";

/** At 1,000 W/m² and 25 °C. The coefficients are shares per kelvin. */
export interface DataSheet {
  readonly voc: number;
  readonly isc: number;
  readonly vmp: number;
  readonly imp: number;
  readonly iscCoefficient: number;
  readonly vocCoefficient: number;
}

/** With `a` and the series resistance given, the sheet's three points fix the rest by linear equations. */
function through({ voc, isc, vmp, imp }: DataSheet, a: number, series: number): Diode {
  const [shorted, best] = [isc * series, vmp + imp * series];
  const below = (junction: number) => Math.exp(voc / a) - Math.exp(junction / a);
  const determinant = below(shorted) * (voc - best) - below(best) * (voc - shorted);
  const dark = (isc * (voc - best) - imp * (voc - shorted)) / determinant;
  const leak = (below(shorted) * imp - below(best) * isc) / determinant;
  return { light: dark * Math.expm1(voc / a) + leak * voc, dark, series, shunt: 1 / leak, a };
}

/** How far the fitted fall of voltage with temperature may be from the sheet's. */
const TOLERANCE = 0.15;

/** The diode that passes through the sheet's points, peaks at its maximum, and loses voltage as it does. */
export function fitDiode(sheet: DataSheet): Diode | undefined {
  const { voc, isc, vmp, imp } = sheet;
  const peaksTooHigh = (diode: Diode) =>
    1 / (1 / conductance(diode, vmp + imp * diode.series) + diode.series) < imp / vmp;
  const withPeak = (a: number) =>
    through(
      sheet,
      a,
      bisect(0, (voc - vmp) / imp, (series) => peaksTooHigh(through(sheet, a, series))),
    );
  const physical = ({ shunt, dark, series }: Diode) => shunt > 0 && dark > 0 && series > 1e-9;
  const coefficient = (diode: Diode) =>
    (openCircuitVoltage(atConditions(diode, sheet.iscCoefficient * isc, 1000, 26)) - voc) / voc;
  const a = bisect(
    voc / 80,
    voc / 8,
    (trial) => physical(withPeak(trial)) && coefficient(withPeak(trial)) > sheet.vocCoefficient,
  );
  const diode = withPeak(a * (1 - 1e-9));
  return physical(diode) && Math.abs(coefficient(diode) / sheet.vocCoefficient - 1) <= TOLERANCE ? diode : undefined;
}

// The single-diode model of a module.

import { bisect } from "../../basics/numbers.js";

/** I = light − dark × (exp((V + I × series) / a) − 1) − (V + I × series) / shunt, in amperes, volts and ohms. */
export interface Diode {
  readonly light: number;
  readonly dark: number;
  readonly series: number;
  readonly shunt: number;
  /** The modified ideality factor, n × cells × k × T / q. */
  readonly a: number;
}

/** The current is explicit in the voltage across the junction, V + I × series, so everything is solved in that. */
const junctionCurrent = ({ light, dark, shunt, a }: Diode, junction: number) =>
  light - dark * Math.expm1(junction / a) - junction / shunt;

const ceiling = ({ light, dark, a }: Diode) => a * Math.log1p(light / dark);

export const openCircuitVoltage = (diode: Diode): number =>
  bisect(0, ceiling(diode), (junction) => junctionCurrent(diode, junction) > 0);

export function currentAt(diode: Diode, voltage: number): number {
  const tooLow = (junction: number) => junction - junctionCurrent(diode, junction) * diode.series < voltage;
  return junctionCurrent(diode, bisect(0, Math.max(voltage, ceiling(diode)), tooLow));
}

/** −dI/dV across the junction. */
export const conductance = ({ dark, shunt, a }: Diode, junction: number): number =>
  (dark / a) * Math.exp(junction / a) + 1 / shunt;

export function maximumPower(diode: Diode): { voltage: number; current: number; power: number } {
  const rising = (junction: number) => {
    const [current, slope] = [junctionCurrent(diode, junction), conductance(diode, junction)];
    return current * (1 + diode.series * slope) > (junction - current * diode.series) * slope;
  };
  const junction = bisect(0, ceiling(diode), rising);
  const current = junctionCurrent(diode, junction);
  const voltage = junction - current * diode.series;
  return { voltage, current, power: voltage * current };
}

const REFERENCE_KELVIN = 298.15;
const BOLTZMANN_EV = 8.617333262e-5;
const SILICON_BAND_GAP_EV = 1.121;

/** The diode at other conditions than 1,000 W/m² and 25 °C (De Soto, Klein and Beckman, 2006). */
export function atConditions(reference: Diode, ampsPerKelvin: number, irradiance: number, celsius: number): Diode {
  const [warmer, sun] = [celsius - 25, irradiance / 1000];
  const kelvin = REFERENCE_KELVIN + warmer;
  const gap = SILICON_BAND_GAP_EV * (1 - 0.0002677 * warmer);
  return {
    light: sun * (reference.light + ampsPerKelvin * warmer),
    dark:
      reference.dark *
      (kelvin / REFERENCE_KELVIN) ** 3 *
      Math.exp((SILICON_BAND_GAP_EV / REFERENCE_KELVIN - gap / kelvin) / BOLTZMANN_EV),
    series: reference.series,
    shunt: reference.shunt / sun,
    a: (reference.a * kelvin) / REFERENCE_KELVIN,
  };
}

// The energy in a volume or a mass of a carrier.

import { KG_IN, KWH_IN, M3_IN } from "../basics/units.js";
import type { ScenarioSpec } from "./schema/scenario.js";

type Carrier = NonNullable<ScenarioSpec["carriers"]>[string];
type Sizes = Readonly<Record<string, number>>;

/** For each kind of unit, those that a heating value can be stated per. */
export const HEATING_VALUES: readonly { sizes: Sizes; stated: readonly ("m3" | "litre" | "gallon" | "kg")[] }[] = [
  { sizes: M3_IN, stated: ["m3", "litre", "gallon"] },
  { sizes: KG_IN, stated: ["kg"] },
];

/** Nothing, if the carrier states no heating value of that kind. One in the same unit comes first. */
export function kwhIn(unit: string, carrier: Carrier = {}): number | undefined {
  const kind = HEATING_VALUES.find(({ sizes }) => Object.hasOwn(sizes, unit));
  if (!kind) return (KWH_IN as Sizes)[unit];
  const known = kind.stated.filter((own) => carrier[`kwh_per_${own}`] !== undefined);
  const per = known.find((own) => own === unit) ?? known.at(0);
  return per && Number(carrier[`kwh_per_${per}`]) * (kind.sizes[unit] / kind.sizes[per]);
}

/** The key that would give it. */
export function heatingValueKey(unit: string): string {
  const { stated } = HEATING_VALUES.find(({ sizes }) => Object.hasOwn(sizes, unit)) ?? HEATING_VALUES[0];
  return `kwh_per_${stated.find((own) => own === unit) ?? stated[0]}`;
}

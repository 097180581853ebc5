// The one table of units.

/** What a unit measures. Each kind has a base unit, which its factors lead to. */
export const BASE_UNITS = {
  power: "kW",
  energy: "kWh",
  volume: "m³",
  flow: "m³/h",
  reactive: "kvar",
  temperature: "°C",
  speed: "m/s",
  irradiance: "W/m²",
  irradiation: "Wh/m²",
  share: "",
  price: "per kWh",
  intensity: "kg/kWh",
} as const;

export type UnitKind = keyof typeof BASE_UNITS;

/** base = factor × value + offset */
export interface Unit {
  readonly name: string;
  readonly kind: UnitKind;
  readonly factor: number;
  readonly offset?: number;
  /** Of a price or an intensity: the energy that it is per. */
  readonly per?: Unit;
}

/** The International Table Btu and calorie, and the avoirdupois pound (NIST SP 811). */
const [BTU, KCAL, POUND, CUBIC_FOOT] = [0.00029307107, 4.1868 / 3600, 0.45359237, 0.028316846592];

export const KWH_IN = {
  Wh: 1e-3,
  kWh: 1,
  MWh: 1000,
  GWh: 1e6,
  J: 1 / 3.6e6,
  kJ: 1 / 3600,
  MJ: 1 / 3.6,
  GJ: 1000 / 3.6,
  Btu: BTU,
  kBtu: 1000 * BTU,
  MMBtu: 293.07107,
  therm: 29.307107,
  Dth: 293.07107,
  kcal: KCAL,
  Mcal: 1000 * KCAL,
  Gcal: 1e6 * KCAL,
  "ton-h": 12_000 * BTU,
};

/** What a fuel may be priced or stored by: the m³ in each volume. */
export const M3_IN = {
  m3: 1,
  litre: 1e-3,
  gallon: 0.003785411784,
  ft3: CUBIC_FOOT,
  ccf: 100 * CUBIC_FOOT,
  Mcf: 1000 * CUBIC_FOOT,
};

export const KG_IN = { g: 1e-3, kg: 1, t: 1000, kt: 1e6, lb: POUND };

const ofKind = (kind: UnitKind, factors: Record<string, number>): Unit[] =>
  Object.entries(factors).map(([name, factor]) => ({ name, kind, factor }));

/** Prices and intensities are not listed, since they are any money or mass over any energy. */
export const UNITS: readonly Unit[] = [
  ...ofKind("power", { W: 1e-3, kW: 1, MW: 1000, GW: 1e6, MBH: 1000 * BTU }),
  ...ofKind("energy", KWH_IN),
  ...ofKind("volume", M3_IN),
  ...ofKind("reactive", { kvar: 1, kvarh: 1, varh: 1e-3 }),
  { name: "°C", kind: "temperature", factor: 1 },
  { name: "°F", kind: "temperature", factor: 5 / 9, offset: -160 / 9 },
  { name: "K", kind: "temperature", factor: 1, offset: -273.15 },
  ...ofKind("speed", { "m/s": 1, "km/h": 1 / 3.6, mph: 0.44704, knots: 1852 / 3600 }),
  ...ofKind("share", { "%": 0.01 }),
];

/** Whether it is an amount in each interval, and not a rate or a state. */
export const isPerInterval = ({ kind }: Unit): boolean =>
  kind === "energy" || kind === "volume" || kind === "irradiation";

export const isVolume = ({ kind }: Unit): boolean => kind === "volume" || kind === "flow";

/** What it is once amounts in each interval have become rates. */
export const rateKindOf = ({ kind }: Unit): UnitKind =>
  kind === "irradiation" ? "irradiance" : kind === "energy" || kind === "volume" || kind === "flow" ? "power" : kind;

/** A system as the rules see it. It is plain data. Sizes are looked up by asset, so one plant serves every design. */
export interface Plant {
  readonly follow: Follow;
  readonly carriesAll: boolean;
  readonly hours: number;
  readonly power: Float64Array;
  readonly heat: Float64Array;
  /** Renewables on the power side, behind the inverter, and giving heat. */
  readonly renewables: Readonly<Record<Side, readonly { readonly asset: number; readonly yields: Float64Array }[]>>;
  readonly inverter?: { readonly asset: number; readonly out: number; readonly in: number };
  readonly battery?: Vessel & { readonly direct: boolean };
  readonly tank?: Vessel;
  readonly engine?: Engine;
  readonly heater?: Burner;
  readonly boiler?: Burner;
  readonly mostBought: Float64Array;
  readonly mostSold: Float64Array;
}

export type Follow = "electricity" | "heat" | "both";
export type Side = "power" | "direct" | "heat";

export interface Vessel {
  readonly asset: number;
  /** The share of its level that it keeps over a step. */
  readonly kept: number;
  readonly level: { readonly min: number; readonly max: number; readonly start: number };
  readonly charge: Way;
  readonly discharge: Way;
}

export interface Way {
  readonly efficiency: number;
  readonly max: number;
  readonly rate: number;
}

export interface Engine {
  readonly asset: number;
  readonly unitSize: number;
  readonly availability: Float64Array;
  /** One unit's curve, from its least load to its greatest, in kW. */
  readonly power: Float64Array;
  readonly fuel: Float64Array;
  readonly heat: Float64Array;
}

export interface Burner {
  readonly asset: number;
  readonly efficiency: Float64Array;
  readonly availability: Float64Array;
}

/** What the rules set in each step. The first of them are in kW. */
export const CHANNELS = [
  "enginePower",
  "engineFuel",
  "engineHeat",
  "heaterPower",
  "heaterHeat",
  "boilerFuel",
  "boilerHeat",
  "bought",
  "sold",
  "inverted",
  "rectified",
  "batteryIn",
  "batteryOut",
  "tankIn",
  "tankOut",
  "spiltPower",
  "spiltDirect",
  "spiltHeat",
  "unmetPower",
  "unmetHeat",
  "heatRecovered",
  "renewableLost",
  "running",
  "batteryLevel",
  "tankLevel",
] as const;

export type Channel = (typeof CHANNELS)[number];
export type Totals = Readonly<Record<Exclude<Channel, "running" | "batteryLevel" | "tankLevel">, number>>;
export type Trace = Readonly<Record<Channel, Float64Array>>;

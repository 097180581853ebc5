// The kernel's copy of the plant in ../plant.ts, at one design's sizes. What a plant lacks has the size 0.
import { Floats, floats } from "../../basics/kernel/arrays";
import { Engines } from "./engines";

/** In kWh and kW. */
export class Vessel {
  kept: f64;
  low: f64;
  high: f64;
  start: f64;
  inward: f64;
  outward: f64;
  mostIn: f64;
  mostOut: f64;
}

export class Burner {
  size: f64 = 0;

  constructor(
    readonly efficiency: Floats,
    readonly availability: Floats,
  ) {}
}

export class Plant {
  /** What the renewables give: on the power side, behind the inverter, and as heat. */
  readonly sun: StaticArray<Floats> = new StaticArray<Floats>(3);
  readonly battery: Vessel = new Vessel();
  readonly tank: Vessel = new Vessel();
  inverterSize: f64 = 0;

  constructor(
    readonly hours: f64,
    readonly followsPower: bool,
    readonly followsHeat: bool,
    readonly carriesAll: bool,
    readonly isBatteryDirect: bool,
    readonly toPower: f64,
    readonly toDirect: f64,
    readonly power: Floats,
    readonly heat: Floats,
    readonly mostBought: Floats,
    readonly mostSold: Floats,
    readonly engine: Engines,
    readonly heater: Burner,
    readonly boiler: Burner,
  ) {
    for (let side = 0; side < 3; side++) this.sun[side] = floats(power.length);
  }
}

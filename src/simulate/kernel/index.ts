// What ../rule-runner.ts can call. An array or an object crosses as its address.
import { addScaled, clear, Floats, releaseAll } from "../../basics/kernel/arrays";
import { Engines } from "./engines";
import { Memory } from "./memory";
import { Burner, Plant } from "./plant";
import { operate } from "./rules";

export { room } from "../../basics/kernel/arrays";

// A thread has one plant at a time.
let plant!: Plant;
let remembered!: Memory;

export function reset(): void {
  releaseAll();
}

export function newBurner(efficiency: Floats, availability: Floats): Burner {
  return new Burner(efficiency, availability);
}

export function newEngine(unitSize: f64, availability: Floats, power: Floats, fuel: Floats, heat: Floats): Engines {
  return new Engines(unitSize, availability, power, fuel, heat);
}

export function load(
  hours: f64,
  followsPower: bool,
  followsHeat: bool,
  carriesAll: bool,
  isBatteryDirect: bool,
  toPower: f64,
  toDirect: f64,
  power: Floats,
  heat: Floats,
  mostBought: Floats,
  mostSold: Floats,
  engine: Engines,
  heater: Burner,
  boiler: Burner,
): void {
  // biome-ignore format: as above.
  plant = new Plant(
    hours, followsPower, followsHeat, carriesAll, isBatteryDirect, toPower, toDirect,
    power, heat, mostBought, mostSold, engine, heater, boiler,
  );
  remembered = new Memory(power.length);
}

/** Begins another design, whose renewables and vessels follow. */
export function resize(heater: f64, boiler: f64, inverter: f64): void {
  plant.heater.size = heater;
  plant.boiler.size = boiler;
  plant.inverterSize = inverter;
  for (let side = 0; side < 3; side++) clear(plant.sun[side]);
  remembered.forget();
}

export function addRenewable(side: i32, yields: Floats, size: f64): void {
  addScaled(plant.sun[side], yields, size);
}

export function sizeVessel(
  isTank: bool,
  kept: f64,
  low: f64,
  high: f64,
  start: f64,
  inward: f64,
  outward: f64,
  mostIn: f64,
  mostOut: f64,
): void {
  const vessel = isTank ? plant.tank : plant.battery;
  vessel.kept = kept;
  vessel.low = low;
  vessel.high = high;
  vessel.start = start;
  vessel.inward = inward;
  vessel.outward = outward;
  vessel.mostIn = mostIn;
  vessel.mostOut = mostOut;
}

export function run(engines: f64, keepsSteps: bool, mostUnmet: f64): bool {
  plant.engine.units = engines;
  return operate(plant, keepsSteps, remembered, mostUnmet);
}

export function totals(): Floats {
  return remembered.totals();
}

/** By step, and then by channel. */
export function trace(): Floats {
  return remembered.trace;
}

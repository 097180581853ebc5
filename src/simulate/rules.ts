// The rules of operation, step by step.

import type { Sized } from "../model/system/design.js";
import { CHANNELS, type Plant, type Side, type Trace, type Vessel } from "./plant.js";
import { BLOCK_STEPS, type Memory, SUMMED } from "./step-memo.js";

const lastYields = new WeakMap<object, { key: string; output: Float64Array }>();

/** What a side's renewables give. A search asks for the same sizes many times running. */
export function renewableOutput(plant: Plant, side: Side, sizes: readonly Sized[]): Float64Array {
  const own = plant.renewables[side];
  const key = own.map(({ asset }) => sizes[asset].size).join();
  const last = lastYields.get(own);
  if (last?.key === key) return last.output;
  const output = new Float64Array(plant.power.length);
  for (const { asset, yields } of own)
    for (let step = 0; step < output.length; step++) output[step] += sizes[asset].size * yields[step];
  lastYields.set(own, { key, output });
  return output;
}

function limitsOf(vessel: Vessel | undefined, sizes: readonly Sized[]) {
  const size = vessel ? sizes[vessel.asset].size : 0;
  const most = (way?: Vessel["charge"]) => (way && size > 0 ? Math.min(way.max, way.rate * size) : 0);
  const { min = 0, max = 0, start = 0 } = vessel?.level ?? {};
  const [inward, outward] = [vessel?.charge.efficiency ?? 1, vessel?.discharge.efficiency ?? 1];
  return {
    kept: vessel?.kept ?? 1,
    low: min * size,
    high: max * size,
    start: start * size,
    inward,
    outward,
    mostIn: most(vessel?.charge),
    mostOut: most(vessel?.discharge),
  };
}

// biome-ignore-start lint/complexity/useMathMinMax: those must handle NaN and −0, which slows the loop.
const least = (a: number, b: number) => (a < b ? a : b);
const above0 = (value: number) => (value > 0 ? value : 0);
// biome-ignore-end lint/complexity/useMathMinMax: as above.

/** Straight lines between points, and level beyond the last. */
function along(xs: Float64Array, ys: Float64Array, x: number): number {
  let next = 1;
  while (next < xs.length && xs[next] < x) next++;
  if (next === xs.length) return ys[next - 1];
  return ys[next - 1] + ((ys[next] - ys[next - 1]) * (x - xs[next - 1])) / (xs[next] - xs[next - 1] || 1);
}

const NO_CURVE = new Float64Array(1);

/**
 * Steps through time under the rules of docs/simulation.md. A search runs this billions of times, so it is one
 * loop over plain numbers, and keeps the steps only if it is given a `trace`. The `memory` has its totals, unless it
 * gives up, and says false, because the unmet kW add up to more than `mostUnmet`.
 */
export function operate(
  plant: Plant,
  sizes: readonly Sized[],
  trace: Trace | undefined,
  memory: Memory,
  mostUnmet = Infinity,
): boolean {
  const { hours, power: powerLoad, heat: heatLoad, mostBought, mostSold, engine, heater, boiler, inverter } = plant;
  const [sunPower, sunDirect, sunHeat] = (["power", "direct", "heat"] as const).map((side) =>
    renewableOutput(plant, side, sizes),
  );
  const sizeOf = (part?: { asset: number }) => (part ? sizes[part.asset].size : 0);
  const [heaterSize, boilerSize, inverterSize] = [sizeOf(heater), sizeOf(boiler), sizeOf(inverter)];
  const [toPower, toDirect] = [inverter?.out ?? 1, inverter?.in ?? 0];
  const [battery, tank] = [limitsOf(plant.battery, sizes), limitsOf(plant.tank, sizes)];
  const [batteryDirect, hasTank] = [plant.battery?.direct ?? false, plant.tank !== undefined];
  const engines = engine ? sizes[engine.asset].units : 0;
  const {
    power: curvePower = NO_CURVE,
    fuel: curveFuel = NO_CURVE,
    heat: curveHeat = NO_CURVE,
    unitSize = 0,
    availability = powerLoad,
  } = engine ?? {};
  const [threshold, followsPower, followsHeat] = [
    curvePower[0],
    plant.follow !== "heat",
    plant.follow !== "electricity",
  ];
  const [perHour, perToPower, fillRate, drawRate] = [
    1 / hours,
    1 / toPower,
    1 / (hours * battery.inward),
    battery.outward / hours,
  ];
  const [fillGain, drawLoss] = [hours * battery.inward, hours / battery.outward];
  const { sums, levels, enginesNeeded } = memory;
  const { carriesAll } = plant;

  let batteryLevel = battery.start;
  let tankLevel = tank.start;
  let knownMost = -1;
  let fullHeat = 0;
  let unmet = 0;

  for (let block = 0; block < enginesNeeded.length; block++) {
    if (block > 0) unmet += sums[SUMMED * (block - 1) + 18] + sums[SUMMED * (block - 1) + 19];
    if (unmet > mostUnmet) return false;
    if (enginesNeeded[block] <= engines && levels[4 * block] === batteryLevel && levels[4 * block + 1] === tankLevel) {
      batteryLevel = levels[4 * block + 2];
      tankLevel = levels[4 * block + 3];
      continue;
    }
    levels[4 * block] = batteryLevel;
    levels[4 * block + 1] = tankLevel;
    const at = SUMMED * block;
    for (let channel = 0; channel < SUMMED; channel++) sums[at + channel] = 0;
    let mostCalled = 0;
    const end = Math.min(powerLoad.length, BLOCK_STEPS * (block + 1));
    for (let step = BLOCK_STEPS * block; step < end; step++) {
      batteryLevel *= battery.kept;
      const canDraw = least(battery.mostOut, above0(batteryLevel - battery.low) * drawRate);
      const canFill = least(battery.mostIn, above0(battery.high - batteryLevel) * fillRate);
      if (hasTank) tankLevel *= tank.kept;
      const tankCanGive = hasTank ? least(tank.mostOut, above0(tankLevel - tank.low) * tank.outward * perHour) : 0;
      const cop = heater ? heater.efficiency[step] : 1;
      const heaterMost = heater ? heaterSize * heater.availability[step] : 0;
      const boilerMost = boiler ? boilerSize * boiler.availability[step] : 0;
      const heaterFirst = boilerMost === 0 || cop > 1;

      // What is there without the engines, as power.
      const direct = sunDirect[step];
      const free = sunPower[step] + least(inverterSize, direct * toPower);
      const stored = batteryDirect
        ? sunPower[step] + least(inverterSize, (direct + canDraw) * toPower) - free
        : canDraw;
      const heatWanted = above0(heatLoad[step] - sunHeat[step] - tankCanGive);
      const heaterWants = heaterFirst ? least(heatWanted, heaterMost) : 0;
      const powerShort = free + stored < powerLoad[step] + (cop === 1 ? heaterWants : heaterWants / cop);

      let running = 0;
      let enginePower = 0;
      let engineFuel = 0;
      let engineHeat = 0;
      if (engines > 0 && (powerShort || (followsHeat && (heatWanted > heaterWants || !followsPower)))) {
        const unitMost = unitSize * availability[step];
        let wanted = followsPower && powerShort ? powerLoad[step] - (carriesAll ? 0 : free) : 0;
        if (followsHeat && heatWanted > 0) {
          if (unitMost !== knownMost) fullHeat = along(curvePower, curveHeat, unitMost);
          knownMost = unitMost;
          const needed = Math.ceil(heatWanted / fullHeat - 1e-9);
          const each = heatWanted / needed;
          const forHeat =
            needed *
            (each < curveHeat[0]
              ? (threshold * each) / curveHeat[0]
              : least(unitMost, along(curveHeat, curvePower, each)));
          if (forHeat > wanted) wanted = forHeat;
        }
        if (wanted >= threshold && wanted > 1e-9 && unitMost >= threshold && unitMost > 0) {
          running = Math.ceil(wanted / unitMost - 1e-9);
          if (running > mostCalled) mostCalled = running;
          running = least(running, engines);
          if (wanted < running * threshold) running -= 1;
          const each = least(unitMost, wanted / running);
          enginePower = running * each;
          engineFuel = running * along(curvePower, curveFuel, each);
          engineHeat = running * along(curvePower, curveHeat, each);
        }
      }

      // Heat: sun and engines, the tank, then heater and boiler. The heater gets only what the electric load leaves.
      const heatGap = heatLoad[step] - sunHeat[step] - engineHeat;
      const tankOut = least(tankCanGive, above0(heatGap));
      const tankIn = hasTank
        ? least(least(tank.mostIn, above0(-heatGap)), (above0(tank.high - tankLevel) * perHour) / tank.inward)
        : 0;
      const heatLeft = above0(heatGap) - tankOut;
      const spare = above0(free + stored + enginePower + mostBought[step] - powerLoad[step]);
      const heaterHeat = least(least(heaterFirst ? heatLeft : above0(heatLeft - boilerMost), heaterMost), spare * cop);
      const heaterPower = heaterHeat > 0 ? heaterHeat / cop : 0;
      const boilerHeat = least(heatLeft - heaterHeat, boilerMost);

      // Power: engines and renewables, the battery, then the grid. A surplus fills the battery, is sold, or is spilt.
      let gap = powerLoad[step] + heaterPower - enginePower - sunPower[step];
      let inverted = least(above0(gap), least(inverterSize, direct * toPower));
      let directLeft = direct - inverted * perToPower;
      let rectified = 0;
      let batteryIn = 0;
      let batteryOut = 0;
      gap -= inverted;
      if (batteryDirect) {
        const extra = least(above0(gap), least(inverterSize - inverted, canDraw * toPower));
        inverted += extra;
        gap -= extra;
        batteryOut = extra * perToPower;
        batteryIn = extra > 0 ? 0 : least(canFill, above0(directLeft));
        directLeft -= batteryIn;
        if (gap < 0 && toDirect > 0) {
          rectified = least(least(-gap * toDirect, inverterSize), canFill - batteryIn);
          batteryIn += rectified;
          gap += rectified / toDirect;
        }
      } else {
        batteryOut = least(above0(gap), canDraw);
        gap -= batteryOut;
      }
      if (directLeft > 0 && rectified === 0) {
        const room = (batteryDirect || batteryOut > 0 ? 0 : canFill) + mostSold[step] + gap;
        const extra = least(above0(room), least(inverterSize - inverted, directLeft * toPower));
        inverted += extra;
        directLeft -= extra * perToPower;
        gap -= extra;
      }
      if (!batteryDirect) {
        batteryIn = least(canFill, above0(-gap));
        gap += batteryIn;
      }
      const bought = least(above0(gap), mostBought[step]);
      const sold = least(above0(-gap), mostSold[step]);
      batteryLevel += batteryIn * fillGain - batteryOut * drawLoss;
      // Without the rounding, two runs that both empty or fill the battery are alike again from then on.
      if (Math.abs(batteryLevel - battery.low) < 1e-10) batteryLevel = battery.low;
      if (Math.abs(batteryLevel - battery.high) < 1e-10) batteryLevel = battery.high;
      if (hasTank) tankLevel += (tankIn * tank.inward - tankOut / tank.outward) * hours;

      const boilerFuel = boiler ? boilerHeat / boiler.efficiency[step] : 0;
      const spiltPower = above0(-gap) - sold;
      const spiltDirect = above0(directLeft);
      const spiltHeat = above0(-heatGap) - tankIn;
      const unmetPower = above0(gap) - bought;
      const unmetHeat = heatLeft - heaterHeat - boilerHeat;
      // A surplus of heat counts against the engines first, and one of power against the renewables.
      const heatRecovered = above0(engineHeat - spiltHeat);
      const renewableLost =
        spiltDirect + least(spiltPower + sold, sunPower[step] + inverted) + above0(spiltHeat - engineHeat);
      sums[at] += enginePower;
      sums[at + 1] += engineFuel;
      sums[at + 2] += engineHeat;
      sums[at + 3] += heaterPower;
      sums[at + 4] += heaterHeat;
      sums[at + 5] += boilerFuel;
      sums[at + 6] += boilerHeat;
      sums[at + 7] += bought;
      sums[at + 8] += sold;
      sums[at + 9] += inverted;
      sums[at + 10] += rectified;
      sums[at + 11] += batteryIn;
      sums[at + 12] += batteryOut;
      sums[at + 13] += tankIn;
      sums[at + 14] += tankOut;
      sums[at + 15] += spiltPower;
      sums[at + 16] += spiltDirect;
      sums[at + 17] += spiltHeat;
      sums[at + 18] += unmetPower;
      sums[at + 19] += unmetHeat;
      sums[at + 20] += heatRecovered;
      sums[at + 21] += renewableLost;
      if (trace) {
        // biome-ignore format: as above.
        const values = [
        enginePower, engineFuel, engineHeat, heaterPower, heaterHeat, boilerFuel, boilerHeat, bought, sold,
        inverted, rectified, batteryIn, batteryOut, tankIn, tankOut,
        spiltPower, spiltDirect, spiltHeat, unmetPower, unmetHeat,
        heatRecovered, renewableLost, running, batteryLevel, tankLevel,
      ];
        for (let channel = 0; channel < values.length; channel++) trace[CHANNELS[channel]][step] = values[channel];
      }
    }
    levels[4 * block + 2] = batteryLevel;
    levels[4 * block + 3] = tankLevel;
    enginesNeeded[block] = mostCalled > engines || engines === 0 ? Infinity : mostCalled;
  }
  return true;
}

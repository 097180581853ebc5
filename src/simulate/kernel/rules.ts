// The rules of operation, step by step.

import { Floats } from "../../basics/kernel/arrays";
import { BLOCK_STEPS, Memory, SUMMED, TRACED, UNMET } from "./memory";
import { Plant } from "./plant";

// biome-ignore-start lint/complexity/useMathMinMax: those must handle NaN and −0, which slows the loop.
function least(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

function above0(value: f64): f64 {
  return value > 0 ? value : 0;
}
// biome-ignore-end lint/complexity/useMathMinMax: as above.

/** Straight lines between points, and level beyond the last. */
function along(xs: Floats, ys: Floats, x: f64): f64 {
  let next = 1;
  while (next < xs.length && xs[next] < x) next++;
  if (next === xs.length) return ys[next - 1];
  return ys[next - 1] + ((ys[next] - ys[next - 1]) * (x - xs[next - 1])) / (xs[next] - xs[next - 1] || 1);
}

/**
 * Steps through time under the rules of docs/simulation.md. A search runs this billions of times, so it is one
 * loop over plain numbers, and keeps the steps only if it is given a `trace`. The `memory` has its totals, unless it
 * gives up, and says false, because the unmet kW add up to more than `mostUnmet`.
 */
export function operate(plant: Plant, trace: Floats | null, memory: Memory, mostUnmet: f64): bool {
  const hours = plant.hours;
  const powerLoad = plant.power;
  const heatLoad = plant.heat;
  const mostBought = plant.mostBought;
  const mostSold = plant.mostSold;
  const sunPower = plant.sun[0];
  const sunDirect = plant.sun[1];
  const sunHeat = plant.sun[2];
  const battery = plant.battery;
  const tank = plant.tank;
  const hasTank = tank.high > 0;
  const heater = plant.heater;
  const boiler = plant.boiler;
  const engine = plant.engine;
  const engines = engine.units;
  const threshold = engine.power[0];
  const followsPower = plant.followsPower;
  const followsHeat = plant.followsHeat;
  const batteryDirect = plant.isBatteryDirect;
  const inverterSize = plant.inverterSize;
  const toPower = plant.toPower;
  const toDirect = plant.toDirect;
  const perHour = 1 / hours;
  const perToPower = 1 / toPower;
  const fillRate = 1 / (hours * battery.inward);
  const drawRate = battery.outward / hours;
  const fillGain = hours * battery.inward;
  const drawLoss = hours / battery.outward;
  const sums = memory.sums;
  const levels = memory.levels;
  const enginesNeeded = memory.enginesNeeded;

  let batteryLevel = battery.start;
  let tankLevel = tank.start;
  let knownMost = -1.0;
  let fullHeat = 0.0;
  let unmet = 0.0;

  for (let block = 0; block < enginesNeeded.length; block++) {
    if (block > 0) unmet += sums[SUMMED * (block - 1) + UNMET] + sums[SUMMED * (block - 1) + UNMET + 1];
    if (unmet > mostUnmet) return false;
    if (enginesNeeded[block] <= engines && levels[4 * block] === batteryLevel && levels[4 * block + 1] === tankLevel) {
      batteryLevel = levels[4 * block + 2];
      tankLevel = levels[4 * block + 3];
      continue;
    }
    levels[4 * block] = batteryLevel;
    levels[4 * block + 1] = tankLevel;
    memory.clear(block);
    let mostCalled = 0.0;
    const end = min(powerLoad.length, BLOCK_STEPS * (block + 1));
    for (let step = BLOCK_STEPS * block; step < end; step++) {
      batteryLevel *= battery.kept;
      const canDraw = least(battery.mostOut, above0(batteryLevel - battery.low) * drawRate);
      const canFill = least(battery.mostIn, above0(battery.high - batteryLevel) * fillRate);
      if (hasTank) tankLevel *= tank.kept;
      const tankCanGive = hasTank ? least(tank.mostOut, above0(tankLevel - tank.low) * tank.outward * perHour) : 0;
      const cop = heater.efficiency[step];
      const heaterMost = heater.size * heater.availability[step];
      const boilerMost = boiler.size * boiler.availability[step];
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

      let running = 0.0;
      let enginePower = 0.0;
      let engineFuel = 0.0;
      let engineHeat = 0.0;
      if (engines > 0 && (powerShort || (followsHeat && (heatWanted > heaterWants || !followsPower)))) {
        const unitMost = engine.unitSize * engine.availability[step];
        let wanted = followsPower && powerShort ? powerLoad[step] - (plant.carriesAll ? 0 : free) : 0;
        if (followsHeat && heatWanted > 0) {
          if (unitMost !== knownMost) fullHeat = along(engine.power, engine.heat, unitMost);
          knownMost = unitMost;
          const needed = Math.ceil(heatWanted / fullHeat - 1e-9);
          const each = heatWanted / needed;
          const forHeat =
            needed *
            (each < engine.heat[0]
              ? (threshold * each) / engine.heat[0]
              : least(unitMost, along(engine.heat, engine.power, each)));
          if (forHeat > wanted) wanted = forHeat;
        }
        if (wanted >= threshold && wanted > 1e-9 && unitMost >= threshold && unitMost > 0) {
          running = Math.ceil(wanted / unitMost - 1e-9);
          if (running > mostCalled) mostCalled = running;
          running = least(running, engines);
          if (wanted < running * threshold) running -= 1;
          const each = least(unitMost, wanted / running);
          enginePower = running * each;
          engineFuel = running * along(engine.power, engine.fuel, each);
          engineHeat = running * along(engine.power, engine.heat, each);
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
      let rectified = 0.0;
      let batteryIn = 0.0;
      let batteryOut = 0.0;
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

      const boilerFuel = boilerHeat > 0 ? boilerHeat / boiler.efficiency[step] : 0;
      const spiltPower = above0(-gap) - sold;
      const spiltDirect = above0(directLeft);
      const spiltHeat = above0(-heatGap) - tankIn;
      const unmetPower = above0(gap) - bought;
      const unmetHeat = heatLeft - heaterHeat - boilerHeat;
      // A surplus of heat counts against the engines first, and one of power against the renewables.
      const heatRecovered = above0(engineHeat - spiltHeat);
      const renewableLost =
        spiltDirect + least(spiltPower + sold, sunPower[step] + inverted) + above0(spiltHeat - engineHeat);
      if (trace) trace.fill(0, TRACED * step, TRACED * (step + 1));
      const into = trace ? trace : sums;
      const at = trace ? TRACED * step : SUMMED * block;
      into[at] += enginePower;
      into[at + 1] += engineFuel;
      into[at + 2] += engineHeat;
      into[at + 3] += heaterPower;
      into[at + 4] += heaterHeat;
      into[at + 5] += boilerFuel;
      into[at + 6] += boilerHeat;
      into[at + 7] += bought;
      into[at + 8] += sold;
      into[at + 9] += inverted;
      into[at + 10] += rectified;
      into[at + 11] += batteryIn;
      into[at + 12] += batteryOut;
      into[at + 13] += tankIn;
      into[at + 14] += tankOut;
      into[at + 15] += spiltPower;
      into[at + 16] += spiltDirect;
      into[at + 17] += spiltHeat;
      into[at + 18] += unmetPower;
      into[at + 19] += unmetHeat;
      into[at + 20] += heatRecovered;
      into[at + 21] += renewableLost;
      if (!trace) continue;
      for (let channel = 0; channel < SUMMED; channel++) sums[SUMMED * block + channel] += trace[at + channel];
      trace[at + SUMMED] = running;
      trace[at + SUMMED + 1] = batteryLevel;
      trace[at + SUMMED + 2] = tankLevel;
    }
    levels[4 * block + 2] = batteryLevel;
    levels[4 * block + 3] = tankLevel;
    enginesNeeded[block] = mostCalled > engines || engines === 0 ? Infinity : mostCalled;
  }
  return true;
}

// The rules of operation, step by step.

import { above0, least } from "./clamps";
import { add, BLOCK_STEPS, Channel, Memory } from "./memory";
import { Plant } from "./plant";

/**
 * Steps through time under the rules of docs/simulation.md. A search runs this billions of times, so it is one
 * loop over plain numbers, and keeps the steps only if it `keepsSteps`. The `memory` has its totals, unless it
 * gives up, and says false, because the unmet kW add up to more than `mostUnmet`.
 */
export function operate(plant: Plant, keepsSteps: bool, memory: Memory, mostUnmet: f64): bool {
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

  const levels = memory.levels;
  const enginesNeeded = memory.enginesNeeded;

  let batteryLevel = battery.start;
  let tankLevel = tank.start;

  let unmet = 0.0;

  for (let block = 0; block < enginesNeeded.length; block++) {
    if (block > 0) unmet += memory.unmetIn(block - 1);
    if (unmet > mostUnmet) return false;
    if (enginesNeeded[block] <= engines && levels[4 * block] === batteryLevel && levels[4 * block + 1] === tankLevel) {
      batteryLevel = levels[4 * block + 2];
      tankLevel = levels[4 * block + 3];
      continue;
    }
    levels[4 * block] = batteryLevel;
    levels[4 * block + 1] = tankLevel;
    const ofBlock = memory.beginBlock(block);
    let mostCalled = 0.0;
    const end = min(powerLoad.length, BLOCK_STEPS * (block + 1));
    for (let step = BLOCK_STEPS * block; step < end; step++) {
      const sums = keepsSteps ? memory.beginStep(step) : ofBlock;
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

      let engineHeat = 0.0;
      if (engines > 0 && (powerShort || (followsHeat && (heatWanted > heaterWants || !followsPower)))) {
        const forPower = followsPower && powerShort ? powerLoad[step] - (plant.carriesAll ? 0 : free) : 0;
        engine.run(step, forPower, followsHeat ? heatWanted : 0);
        if (engine.called > mostCalled) mostCalled = engine.called;
        running = engine.running;
        enginePower = engine.power;
        engineHeat = engine.heat;
        add(sums, Channel.EnginePower, enginePower);
        add(sums, Channel.EngineFuel, engine.fuel);
        add(sums, Channel.EngineHeat, engineHeat);
      }

      // Heat: sun and engines, the tank, then heater and boiler. The heater gets only what the electric load leaves.
      const heatGap = heatLoad[step] - sunHeat[step] - engineHeat;
      let heaterPower = 0.0;
      let spiltHeat = 0.0;
      if (heatGap > 0) {
        const tankOut = least(tankCanGive, heatGap);
        const heatLeft = heatGap - tankOut;
        const spare = above0(free + stored + enginePower + mostBought[step] - powerLoad[step]);
        const heaterHeat = least(
          least(heaterFirst ? heatLeft : above0(heatLeft - boilerMost), heaterMost),
          spare * cop,
        );
        const boilerHeat = least(heatLeft - heaterHeat, boilerMost);
        heaterPower = heaterHeat > 0 ? heaterHeat / cop : 0;
        if (hasTank) tankLevel -= (tankOut / tank.outward) * hours;
        add(sums, Channel.TankOut, tankOut);
        add(sums, Channel.HeaterPower, heaterPower);
        add(sums, Channel.HeaterHeat, heaterHeat);
        add(sums, Channel.BoilerHeat, boilerHeat);
        if (boilerHeat > 0) add(sums, Channel.BoilerFuel, boilerHeat / boiler.efficiency[step]);
        add(sums, Channel.UnmetHeat, heatLeft - heaterHeat - boilerHeat);
      } else if (hasTank) {
        const tankIn = least(least(tank.mostIn, -heatGap), (above0(tank.high - tankLevel) * perHour) / tank.inward);
        tankLevel += tankIn * tank.inward * hours;
        spiltHeat = -heatGap - tankIn;
        add(sums, Channel.TankIn, tankIn);
      } else spiltHeat = -heatGap;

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
          add(sums, Channel.Rectified, rectified);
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
      batteryLevel += batteryIn * fillGain - batteryOut * drawLoss;
      // Without the rounding, two runs that both empty or fill the battery are alike again from then on.
      if (Math.abs(batteryLevel - battery.low) < 1e-10) batteryLevel = battery.low;
      if (Math.abs(batteryLevel - battery.high) < 1e-10) batteryLevel = battery.high;

      // A surplus of heat counts against the engines first, and one of power against the renewables.
      let renewableLost = above0(directLeft);
      add(sums, Channel.SpiltDirect, renewableLost);
      if (gap > 0) {
        const bought = least(gap, mostBought[step]);
        add(sums, Channel.Bought, bought);
        add(sums, Channel.UnmetPower, gap - bought);
      } else if (gap < 0) {
        const sold = least(-gap, mostSold[step]);
        add(sums, Channel.Sold, sold);
        add(sums, Channel.SpiltPower, -gap - sold);
        renewableLost += least(-gap, sunPower[step] + inverted);
      }
      add(sums, Channel.SpiltHeat, spiltHeat);
      add(sums, Channel.HeatRecovered, above0(engineHeat - spiltHeat));
      add(sums, Channel.RenewableLost, renewableLost + above0(spiltHeat - engineHeat));
      add(sums, Channel.Inverted, inverted);
      add(sums, Channel.BatteryIn, batteryIn);
      add(sums, Channel.BatteryOut, batteryOut);
      if (keepsSteps) memory.endStep(step, running, batteryLevel, tankLevel);
    }
    levels[4 * block + 2] = batteryLevel;
    levels[4 * block + 3] = tankLevel;
    enginesNeeded[block] = mostCalled > engines || engines === 0 ? Infinity : mostCalled;
  }
  return true;
}

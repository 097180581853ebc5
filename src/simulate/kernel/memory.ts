// Lets a search reuse the steps in which one more engine changes nothing.
import { addressOf, blank, Floats, floats, setTwo, twoAt } from "../../basics/kernel/arrays";

export const BLOCK_STEPS = 6;
/** As in ../plant.ts. Those before `Running` are in kW, and are summed. */
export enum Channel {
  EnginePower,
  EngineFuel,
  EngineHeat,
  HeaterPower,
  HeaterHeat,
  BoilerFuel,
  BoilerHeat,
  Bought,
  Sold,
  Inverted,
  Rectified,
  BatteryIn,
  BatteryOut,
  TankIn,
  TankOut,
  SpiltPower,
  SpiltDirect,
  SpiltHeat,
  UnmetPower,
  UnmetHeat,
  HeatRecovered,
  RenewableLost,
  Running,
  BatteryLevel,
  TankLevel,
  Count,
}
const SUMMED: i32 = Channel.Running;

/** `sums` is the address of a block's or a step's channels. */
export function add(sums: usize, channel: Channel, kw: f64): void {
  const address = sums + 8 * (channel as usize);
  store<f64>(address, load<f64>(address) + kw);
}

/**
 * What the last run of a plant did in each block of steps. A design that differs only in its count of engines does the
 * same in every block that it enters at the same levels, and in which it has all the engines that are called for.
 */
export class Memory {
  /** The battery's and the tank's level as each block began, and as it ended. */
  readonly levels: Floats;
  /** The most engines called for in each block; Infinity where too few were there, or nothing is known. */
  readonly enginesNeeded: Floats;
  /** By step and then by channel, where the steps are kept. */
  readonly trace: Floats;
  private readonly sums: Floats;
  private readonly overall: Floats = floats(SUMMED);

  constructor(steps: i32) {
    const blocks = (steps + BLOCK_STEPS - 1) / BLOCK_STEPS;
    this.levels = floats(4 * blocks);
    this.enginesNeeded = blank<f64>(blocks).fill(Infinity);
    this.trace = blank<f64>(Channel.Count * steps);
    this.sums = floats(SUMMED * blocks);
  }

  forget(): void {
    this.enginesNeeded.fill(Infinity);
  }

  beginBlock(block: i32): usize {
    const sums = this.sums;
    for (let at = SUMMED * block; at < SUMMED * (block + 1); at += 2) setTwo(sums, at, f64x2.splat(0));
    return addressOf(sums, SUMMED * block);
  }

  beginStep(step: i32): usize {
    return addressOf(this.trace.fill(0, Channel.Count * step, Channel.Count * (step + 1)), Channel.Count * step);
  }

  endStep(step: i32, running: f64, batteryLevel: f64, tankLevel: f64): void {
    const at = Channel.Count * step;
    const ofBlock = SUMMED * (step / BLOCK_STEPS);
    for (let channel = 0; channel < SUMMED; channel++) this.sums[ofBlock + channel] += this.trace[at + channel];
    this.trace[at + Channel.Running] = running;
    this.trace[at + Channel.BatteryLevel] = batteryLevel;
    this.trace[at + Channel.TankLevel] = tankLevel;
  }

  @inline
  unmetIn(block: i32): f64 {
    return this.sums[SUMMED * block + Channel.UnmetPower] + this.sums[SUMMED * block + Channel.UnmetHeat];
  }

  totals(): Floats {
    const sums = this.sums;
    const overall = this.overall.fill(0);
    for (let at = 0; at < sums.length; at += SUMMED)
      for (let channel = 0; channel < SUMMED; channel += 2)
        setTwo(overall, channel, f64x2.add(twoAt(overall, channel), twoAt(sums, at + channel)));
    return overall;
  }
}

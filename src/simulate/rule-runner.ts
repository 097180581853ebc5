// Runs designs of one plant under the rules, which are in kernel/rules.ts.

import { copyIn, floatsAt, type Kernel, loadKernel } from "../basics/webassembly.js";
import type { Sized } from "../model/system/design.js";
import { type Burner, CHANNELS, type Plant, type Totals, type Trace, type Vessel } from "./plant.js";

/** See kernel/index.ts. */
type Rules = Kernel<
  | "reset"
  | "room"
  | "newBurner"
  | "newEngine"
  | "load"
  | "resize"
  | "addRenewable"
  | "sizeVessel"
  | "run"
  | "totals"
  | "trace"
>;

const SIDES = ["power", "direct", "heat"] as const;
const SUMMED = CHANNELS.slice(0, CHANNELS.indexOf("running"));

let loaded: Rules | undefined;
/** The one whose plant the kernel holds. */
let holder: WeakRef<RuleRunner> | undefined;

export class RuleRunner {
  private renewables: { side: number; asset: number; yields: number }[] = [];
  /** The sizes that the kernel has, but for the engines. */
  private sized: string | undefined;

  constructor(
    private readonly plant: Plant,
    private readonly keepsSteps: boolean,
  ) {}

  /** It gives up, and says false, once the unmet kW add up to more than `mostUnmet`. */
  run(sizes: readonly Sized[], mostUnmet = Infinity): boolean {
    const { engine } = this.plant;
    const kernel = this.kernel();
    const others = sizes.map(({ size }, asset) => (asset === engine?.asset ? "" : size)).join();
    if (others !== this.sized) this.resize(kernel, sizes);
    this.sized = others;
    return kernel.run(engine ? sizes[engine.asset].units : 0, Number(this.keepsSteps), mostUnmet) === 1;
  }

  /** Of the run that has just ended, as is the trace. */
  totals(): Totals {
    const kernel = this.kernel();
    const sums = floatsAt(kernel, kernel.totals(), SUMMED.length);
    const totals: Record<string, number> = {};
    for (let channel = 0; channel < SUMMED.length; channel++) totals[SUMMED[channel]] = sums[channel];
    return totals as Totals;
  }

  trace(): Trace {
    const [kernel, steps] = [this.kernel(), this.plant.power.length];
    const all = floatsAt(kernel, kernel.trace(), CHANNELS.length * steps);
    const trace = {};
    for (const [channel, name] of CHANNELS.entries()) {
      let values: Float64Array | undefined;
      // A search reads few of them.
      const get = () => (values ??= new Float64Array(steps).map((_, step) => all[CHANNELS.length * step + channel]));
      Object.defineProperty(trace, name, { get });
    }
    return trace as Trace;
  }

  private kernel(): Rules {
    loaded ??= loadKernel("rules") as Rules;
    if (holder?.deref() !== this) this.load(loaded);
    return loaded;
  }

  private load(kernel: Rules): void {
    const { follow, power, heat, mostBought, mostSold, engine, inverter, ...plant } = this.plant;
    [holder, this.sized] = [new WeakRef(this), undefined];
    kernel.reset();
    const copied = (...arrays: Float64Array[]) => arrays.map((array) => copyIn(kernel, array));
    const [ones, none] = [power.map(() => 1), new Float64Array(1)];
    const burnerOf = (burner?: Burner) =>
      kernel.newBurner(...copied(burner?.efficiency ?? ones, burner?.availability ?? ones));
    const curves = engine
      ? copied(engine.availability, engine.power, engine.fuel, engine.heat)
      : copied(ones, none, none, none);
    kernel.load(
      plant.hours,
      ...[follow !== "heat", follow !== "electricity", plant.carriesAll, plant.battery?.direct ?? false].map(Number),
      ...[inverter?.out ?? 1, inverter?.in ?? 0],
      ...copied(power, heat, mostBought, mostSold),
      ...[kernel.newEngine(engine?.unitSize ?? 0, ...curves), burnerOf(plant.heater), burnerOf(plant.boiler)],
    );
    this.renewables = SIDES.flatMap((name, side) =>
      plant.renewables[name].map(({ asset, yields }) => ({ side, asset, yields: copyIn(kernel, yields) })),
    );
  }

  private resize(kernel: Rules, sizes: readonly Sized[]): void {
    const { heater, boiler, inverter, battery, tank } = this.plant;
    const sizeOf = (part?: { asset: number }) => (part ? sizes[part.asset].size : 0);
    kernel.resize(sizeOf(heater), sizeOf(boiler), sizeOf(inverter));
    for (const { side, asset, yields } of this.renewables) kernel.addRenewable(side, yields, sizes[asset].size);
    for (const [isTank, vessel] of [battery, tank].entries())
      kernel.sizeVessel(isTank, ...limitsOf(vessel, sizeOf(vessel)));
  }
}

/** In the order of the kernel's `sizeVessel`. */
function limitsOf(vessel: Vessel | undefined, size: number): number[] {
  const { min = 0, max = 0, start = 0 } = vessel?.level ?? {};
  const ways = [vessel?.charge, vessel?.discharge];
  return [
    ...[vessel?.kept ?? 1, min * size, max * size, start * size],
    ...ways.map((way) => way?.efficiency ?? 1),
    ...ways.map((way) => (way && size > 0 ? Math.min(way.max, way.rate * size) : 0)),
  ];
}

import type { Sized } from "../model/system/design.js";
import type { Plan } from "../model/system/plan.js";
import type { System } from "../model/system/system.js";
import type { Plant, Side, Totals, Trace } from "./plant.js";
import type { Rule } from "./roles.js";
import { RuleRunner } from "./rule-runner.js";
import { type Wire, wire } from "./wiring.js";

function renewableOutput(plant: Plant, side: Side, sizes: readonly Sized[]): Float64Array {
  const output = new Float64Array(plant.power.length);
  for (const { asset, yields } of plant.renewables[side])
    for (let step = 0; step < output.length; step++) output[step] += sizes[asset].size * yields[step];
  return output;
}

/** One flow, step by step. */
export function flowOf(plant: Plant, { sources, share }: Wire, sizes: readonly Sized[], trace: Trace): Float64Array {
  const flow = new Float64Array(plant.power.length);
  for (const source of sources) {
    const [values, factor] =
      "channel" in source
        ? [trace[source.channel], source.factor ?? 1]
        : "load" in source
          ? [source.load, 1]
          : [source.yields, sizes[source.asset].size];
    for (let step = 0; step < flow.length; step++) flow[step] += factor * values[step];
  }
  if (!share) return flow;
  const { of, side, load } = share;
  const whole = load ? plant[side === "heat" ? "heat" : "power"] : renewableOutput(plant, side, sizes);
  const part = (step: number) => (whole[step] > 0 ? Math.min(1, trace[of][step] / whole[step]) : 0);
  return flow.map((value, step) => (load ? load[step] * part(step) : value * (1 - part(step))));
}

/** Runs a design under a rule. It gives the same kind of plan as the optimiser does. */
export function simulate(
  system: System,
  rule: Rule,
  sizes: readonly Sized[],
): { plan: Plan; plant: Plant; totals: Totals } {
  const { plant, wires, roles } = wire(system, rule);
  const runner = new RuleRunner(plant, true);
  runner.run(sizes);
  const trace = runner.trace();
  const flows = system.flows.map(() => system.timeline.constant(0));
  for (const each of wires) flows[each.flow] = flowOf(plant, each, sizes, trace);

  const vessels = [
    [roles.battery, plant.battery, trace.batteryLevel],
    [roles.tank, plant.tank, trace.tankLevel],
  ] as const;
  const levels = vessels.flatMap(([store, vessel, after]) => {
    if (!store || !vessel) return [];
    const before = after.map((_, step) => (step > 0 ? after[step - 1] : vessel.level.start * sizes[vessel.asset].size));
    return [[store.asset, { before, after }] as const];
  });
  const running = new Map(roles.engine?.committed ? [[roles.engine.asset, trace.running]] : []);
  return { plan: { sizes, flows, levels: new Map(levels), running }, plant, totals: runner.totals() };
}

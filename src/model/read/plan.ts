// Reads a solution's values as sizes, flows and levels.

import type { Step } from "../../days/timeline.js";
import { evaluate, type Sum } from "../../solver/problem/problem.js";
import { type Equations, NO_FLOW, type Sizing } from "../formulate/equations.js";
import type { Sized } from "../system/design.js";
import { ownerKey } from "../system/flows.js";
import type { Plan } from "../system/plan.js";

function readSize(sizing: Sizing, counted: boolean, values: Float64Array): Sized {
  const size = evaluate(sizing.size, values) * Math.sign(evaluate(sizing.built, values));
  const sized = { size, units: size > 0 || counted ? evaluate(sizing.units, values) : 0 };
  const vintages = sizing.vintages?.map(({ bought, serving }) => ({
    bought: readSize(bought, counted, values),
    serving: readSize(serving, counted, values),
  }));
  return { ...sized, ...(vintages && { vintages }), ...(sizing.usable && { usable: evaluate(sizing.usable, values) }) };
}

export function readPlan(equations: Equations, values: Float64Array): Plan {
  const { system, steps } = equations;
  const read = (at: (step: Step) => Sum) => {
    const series = new Float64Array(steps.length);
    for (const step of steps) series[step.index] = evaluate(at(step), values);
    return series;
  };
  const sizes = system.assets.map((asset) => {
    if (asset.unlimited) return { size: Infinity, units: 1 };
    return readSize(equations.sizings[asset.id], asset.counted, values);
  });
  const idle = read(() => []);
  const flows = system.flows.map((flow) => {
    const power = equations.flows.get(flow) ?? NO_FLOW;
    return power === NO_FLOW ? idle : read(power);
  });
  for (const [one, other] of equations.netted) {
    const both = flows[one.id].map((power, step) => Math.min(power, flows[other.id][step]));
    for (const { id } of [one, other]) flows[id] = flows[id].map((power, step) => power - both[step]);
  }
  return {
    sizes,
    flows,
    auxiliary: new Map([...equations.auxiliary].map(([key, power]) => [key, read(power)])),
    outages: equations.events.map(({ equations: own, ...event }) => ({
      ...event,
      system: own.system,
      plan: readPlan(own, values),
    })),
    levels: new Map(
      [...equations.levels].map(([asset, { before, after, dayStarts }]) => [
        asset,
        {
          before: read(before),
          after: read(after),
          dayStarts: dayStarts?.map((days) => days.map((level) => evaluate(level, values))),
        },
      ]),
    ),
    schedule: new Map(
      [...equations.commitments].map(([asset, { switches }]) => [
        ownerKey(asset),
        switches.map(({ column }) => values.subarray(column(steps[0]), column(steps[0]) + steps.length)),
      ]),
    ),
    // A unit of no size is not there, whatever the solver left its switch at.
    running: new Map(
      [...equations.commitments].map(([asset, { running }]) => [
        asset,
        sizes[asset.id].size > 0 ? read(running) : idle,
      ]),
    ),
  };
}

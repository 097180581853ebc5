// Reads a solution's values as sizes, flows and levels.

import type { Step } from "../../days/timeline.js";
import type { Sum } from "../../solver/problem/problem.js";
import { evaluate } from "../../solver/problem/problem.js";
import type { Equations } from "../formulate/equations.js";
import { NO_FLOW } from "../formulate/equations.js";
import { ownerKey } from "../system/flows.js";
import type { Plan } from "../system/plan.js";

export function readPlan(equations: Equations, values: Float64Array): Plan {
  const { system, steps } = equations;
  const read = (at: (step: Step) => Sum) => {
    const series = new Float64Array(steps.length);
    for (const step of steps) series[step.index] = evaluate(at(step), values);
    return series;
  };
  const sizes = system.assets.map((asset) => {
    if (asset.unlimited) return { size: Infinity, units: 1 };
    const size =
      evaluate(equations.size(asset), values) * Math.sign(evaluate(equations.sizings[asset.id].built, values));
    return { size, units: size > 0 || asset.counted ? evaluate(equations.sizings[asset.id].units, values) : 0 };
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

// For each session, Σ Δt × power = its need, or no more where a shortfall has a price; power ≤ what its chargers can draw.

import { clamp, sum } from "../../../basics/numbers.js";
import { constant, type Sum, scaled, type Term } from "../../../solver/problem/problem.js";
import type { Auditor } from "../../audit/auditor.js";
import type { BySteps, Equations } from "../../formulate/equations.js";
import { type Charging, SHORTFALL } from "../../system/components.js";
import { auxiliaryKey, type Flow } from "../../system/flows.js";
import { laneName, staysIn } from "../../system/sessions.js";

export function chargeSessions(
  equations: Equations,
  flow: Flow,
  { lanes, efficiency, mayFallShort }: Charging,
): BySteps {
  const { problem, steps, system } = equations;
  const [taken, lacking] = [0, 1].map(() => steps.map((): Term[] => []));
  for (const [index, lane] of lanes.entries()) {
    const powers = new Map<number, Sum>();
    for (const { arrival, need, steps: own } of staysIn(system.timeline, lane)) {
      const drawn = own.flatMap((step) => {
        const power = equations.variableIn(step, { max: lane.max[step.index] });
        powers.set(step.index, [power]);
        taken[step.index].push(power);
        return scaled([power], step.hours);
      });
      problem[mayFallShort ? "atMost" : "equal"](drawn, constant(need));
      if (mayFallShort)
        lacking[arrival.index].push(...scaled([...constant(need), ...scaled(drawn, -1)], efficiency / arrival.hours));
    }
    equations.auxiliary.set(auxiliaryKey(flow, laneName(index)), (step) => powers.get(step.index) ?? []);
  }
  if (mayFallShort) equations.auxiliary.set(auxiliaryKey(flow, SHORTFALL), (step) => lacking[step.index]);
  return (step) => taken[step.index];
}

export function auditSessions(auditor: Auditor, flow: Flow, { lanes, efficiency, mayFallShort }: Charging): void {
  const { timeline } = auditor.system;
  const [taken, lacking] = [0, 1].map(() => new Float64Array(timeline.steps.length));
  for (const [index, lane] of lanes.entries()) {
    const power = auditor.auxiliary(flow, laneName(index));
    for (const { arrival, need, steps } of staysIn(timeline, lane)) {
      const drawn = sum(steps.map((step) => power[step.index] * step.hours));
      auditor[mayFallShort ? "atMost" : "equal"](flow, "a session's need", drawn, need, arrival);
      lacking[arrival.index] += mayFallShort ? ((need - drawn) * efficiency) / arrival.hours : 0;
      for (const step of steps) {
        auditor.equal(
          flow,
          "its chargers' power",
          power[step.index],
          clamp(power[step.index], 0, lane.max[step.index]),
          step,
        );
        taken[step.index] += power[step.index];
      }
    }
  }
  for (const step of timeline.steps) {
    auditor.equal(flow, "the sum of its sessions", auditor.plan.flows[flow.id][step.index], taken[step.index], step);
    auditor.equal(flow, "its shortfall", auditor.auxiliary(flow, SHORTFALL)[step.index], lacking[step.index], step);
  }
}

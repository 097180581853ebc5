// moved ≤ share × load, and load − moved ≤ taken ≤ load + max.
//
// The backlog is Σ Δt × (load − taken) so far. All that is moved is served in time if the backlog is never more than was
// moved from the steps that can still wait, nor further below 0 than will be moved from those that can come forward.

import { hoursIn } from "../../../basics/duration.js";
import { showNumber, sum } from "../../../basics/numbers.js";
import { positionOf, type Step, stepBefore } from "../../../days/timeline.js";
import { constant, scaled } from "../../../solver/problem/problem.js";
import type { Auditor } from "../../audit/auditor.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { BySteps, Equations } from "../../formulate/equations.js";
import { type Demand, SHIFTED, type Shift } from "../../system/components.js";
import { auxiliaryKey, type Flow, type Owner } from "../../system/flows.js";
import type { DemandSpec } from "./keys.js";

/** The rows grow with the steps that are within reach. */
const MOST_STEPS_APART = 200;

export function describeShift(
  builder: SystemBuilder,
  owner: Owner,
  carrier: string,
  { share, within, price, max }: NonNullable<DemandSpec["shift"]>,
): Shift | undefined {
  const [path, hours] = [["demands", owner.component, "shift"], hoursIn(within)];
  const { typical, periods, steps } = builder.timeline;
  const shortest = typical ? Math.min(...periods[0].steps.map((step) => step.hours)) : steps[0].hours;
  const shift = {
    hours,
    share: builder.values(share, [...path, "share"], { min: 0, max: 1 }),
    max: builder.limit(max, [...path, "max"]),
  };
  if (hours < shortest - 1e-9) {
    builder.note([...path, "within"], `has no effect on steps of ${showNumber(shortest)} h.`, true);
    return undefined;
  }
  if (Math.min(hours / shortest, periods[0].steps.length) > MOST_STEPS_APART)
    throw builder.fault(
      [...path, "within"],
      `reaches over more than ${MOST_STEPS_APART} steps. Shorten it, or lengthen time.step.`,
    );
  if (typical && hours > 12) builder.note([...path, "within"], "moves load only within each typical day.", true);
  if (price !== undefined)
    builder.chargeRunning({
      ...{ owner, metric: "cost", part: "shifting", per: { auxiliary: auxiliaryKey(owner, SHIFTED) } },
      ...builder.price(price, [...path, "price"], { per: carrier, min: 0 }),
    });
  return shift;
}

/** Across the end of a step: the steps whose load can still be put off, and those whose load can be brought forward. */
function withinReach(step: Step, hours: number, wraps: boolean): { past: Step[]; ahead: Step[] } {
  const { steps } = step.period;
  const position = positionOf(step);
  const at = (offset: number): Step | undefined =>
    wraps ? steps.at((position + offset) % steps.length) : steps[position + offset];
  const [past, ahead]: Step[][] = [[], []];
  for (let offset = 0, apart = 0; at(1) && offset < steps.length; offset++) {
    const earlier = at(-offset);
    apart += earlier?.hours ?? Infinity;
    if (!earlier || apart > hours + 1e-9) break;
    past.push(earlier);
  }
  for (let offset = 0, apart = 0; offset < steps.length; offset++) {
    const later = at(offset + 1);
    apart += at(offset)?.hours ?? Infinity;
    if (!later || apart > hours + 1e-9) break;
    ahead.push(later);
  }
  return { past, ahead };
}

export function shiftLoad(equations: Equations, { flow, load }: Demand, shift: Shift, loadIn: BySteps): BySteps {
  const { problem, steps, system } = equations;
  const { typical } = system.timeline;
  const { share, max, hours } = shift;
  const reach = steps.map((step) => withinReach(step, hours, typical));
  const mostOf = (some: readonly Step[] = []) => sum(some.map((own) => share[own.index] * load[own.index] * own.hours));
  const moved = equations.variables(({ index }) => ({ max: share[index] * load[index] }));
  const late = equations.variables(({ index }) => ({ max: mostOf(reach[index].past) }));
  const early = equations.variables(({ index }) => ({ max: mostOf(reach[index].ahead) }));
  const taken = equations.variables((step) => {
    const movable = mostOf(reach[stepBefore(step, typical)?.index ?? -1]?.past) + mostOf(reach[step.index].ahead);
    return { max: load[step.index] + Math.min(max[step.index], movable / step.hours) };
  });
  const backlog = (step?: Step) => (step ? [...late(step), ...scaled(early(step), -1)] : []);
  const energyOf = (some: readonly Step[]) => some.flatMap((own) => scaled(moved(own), own.hours));
  for (const step of steps) {
    const { index } = step;
    problem.atMost(moved(step), scaled(loadIn(step), share[index]));
    problem.atLeast([...taken(step), ...moved(step)], loadIn(step));
    if (max[index] < Infinity) problem.atMost(taken(step), [...loadIn(step), ...constant(max[index])]);
    problem.equal(
      [...backlog(step), ...scaled(taken(step), step.hours)],
      [...backlog(stepBefore(step, typical)), ...scaled(loadIn(step), step.hours)],
    );
    problem.atMost(late(step), energyOf(reach[index].past));
    problem.atMost(early(step), energyOf(reach[index].ahead));
    // Where it gains nothing, load stays where it is.
    problem.addThroughput(moved(step), step.weight * step.hours);
  }
  equations.auxiliary.set(auxiliaryKey(flow, SHIFTED), moved);
  return taken;
}

export function auditShift(auditor: Auditor, flow: Flow, { share, max, hours }: Shift, load: Float64Array): void {
  const { periods, typical } = auditor.system.timeline;
  const [taken, moved] = [auditor.plan.flows[flow.id], auditor.auxiliary(flow, SHIFTED)];
  const energyOf = (some: readonly Step[]) => sum(some.map((own) => moved[own.index] * own.hours));
  for (const { steps } of periods) {
    // A typical day may begin with a backlog, which must then fit every step.
    let [backlog, least, most] = typical ? [0, -Infinity, Infinity] : [0, 0, 0];
    const inKwh = auditor.withNoise(auditor.noise * (1 + hours));
    for (const step of steps) {
      const { index } = step;
      auditor.atMost(flow, "the share that may be shifted", moved[index], share[index] * load[index], step);
      auditor.atMost(flow, "its load", load[index], taken[index] + moved[index], step);
      auditor.atMost(flow, "shift.max", taken[index], load[index] + max[index], step);
      backlog += (load[index] - taken[index]) * step.hours;
      const { past, ahead } = withinReach(step, hours, typical);
      [least, most] = [Math.max(least, -energyOf(ahead) - backlog), Math.min(most, energyOf(past) - backlog)];
      inKwh.atMost(flow, "shift.within", least, most, step);
    }
    inKwh.equal(flow, "serving all that is shifted", backlog, 0);
  }
}

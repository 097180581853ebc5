// The renewable energy that a plan uses, as formulate/renewable-share.ts counts it.

import { sum } from "../../../basics/numbers.js";
import type { Step } from "../../../days/timeline.js";
import type { Store } from "../../system/components.js";
import { type Plan, powerIn } from "../../system/plan.js";
import type { Pool } from "../../system/renewable-pools.js";
import { perKwhDrawnDown } from "../../system/renewable-pools.js";
import type { System } from "../../system/system.js";

export function countedEnergy(system: System, plan: Plan, pools: readonly Pool[]): number {
  const kept = pools.map((pool) => {
    const lostIn = lossOf(plan, pool);
    const drawn = sum(pool.stores.map((store) => drawnDown(system, plan, store)));
    return system.timeline.steps.reduce(
      (kwh, step) => kwh + step.weight * step.hours * (powerIn(plan, pool.green, step) - pool.weight * lostIn(step)),
      -pool.weight * drawn,
    );
  });
  return Math.max(0, sum(kept));
}

function lossOf(plan: Plan, { leaving, others, stores, passages }: Pool): (step: Step) => number {
  const outlets = [...stores, ...passages];
  return (step) => {
    const left = powerIn(plan, leaving, step) - powerIn(plan, others, step);
    let [spare, lost] = [Math.max(0, -left), Math.max(0, left)];
    // What other sources have to spare goes where the most of it is lost.
    for (const { taken, given, share, sureLoss } of outlets.sort((a, b) => b.sureLoss(step) - a.sureLoss(step))) {
      const intake = plan.flows[taken.id][step.index];
      const theirs = Math.min(spare, intake);
      lost += share(step) * intake - powerIn(plan, given, step) - theirs * sureLoss(step);
      spare -= theirs;
    }
    return lost;
  };
}

function drawnDown(system: System, { levels }: Plan, store: Store): number {
  const own = levels.get(store.asset);
  const spans = own ? (own.dayStarts ?? [[own.before[0], own.after[own.after.length - 1]]]) : [];
  return perKwhDrawnDown(store, system) * sum(spans.map((span) => Math.max(0, span[0] - span[span.length - 1])));
}

// The renewable share of a plan.

import { showNumber, sum } from "../../../basics/numbers.js";
import { RENEWABLE_SHARE } from "../../system/charges.js";
import { periodsOf } from "../../system/pathway.js";
import type { CostedPlan, Plan, RenewableShare } from "../../system/plan.js";
import { poolsOf } from "../../system/renewable-pools.js";
import type { System } from "../../system/system.js";
import { demandedIn } from "../../system/weighting.js";
import { countedEnergy } from "./counted.js";
import { tracedEnergy } from "./tracing.js";

/** Both ways of counting say where each kWh could truly have gone, so the greater holds. */
export function renewableShareOf(system: System, plan: Plan): RenewableShare {
  const [pools, demanded] = [poolsOf(system), demandedIn(system.timeline, system.demands, RENEWABLE_SHARE) || 1];
  const limited = countedEnergy(system, plan, pools) / demanded;
  // What is taken may be less than the load that was described.
  const taken = system.demands.some(({ cuts, charging }) => cuts ?? charging?.mayFallShort)
    ? demandedIn(
        system.timeline,
        system.demands.map((own) => ({ ...own, load: plan.flows[own.flow.id] })),
        RENEWABLE_SHARE,
      )
    : demanded;
  return { share: Math.max(limited * demanded, tracedEnergy(system, plan, pools)) / (taken || 1), limited };
}

/** Less than half a point of per cent is not worth a note. */
const NOTABLE = 0.005;

export const notesOnShare = ({ sideTotals }: System, { share, limited }: RenewableShare): string[] =>
  sideTotals.includes(RENEWABLE_SHARE) && share - limited > NOTABLE
    ? [
        `The limit on ${RENEWABLE_SHARE} takes all that is sold or wasted after a store, a converter or a link as renewable, so it counts ${showNumber(limited)} of this plan's ${showNumber(share)}. If it binds, a lower limit may give the share that you need at less cost.`,
      ]
    : [];

/** That of a point, over all its periods. */
export function shareOfPoint(costed: CostedPlan): RenewableShare {
  const each = periodsOf(costed).map(({ system, plan, share, weightOf }) => ({
    ...(share ?? renewableShareOf(system, plan)),
    weight: weightOf(RENEWABLE_SHARE),
  }));
  const meanOf = (kind: keyof RenewableShare) => sum(each.map((own) => own.weight * own[kind]));
  return { share: meanOf("share"), limited: meanOf("limited") };
}

// Checks a plan against the site's own rules.

import { sum } from "../../basics/numbers.js";
import { usedIn } from "../../days/billing.js";
import type { Constraint } from "../system/rules.js";
import type { Auditor } from "./auditor.js";

export function auditConstraint(auditor: Auditor, { name, assets, flows, min, max, periods }: Constraint): void {
  const { plan, noise } = auditor;
  for (const period of periods) {
    const { steps, hours, share } = period;
    const amounts = [
      ...assets.map(([asset, measure, weight]) => weight * share * plan.sizes[asset.id][measure]),
      ...flows.map(([flow, weight]) => weight * usedIn(period, plan.flows[flow.id])),
    ];
    const weights =
      sum(assets.map(([, , weight]) => Math.abs(weight))) +
      sum(hours) * sum(flows.map(([, weight]) => Math.abs(weight)));
    const within = auditor.withNoise(noise * weights);
    within.atMost(name, "its at_most", sum(amounts), max * share, steps[0]);
    within.atMost(name, "its at_least", min * share, sum(amounts), steps[0]);
  }
}

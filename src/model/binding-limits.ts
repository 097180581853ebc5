// What holds a balance's suppliers back, for the message about a demand that cannot be met.

import type { Step } from "../days/timeline.js";
import { COMPONENTS } from "./components/index.js";
import { servesIn } from "./describe/project-years.js";
import { type Flow, ownerKey, showOwner } from "./system/flows.js";
import { partsOf } from "./system/parts.js";
import type { Plan } from "./system/plan.js";
import type { Node } from "./system/rules.js";
import type { System } from "./system/system.js";

/** What keeps each supplier of a node from giving more in a step. */
export function atTheirLimits(system: System, plan: Plan, node: Node, step: Step): string[] {
  const reasons = COMPONENTS.flatMap((component) =>
    partsOf(system, component.section).flatMap((part) => component.limitsIn?.(part, plan, step) ?? []),
  );
  const supplies = (flow: Flow) => node.supply.includes(flow) && flow.component !== "";
  const bought = (flow: Flow) =>
    !flow.model ||
    system.assets.some(
      ({ id, component, model }) => component === flow.component && model === flow.model && plan.sizes[id].size > 0,
    );
  const isPassedOver = (flow: Flow) =>
    system.choices.some(({ assets }) =>
      assets.some((asset) => ownerKey(asset) === ownerKey(flow) && plan.sizes[asset.id].size === 0),
    );
  const named = reasons
    .filter(([flow]) => supplies(flow) && bought(flow) && !isPassedOver(flow))
    .map(
      ([flow, reason]) =>
        `${showOwner({ ...flow, site: "" })} (${servesIn(system, flow.component, step.year) ? reason : 'outside its "years"'})`,
    );
  return [...new Set(named)];
}

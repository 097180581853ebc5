// Finds where a system cannot balance, by letting it fail at a price.

import type { RunningCharge } from "../system/charges.js";
import { SHORTFALL } from "../system/components.js";
import { auxiliaryKey, type Flow } from "../system/flows.js";
import type { Node } from "../system/rules.js";
import type { System } from "../system/system.js";

export const IMBALANCE = "imbalance";

/**
 * The system with an imaginary source and sink at every node, counted by a metric of their own. A shortfall costs
 * least where the demand is, so that it shows there and not in a fuel.
 */
export function withSlack(system: System): { relaxed: System; slacks: { node: Node; flow: Flow }[] } {
  const flows = [...system.flows];
  const running: RunningCharge[] = [];
  const slacks: { node: Node; flow: Flow }[] = [];
  const nodes = system.nodes.map((node) => {
    const demanded = system.demands.some(({ flow }) => node.use.includes(flow));
    const [source, sink] = (["out", "in"] as const).map((direction) => {
      const flow = {
        id: flows.length,
        site: node.site,
        component: "",
        model: "",
        mode: "",
        carrier: node.carrier,
        direction,
      };
      const price = direction === "in" ? 2 : demanded ? 1 : 100;
      // Typical days count alike, however many days they stand for.
      running.push({
        owner: flow,
        metric: IMBALANCE,
        part: "",
        per: { flow },
        rate: Float64Array.from(system.timeline.steps, ({ weight }) => price / weight),
      });
      flows.push(flow);
      slacks.push({ node, flow });
      return flow;
    });
    return { ...node, supply: [...node.supply, source], use: [...node.use, sink] };
  });
  // A session gives way first, so that it can be named.
  const demands = system.demands.map((demand) => {
    const { flow, charging } = demand;
    if (!charging || charging.mayFallShort) return demand;
    const rate = Float64Array.from(system.timeline.steps, ({ weight }) => 0.5 / weight);
    running.push({ owner: flow, metric: IMBALANCE, part: "", per: { auxiliary: auxiliaryKey(flow, SHORTFALL) }, rate });
    return { ...demand, charging: { ...charging, mayFallShort: true } };
  });
  const markets = [
    ...system.markets,
    ...slacks.map(({ flow }) => ({
      [flow.direction === "out" ? "buy" : "sell"]: { flow, max: system.timeline.constant(Infinity) },
    })),
  ];
  return {
    relaxed: {
      ...system,
      flows,
      nodes,
      markets,
      demands,
      metrics: [...system.metrics, IMBALANCE],
      running: [...system.running, ...running],
    },
    slacks,
  };
}

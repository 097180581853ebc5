// The places where supply must equal use: each carrier at each site.

import { groupBy } from "../../basics/memo.js";
import type { Flow } from "../system/flows.js";
import type { Node } from "../system/rules.js";
import type { SystemBuilder } from "./system-builder.js";

/** Comes after all components, since it groups their flows. */
export function describeNodes(builder: SystemBuilder): Node[] {
  const carriers = builder.scenario.value.carriers ?? {};
  const siteOf = (flow: Flow) => (carriers[flow.carrier].shared ? "" : flow.site);
  const groups = groupBy(builder.flows, (flow) => JSON.stringify([flow.carrier, siteOf(flow)]));
  return [...groups.values()].map((flows) => {
    const [{ carrier }, site] = [flows[0], siteOf(flows[0])];
    const dump = carriers[carrier].dump
      ? builder.flow({ site, component: "dump", model: "" }, carrier, "in")
      : undefined;
    const going = (direction: Flow["direction"]) => flows.filter((flow) => flow.direction === direction);
    return { carrier, site, supply: going("out"), use: [...going("in"), ...(dump ? [dump] : [])], dump };
  });
}

import { groupBy } from "../../config/memo.js";
import { type Path, sortedEntries } from "../../config/tree.js";
import { requireName } from "../../scenario/scenario.js";
import type { Equations } from "../equations.js";
import type { Parts } from "../parts.js";
import type { Flow, System } from "../system.js";

/** Some flows that together can be no more than some others: sales from a source, or a store's only supply. */
export interface Route {
  readonly name: string;
  readonly lesser: readonly Flow[];
  readonly greater: readonly Flow[];
}

export function describeRoutes(
  parts: Parts,
  { markets, stores, nodes }: Pick<System, "markets" | "stores" | "nodes">,
): Route[] {
  const { scenario } = parts;
  const spec = scenario.value;
  const nodeOf = (flow: Flow) => nodes.find((node) => node.use.includes(flow) || node.supply.includes(flow));

  const drawingFrom = (path: Path, sources: readonly string[] | undefined, takers: readonly Flow[]): Route[] => {
    if (!sources) return [];
    const givers = parts.flows.filter((flow) => flow.direction === "out" && flow.carrier === takers[0].carrier);
    const known = [...new Set(givers.map((flow) => flow.component))];
    for (const [index, source] of sources.entries())
      requireName(scenario, [...path, index], source, `source of ${takers[0].carrier}`, known);
    return [...groupBy(takers, nodeOf)].map(([node, lesser]) => {
      return {
        name: path.join("."),
        lesser,
        greater: (node?.supply ?? []).filter((flow) => sources.includes(flow.component)),
      };
    });
  };
  const sales = sortedEntries(spec.markets).flatMap(([name, { sell }]) => {
    const flows = markets.flatMap((market) => (market.sell?.flow.component === name ? [market.sell.flow] : []));
    return drawingFrom(["markets", name, "sell", "from"], sell?.from, flows);
  });

  const filling = sortedEntries(spec.stores).flatMap(([name, { carrier, charge }]) => {
    const charging = stores.filter((store) => store.asset.component === name).map((store) => store.charge.flow);
    const feeders = parts.flows.filter(
      (flow) =>
        flow.direction === "out" && flow.carrier === carrier && spec.converters?.[flow.component]?.feeds === name,
    );
    const feeding = [...groupBy(feeders, nodeOf)].map(([node, lesser]): Route => {
      return {
        name: `converters.${lesser[0].component}.feeds`,
        lesser,
        greater: charging.filter((flow) => node?.use.includes(flow)),
      };
    });
    return [...feeding, ...drawingFrom(["stores", name, "charge", "from"], charge?.from, charging)];
  });
  return [...sales, ...filling];
}

export function followRoute(equations: Equations, { lesser, greater }: Route): void {
  // Of flows that are netted afterwards, only the difference need keep the limit.
  const offset = equations.netted.flatMap(([flow, opposite]) => (lesser.includes(flow) ? [opposite] : []));
  for (const step of equations.steps)
    equations.problem.atMost(equations.power(lesser, step), equations.power([...greater, ...offset], step));
}

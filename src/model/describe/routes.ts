// Who may draw on whom: `sell.from`, `charge.from`, `feeds` and gross metering.

import { groupBy } from "../../basics/memo.js";
import { type Path, sortedEntries } from "../../basics/tree.js";
import { requireName } from "../../scenario/scenario.js";
import type { Flow } from "../system/flows.js";
import { isGenerated, ownerKey } from "../system/flows.js";
import type { Route } from "../system/rules.js";
import type { System } from "../system/system.js";
import type { SystemBuilder } from "./system-builder.js";

export function describeRoutes(
  builder: SystemBuilder,
  { markets, stores, nodes }: Pick<System, "markets" | "stores" | "nodes">,
): Route[] {
  const { scenario } = builder;
  const spec = scenario.value;
  const nodeOf = (flow: Flow) => nodes.find((node) => node.use.includes(flow) || node.supply.includes(flow));

  const fedBy = (flow: Flow) => {
    const store = spec.converters?.[flow.component]?.feeds;
    return store !== undefined && spec.stores?.[store].carrier === flow.carrier ? store : undefined;
  };
  const drawingFrom = (path: Path, sources: readonly string[] | undefined, takers: readonly Flow[]): Route[] => {
    if (!sources) return [];
    const givers = builder.flows.filter((flow) => flow.direction === "out" && flow.carrier === takers[0].carrier);
    const known = [...new Set(givers.map((flow) => flow.component))];
    for (const [index, source] of sources.entries())
      requireName(scenario, [...path, index], source, `source of ${takers[0].carrier}`, known);
    // What feeds a store has nothing left for any other taker.
    const gives = (flow: Flow) => sources.includes(flow.component) && (fedBy(flow) ?? path[1]) === path[1];
    return [...groupBy(takers, nodeOf)].map(([node, lesser]) => ({
      name: path.join("."),
      lesser,
      greater: (node?.supply ?? []).filter(gives),
    }));
  };
  /** What an add-on takes from its unit is there for no one else. */
  const takenByAddOns = (sources: readonly Flow[]): Flow[] =>
    builder.flows.filter(
      (flow) =>
        flow.direction === "in" &&
        flow.mode === spec.converters?.[flow.component]?.add_on?.name &&
        sources.some((source) => source.carrier === flow.carrier && ownerKey(source) === ownerKey(flow)),
    );
  const sales = sortedEntries(spec.markets).flatMap(([name, { sell, carrier }]) => {
    const flows = markets.flatMap((market) => (market.sell?.flow.component === name ? [market.sell.flow] : []));
    if (!sell?.gross_metering) return drawingFrom(["markets", name, "sell", "from"], sell?.from, flows);
    const own = builder.flows.filter((flow) => flow.carrier === carrier && isGenerated(spec, flow));
    const path = ["markets", name, "sell", sell.from ? "from" : "gross_metering"];
    return drawingFrom(path, sell.from ?? own.map(({ component }) => component), flows).map((route) => ({
      ...route,
      market: name,
    }));
  });
  const soldWhole = sales.flatMap(({ lesser, greater, ...route }) =>
    route.market ? { ...route, lesser: greater, greater: [...lesser, ...takenByAddOns(greater)] } : [],
  );
  const chargingOf = (name: string) =>
    stores.filter((store) => store.asset.component === name).map((store) => store.charge.flow);
  const filling = sortedEntries(spec.stores).flatMap(([name, { charge }]) =>
    drawingFrom(["stores", name, "charge", "from"], charge?.from, chargingOf(name)),
  );
  const feeding = sortedEntries(spec.stores).flatMap(([name]) => {
    const feeders = builder.flows.filter((flow) => flow.direction === "out" && fedBy(flow) === name);
    return [...groupBy(feeders, nodeOf)].map(([node, lesser]) => {
      const [{ component, site }] = lesser;
      const charging = chargingOf(name).filter((flow) => node?.use.includes(flow));
      if (charging.length === 0)
        builder.note(
          ["converters", component, "feeds"],
          `names a store that is not at ${site}, so it cannot run there.`,
        );

      return { name: `converters.${component}.feeds`, lesser, greater: [...charging, ...takenByAddOns(lesser)] };
    });
  });
  const shared = sharing([...sales, ...filling]).map((route) => ({
    ...route,
    lesser: [...route.lesser, ...takenByAddOns(route.greater)],
  }));
  return [...shared, ...feeding, ...soldWhole];
}

/** Each kWh has one taker only if every group of takers gets no more than their sources give together (Hall, 1935). */
function sharing(routes: readonly Route[]): Route[] {
  const keyOf = (flows: readonly Flow[]) => flows.map(({ id }) => id).join();
  const pools = new Map(routes.map(({ greater }) => [keyOf(greater), greater]));
  for (const pool of pools.values()) {
    for (const { greater } of routes.filter((route) => route.greater.some((flow) => pool.includes(flow)))) {
      const joined = [...new Set([...pool, ...greater])].sort((a, b) => a.id - b.id);
      pools.set(keyOf(joined), joined);
    }
  }
  return [...pools.values()].map((greater) => {
    const takers = routes.filter(
      (route) =>
        route.greater.every((flow) => greater.includes(flow)) && (route.greater.length > 0 || greater.length === 0),
    );
    return { name: takers[0].name, lesser: takers.flatMap(({ lesser }) => lesser), greater };
  });
}

// Where renewable energy can go. It is followed into the carriers that are made from it, so that no way of wasting it
// raises its share.

import { extent, sum } from "../../../basics/numbers.js";
import type { Step } from "../../../days/timeline.js";
import type { Store } from "../../system/components.js";
import type { Flow } from "../../system/flows.js";
import type { System } from "../../system/system.js";

/** What goes in and what comes out of links, or of a round trip through another carrier. */
interface Detour {
  readonly taken: readonly Flow[];
  readonly given: readonly Flow[];
}

/** A carrier at a site that renewable energy can reach. Sites that a link joins are one. */
export interface Pool {
  /** The most renewable kWh that one of its kWh may have taken to make. */
  readonly weight: number;
  /** Whether converters feed it from a pool, so that what counts as renewable in it may not be. */
  readonly isMade: boolean;
  /** What is sold or dumped. */
  readonly leaving: readonly Flow[];
  /** The supplies that cannot be renewable. */
  readonly others: readonly Flow[];
  readonly stores: readonly Store[];
  readonly detours: readonly Detour[];
}

/** A converter's mode, with the least and the most that comes out of a kWh. */
interface Passage {
  readonly input: Flow;
  readonly outputs: readonly Flow[];
  readonly yields: { readonly min: number; readonly max: number };
}

const passagesOf = ({ converters, timeline }: System): Passage[] =>
  converters
    .filter(({ asset }) => asset.most > 0)
    .flatMap(({ modes }) => modes)
    .map(({ input, outputs }) => {
      const totals = timeline.steps.map(({ index }) => sum(outputs.map(({ efficiency }) => efficiency[index])));
      return { input, outputs: outputs.map(({ flow }) => flow), yields: extent(totals.filter((total) => total > 0)) };
    });

function joinedByLinks({ nodes, flows }: System, isLink: (flow: Flow) => boolean): Flow[][] {
  let pools = nodes.map(({ supply, use }) => [...supply, ...use].filter(({ mode }) => mode !== "unmet"));
  for (const { component } of flows.filter(isLink)) {
    const joined = pools.filter((pool) => pool.some((flow) => flow.component === component));
    pools = [...pools.filter((pool) => !joined.includes(pool)), joined.flat()];
  }
  return pools;
}

export function poolsOf(system: System): Pool[] {
  const { nodes, renewables, markets, scenario } = system;
  const isLink = ({ component }: Flow) => scenario.value.links?.[component] !== undefined;
  const [pools, passages] = [joinedByLinks(system, isLink), passagesOf(system)];
  const from = (pool: readonly Flow[]) => passages.filter(({ input }) => pool.includes(input));
  const fedBy = ({ outputs }: Passage) => pools.filter((pool) => outputs.some((flow) => pool.includes(flow)));
  const isRoundTrip = (passage: Passage) => {
    const reached = new Set(fedBy(passage));
    for (const pool of reached) for (const next of from(pool).flatMap(fedBy)) reached.add(next);
    return passage.yields.max <= 1 && [...reached].some((pool) => pool.includes(passage.input));
  };

  // A round trip's losses are counted by themselves, and not in the weights.
  const green = renewables.flatMap(({ asset, flow }) => (asset.most > 0 && asset.max > 0 ? flow : []));
  const weights = new Map(pools.filter((pool) => green.some((flow) => pool.includes(flow))).map((pool) => [pool, 1]));
  for (const _round of pools)
    for (const [pool, weight] of [...weights])
      for (const passage of from(pool))
        for (const next of fedBy(passage))
          weights.set(next, Math.max(weights.get(next) ?? 0, weight / (isRoundTrip(passage) ? 1 : passage.yields.min)));
  const made = [...weights.keys()].flatMap(from).flatMap(({ outputs }) => outputs);

  return [...weights].map(([pool, weight]) => {
    const stores = system.stores.filter(({ charge }) => pool.includes(charge.flow));
    const [supply, use] = ["out", "in"].map((way) => pool.filter(({ direction }) => direction === way));
    const carrying = [...green, ...made, ...stores.map(({ discharge }) => discharge.flow)];
    return {
      weight,
      isMade: made.some((flow) => pool.includes(flow)),
      leaving: use.filter(
        (flow) => nodes.some(({ dump }) => dump === flow) || markets.some(({ sell }) => sell?.flow === flow),
      ),
      others: supply.filter((flow) => !isLink(flow) && !carrying.includes(flow)),
      stores: stores.filter(({ asset }) => asset.most > 0 && asset.max > 0),
      detours: [
        ...(pool.some(isLink) ? [{ taken: use.filter(isLink), given: supply.filter(isLink) }] : []),
        ...from(pool)
          .filter(isRoundTrip)
          .map(({ input, outputs }) => ({ taken: [input], given: outputs })),
      ],
    };
  });
}

/**
 * The share of a kWh charged in a step that a store is sure to lose on its way in and out. None, if it has a start level:
 * its losses are then netted against what it began with.
 */
export function sureLossOf({ charge, discharge, level }: Store): (step: Step) => number {
  const best = extent(discharge.efficiency).max;
  return ({ index }) => (level.start === undefined ? Math.max(0, 1 - charge.efficiency[index] * best) : 0);
}

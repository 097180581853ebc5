// renewable_share = Σ w Δt (renewable − (sold + dumped − other sources)⁺ − losses of stores, links and round trips) / Σ w Δt load
//
// Renewable energy serves the site first, so only what other sources cannot account for is taken to have left it. It is
// followed into the carriers that are made from it, so that no way of wasting it raises the share.

import { extent, sum } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import type { Sum } from "../../solver/problem/problem.js";
import { scaled } from "../../solver/problem/problem.js";
import { switchesOften } from "../components/converter/commitment.js";
import { RENEWABLE_SHARE } from "../system/charges.js";
import type { Flow } from "../system/flows.js";
import type { Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import type { Equations } from "./equations.js";
import { demandedIn } from "./shortfall.js";

/** weight × (taken − given)⁺ is lost: in each step, over the whole span, or with no need of the ⁺. */
interface Loss {
  readonly taken: readonly Flow[];
  readonly given: readonly Flow[];
  readonly weight: number;
  readonly over?: "step" | "span";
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

/** The flows of each carrier at each site. Sites that a link joins are one. */
function poolsOf({ nodes, flows }: System, isLink: (flow: Flow) => boolean): Flow[][] {
  let pools = nodes.map(({ supply, use }) => [...supply, ...use].filter(({ mode }) => mode !== "unmet"));
  for (const { component } of flows.filter(isLink)) {
    const joined = pools.filter((pool) => pool.some((flow) => flow.component === component));
    pools = [...pools.filter((pool) => !joined.includes(pool)), joined.flat()];
  }
  return pools;
}

function lossesOf(system: System): Loss[] {
  const { nodes, renewables, markets, stores, scenario } = system;
  const isLink = ({ component }: Flow) => scenario.value.links?.[component] !== undefined;
  const [pools, passages] = [poolsOf(system, isLink), passagesOf(system)];
  const from = (pool: readonly Flow[]) => passages.filter(({ input }) => pool.includes(input));
  const fedBy = ({ outputs }: Passage) => pools.filter((pool) => outputs.some((flow) => pool.includes(flow)));
  const isRoundTrip = (passage: Passage) => {
    const reached = new Set(fedBy(passage));
    for (const pool of reached) for (const next of from(pool).flatMap(fedBy)) reached.add(next);
    return passage.yields.max <= 1 && [...reached].some((pool) => pool.includes(passage.input));
  };

  // The most renewable kWh that a pool's kWh may have taken to make. A round trip's losses are counted by themselves.
  const green = renewables.flatMap(({ asset, flow }) => (asset.most > 0 && asset.max > 0 ? flow : []));
  const weights = new Map(pools.filter((pool) => green.some((flow) => pool.includes(flow))).map((pool) => [pool, 1]));
  for (const _round of pools)
    for (const [pool, weight] of [...weights])
      for (const passage of from(pool))
        for (const next of fedBy(passage))
          weights.set(next, Math.max(weights.get(next) ?? 0, weight / (isRoundTrip(passage) ? 1 : passage.yields.min)));
  const carried = [...green, ...[...weights.keys()].flatMap(from).flatMap(({ outputs }) => outputs)];

  return [...weights].flatMap(([pool, weight]): Loss[] => {
    const own = stores.filter(({ charge }) => pool.includes(charge.flow));
    const [supply, use] = ["out", "in"].map((way) => pool.filter(({ direction }) => direction === way));
    const leaving = use.filter(
      (flow) => nodes.some(({ dump }) => dump === flow) || markets.some(({ sell }) => sell?.flow === flow),
    );
    const others = supply.filter(
      (flow) => !isLink(flow) && !carried.includes(flow) && !own.some(({ discharge }) => discharge.flow === flow),
    );
    return [
      ...(leaving.length > 0 ? [{ taken: leaving, given: others, weight, over: "step" as const }] : []),
      ...(pool.some(isLink) ? [{ taken: use.filter(isLink), given: supply.filter(isLink), weight }] : []),
      ...own.map(({ charge, discharge, level }) => ({
        ...{ taken: [charge.flow], given: [discharge.flow], weight },
        over: level.start === undefined ? undefined : ("span" as const),
      })),
      ...from(pool)
        .filter(isRoundTrip)
        .map(({ input, outputs }) => ({ taken: [input], given: outputs, weight })),
    ];
  });
}

export function addUpRenewables(equations: Equations): void {
  const { problem, steps, system } = equations;
  const demanded = demandedIn(system.timeline, system.demands) || 1;
  const hours = sum(steps.map((step) => step.weight * step.hours));
  const meanOf = (power: (step: Step) => Sum) =>
    steps.flatMap((step) => scaled(power(step), (step.weight * step.hours) / hours));
  const count = (mean: Sum, weight: number) => equations.addTo(RENEWABLE_SHARE, mean, (weight * hours) / demanded);

  const green = system.renewables.map(({ flow }) => flow);
  count(
    meanOf((step) => equations.power(green, step)),
    1,
  );
  for (const { taken, given, weight, over } of lossesOf(system)) {
    const net = (step: Step) => [...equations.power(taken, step), ...scaled(equations.power(given, step), -1)];
    if (over === "step") {
      const lost = equations.variables();
      for (const step of steps) problem.atMost(net(step), lost(step));
      count(meanOf(lost), -weight);
    } else if (over === "span") {
      const lost: Sum = [[problem.variable(), 1]];
      // Windows of a schedule share out a long row only if it is lazy.
      problem[switchesOften(system) ? "lazilyAtMost" : "atMost"](meanOf(net), lost);
      count(lost, -weight);
    } else count(meanOf(net), -weight);
  }
}

export function renewableShareOf(system: System, { flows }: Plan): number {
  const { timeline, renewables, demands } = system;
  const power = (some: readonly Flow[], index: number) => some.reduce((total, { id }) => total + flows[id][index], 0);
  const energy = (kw: (index: number) => number) =>
    timeline.steps.reduce((total, { index, weight, hours }) => total + weight * hours * kw(index), 0);
  const green = renewables.map(({ flow }) => flow);
  const lost = lossesOf(system).map(({ taken, given, weight, over }) => {
    const least = over === "step" ? 0 : -Infinity;
    return (
      weight *
      Math.max(
        0,
        energy((index) => Math.max(least, power(taken, index) - power(given, index))),
      )
    );
  });
  return Math.max(0, energy((index) => power(green, index)) - sum(lost)) / (demandedIn(timeline, demands) || 1);
}

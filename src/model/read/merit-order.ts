// The flows at a node that can take up more or less yield within one step.

import { extent } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import type { Renewable } from "../system/components.js";
import type { Flow } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import type { Plan } from "../system/plan.js";
import { powerIn } from "../system/plan.js";
import type { Node, Route } from "../system/rules.js";
import type { System } from "../system/system.js";

export interface DispatchableFlow {
  readonly flow: Flow;
  /** 1 if it gives to the node, and −1 if it takes. */
  readonly sign: 1 | -1;
  /** Of each kWh of it, by step. */
  readonly cost: Float64Array;
  /** How far it can fall and rise from these flows. */
  room(flows: readonly Float64Array[], step: Step, year: number): readonly [down: number, up: number];
  /** Other flows that move with each kW of it. */
  readonly followers: readonly (readonly [Flow, Float64Array])[];
}

/** In kW. The modelled year has a `year` of −1. */
export function availableIn(system: System, plan: Plan, source: Renewable, { index }: Step, year: number): number {
  const degradation = year < 0 ? undefined : system.degradations.find(({ flow }) => flow === source.flow);
  const own = source.yields[index] * (degradation?.shareIn(year) ?? 1);
  return own === 0 ? 0 : own * plan.sizes[source.asset.id].size;
}

/** Curtailment, the dump, the markets, and converters that make one thing from what is bought. */
export function dispatchablesAt(system: System, plan: Plan, node: Node): DispatchableFlow[] {
  const { timeline } = system;
  const costOf = (flow: Flow) =>
    system.running
      .filter(({ metric, per }) => metric === "cost" && "flow" in per && per.flow === flow)
      .reduce((all, { rate }) => all.map((cost, step) => cost + rate[step]), timeline.constant(0));
  const dispatchable = (
    flow: Flow,
    most: (flows: readonly Float64Array[], step: Step, year: number) => number,
    followers: DispatchableFlow["followers"] = [],
  ): DispatchableFlow => {
    const [under, over] = (["lesser", "greater"] as const).map((side) =>
      system.routes.filter((route) => route[side].includes(flow)),
    );
    const slackOf = (routes: readonly Route[], flows: readonly Float64Array[], step: Step) =>
      routes.reduce(
        (least, { lesser, greater }) =>
          Math.min(least, powerIn({ flows }, greater, step) - powerIn({ flows }, lesser, step)),
        Infinity,
      );
    return {
      flow,
      followers,
      sign: flow.direction === "out" ? 1 : -1,
      cost: followers.reduce((all, [other, each]) => {
        const own = costOf(other);
        return all.map((cost, step) => cost + own[step] * each[step]);
      }, costOf(flow)),
      room(flows, step, year) {
        const now = flows[flow.id][step.index];
        return [
          Math.min(now, slackOf(over, flows, step)),
          Math.min(most(flows, step, year) - now, slackOf(under, flows, step)),
        ];
      },
    };
  };
  const isHere = ({ flow }: { flow: Flow }) => node.supply.includes(flow) || node.use.includes(flow);
  const noise = 1e-9 * magnitudeOf(system);
  const trades = system.markets.flatMap(({ buy, sell, connection, isGross }) =>
    [
      [buy, sell],
      [sell, buy],
    ].flatMap(([trade, opposite]) => {
      if (!trade || !isHere(trade)) return [];
      const line = connection && !isGross ? plan.sizes[connection.id].size : Infinity;
      return dispatchable(trade.flow, (flows, { index }) =>
        opposite && !isGross && flows[opposite.flow.id][index] > noise ? 0 : Math.min(line, trade.max[index]),
      );
    }),
  );
  const sources = system.renewables
    .filter((source) => source.curtail && isHere(source))
    .map((source) => dispatchable(source.flow, (_, step, year) => availableIn(system, plan, source, step, year)));
  const converters = system.converters.flatMap(({ asset, modes, committed, availability }) => {
    const [{ input, outputs, rated }] = modes;
    const fuels = system.nodes
      .find(({ use }) => use.includes(input))
      ?.supply.filter(({ id }) => extent(plan.flows[id]).max > noise || isBought(system, id));
    const { size } = plan.sizes[asset.id];
    const isPlain = !committed && modes.length === 1 && outputs.length === 1;
    if (!isPlain || !isHere(rated) || size === 0 || fuels?.length !== 1 || !isBought(system, fuels[0].id)) return [];
    const intake = rated.efficiency.map((efficiency) => 1 / efficiency);
    const followers = [input, fuels[0]].map((flow) => [flow, intake] as const);
    return dispatchable(rated.flow, (_, { index }) => availability[index] && availability[index] * size, followers);
  });
  return [...trades, ...converters, ...(node.dump ? [dispatchable(node.dump, () => Infinity)] : []), ...sources];
}

const isBought = ({ markets }: System, id: number) => markets.some(({ buy }) => buy?.flow.id === id);

// The flows at a node that can take up more or less yield within one step.

import type { Step } from "../../days/timeline.js";
import { LEVELLING } from "../system/charges.js";
import type { Renewable } from "../system/components.js";
import { usableSize } from "../system/design.js";
import type { Flow } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import { type Plan, powerIn } from "../system/plan.js";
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
  return own === 0 ? 0 : own * usableSize(plan.sizes[source.asset.id]);
}

/** A change passes through at most so many converters and links. */
const MOST_CONVERSIONS = 2;

type Limits = (flows: readonly Float64Array[], step: Step, year: number) => readonly [least: number, most: number];

/** One flow in and one out, in a fixed ratio. */
interface Conversion {
  readonly input: Flow;
  readonly output: Flow;
  readonly efficiency: Float64Array;
  /** Of its output. */
  readonly limits: Limits;
}

/** Links, and converters with one output, with the units that run as planned. */
function conversionsOf({ converters, links, timeline }: System, plan: Plan, noise: number): Conversion[] {
  const plain = converters.flatMap(({ asset, modes, curve, committed, availability, minLoad }): Conversion[] => {
    const [{ input, outputs, rated }, { size, units }] = [modes[0], plan.sizes[asset.id]];
    if (curve || modes.length > 1 || outputs.length > 1 || size === 0) return [];
    const limits: Limits = (_, { index }) => {
      const running = committed ? ((plan.running.get(asset)?.[index] ?? 0) * size) / units : size;
      return [minLoad && minLoad * running, availability[index] && availability[index] * running];
    };
    return [{ input, output: rated.flow, efficiency: rated.efficiency, limits }];
  });
  const carrying = links.flatMap(({ asset, efficiency, ways }) =>
    (plan.sizes[asset.id].size > 0 ? ways : []).map(({ sent, received }): Conversion => {
      const isBlocked = (flows: readonly Float64Array[], step: number) =>
        ways.some((other) => other.sent !== sent && flows[other.sent.id][step] > noise);
      const limits: Limits = (flows, { index }) => [
        0,
        isBlocked(flows, index) ? 0 : efficiency * plan.sizes[asset.id].size,
      ];
      return { input: sent, output: received, efficiency: timeline.constant(efficiency), limits };
    }),
  );
  return [...plain, ...carrying];
}

export class MeritOrders {
  private readonly noise: number;
  private readonly conversions: readonly Conversion[];

  constructor(
    private readonly system: System,
    private readonly plan: Plan,
  ) {
    this.noise = 1e-9 * magnitudeOf(system);
    this.conversions = conversionsOf(system, plan, this.noise);
  }

  /** The markets, the dump and curtailment, here or beyond a converter or a link. `passed` are the nodes on the way here. */
  at(node: Node, passed: readonly Node[] = []): DispatchableFlow[] {
    const { system, plan, noise } = this;
    const isHere = (flow: Flow) => node.supply.includes(flow) || node.use.includes(flow);
    const trades = system.markets.flatMap(({ buy, sell, connection, isGross }) =>
      [
        [buy, sell],
        [sell, buy],
      ].flatMap(([trade, opposite]) => {
        if (!trade || !isHere(trade.flow)) return [];
        const line = connection && !isGross ? plan.sizes[connection.id].size : Infinity;
        return this.within(trade.flow, (flows, { index }) => [
          0,
          opposite && !isGross && flows[opposite.flow.id][index] > noise ? 0 : Math.min(line, trade.max[index]),
        ]);
      }),
    );
    const sources = system.renewables
      .filter(({ curtail, flow }) => curtail && isHere(flow))
      .map((source) => this.within(source.flow, (_, step, year) => [0, availableIn(system, plan, source, step, year)]));
    const beyond = (passed.length < MOST_CONVERSIONS ? this.conversions : []).flatMap((conversion) => {
      const [near, far] = isHere(conversion.output)
        ? [conversion.output, conversion.input]
        : [conversion.input, conversion.output];
      const other = system.nodes.find(({ supply, use }) => supply.includes(far) || use.includes(far));
      if (!isHere(near) || !other || [node, ...passed].includes(other)) return [];
      return this.at(other, [node, ...passed]).map((next) => this.through(conversion, near, next));
    });
    return [...trades, ...(node.dump ? [this.within(node.dump, () => [0, Infinity])] : []), ...sources, ...beyond];
  }

  private costOf(flow: Flow): Float64Array {
    const { running, timeline } = this.system;
    return running
      .filter(({ metric, part, per }) => metric === "cost" && part !== LEVELLING && "flow" in per && per.flow === flow)
      .reduce((all, { rate }) => all.map((cost, step) => cost + rate[step]), timeline.constant(0));
  }

  private within(flow: Flow, limits: Limits): DispatchableFlow {
    const [under, over] = (["lesser", "greater"] as const).map((side) =>
      this.system.routes.filter((route) => route[side].includes(flow)),
    );
    const slackOf = (routes: readonly Route[], flows: readonly Float64Array[], step: Step) =>
      routes.reduce(
        (least, { lesser, greater }) =>
          Math.min(least, powerIn({ flows }, greater, step) - powerIn({ flows }, lesser, step)),
        Infinity,
      );
    return {
      flow,
      followers: [],
      sign: flow.direction === "out" ? 1 : -1,
      cost: this.costOf(flow),
      room(flows, step, year) {
        const [now, [least, most]] = [flows[flow.id][step.index], limits(flows, step, year)];
        return [Math.min(now - least, slackOf(over, flows, step)), Math.min(most - now, slackOf(under, flows, step))];
      },
    };
  }

  /** One end of a conversion, with `next` taking up the change at its other end. */
  private through(
    { input, output, efficiency, limits }: Conversion,
    near: Flow,
    next: DispatchableFlow,
  ): DispatchableFlow {
    const isOutput = near === output;
    const [far, ratio] = isOutput ? [input, efficiency.map((own) => 1 / own)] : [output, efficiency];
    const way = (isOutput ? 1 : -1) * next.sign;
    const passedOn = ratio.map((own) => way * own);
    const [ofOutput, ofNear, ofFar] = [this.within(output, limits), this.costOf(near), this.costOf(far)];
    return {
      flow: near,
      sign: isOutput ? 1 : -1,
      cost: ofNear.map((cost, step) => cost + ratio[step] * ofFar[step] + passedOn[step] * next.cost[step]),
      followers: [
        [far, ratio],
        [next.flow, passedOn],
        ...next.followers.map(([flow, each]) => [flow, each.map((own, step) => own * passedOn[step])] as const),
      ],
      room(flows, step, year) {
        const [own, beyond, each] = [ofOutput.room(flows, step, year), next.room(flows, step, year), ratio[step.index]];
        const roomTo = (side: number) =>
          Math.min(own[side] / (isOutput ? 1 : each), beyond[way > 0 ? side : 1 - side] / each);
        return [roomTo(0), roomTo(1)];
      },
    };
  }
}

// A plan in each year of a project whose yields degrade.
//
// Stores, the on/off schedule and converters with several outputs stay as in the modelled year. In each step, the rest
// takes up the change in yield in its merit order. That is exact where there is no other choice of how to run.

import { extent } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import { isMovable, type Renewable } from "../system/components.js";
import { type Flow, ownerKey } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import { type Plan, powerIn } from "../system/plan.js";
import type { Node, Route } from "../system/rules.js";
import type { System } from "../system/system.js";
import { availableIn, type DispatchableFlow, MeritOrders } from "./merit-order.js";

export interface YearPlan {
  readonly plan: Plan;
  /** Whether plant that could have run otherwise was held as planned. */
  readonly isEstimate: boolean;
  /** Whether in some step nothing made up for the yield that is lost. */
  readonly isShort: boolean;
}

export const builtAndDegrading = ({ renewables, degradations }: System, plan: Plan): Renewable[] =>
  renewables.filter(
    ({ flow, asset }) => plan.sizes[asset.id].size > 0 && degradations.some((each) => each.flow === flow),
  );

/** Nothing, if nothing that is built degrades. */
export function plansByYear(system: System, plan: Plan): ((year: number) => YearPlan) | undefined {
  const degrading = builtAndDegrading(system, plan);
  if (degrading.length === 0) return undefined;
  const hasStore = system.stores.some(
    ({ discharge }) => extent(plan.flows[discharge.flow.id]).max > 1e-7 * magnitudeOf(system),
  );
  const orders = new MeritOrders(system, plan);
  const nodes = system.nodes.flatMap((node) => {
    const sources = degrading.filter(({ flow }) => node.supply.includes(flow));
    return sources.length > 0 ? new DegradingNode(system, plan, node, orders.at(node), sources, hasStore) : [];
  });
  const moved = new Set(nodes.flatMap((node) => node.moved));
  return (year) => {
    const flows = system.flows.map((flow) => (moved.has(flow) ? plan.flows[flow.id].slice() : plan.flows[flow.id]));
    let isShort = false;
    // A source that is curtailed for another must have this year's yield by then.
    const spares = nodes.map((node) => system.timeline.steps.map((step) => node.degrade(flows, step, year)));
    for (const [at, node] of nodes.entries())
      for (const step of system.timeline.steps)
        isShort = node.takeUp(flows, step, year, spares[at][step.index]) || isShort;
    return {
      // A store would shave each year's peaks anew.
      plan: { ...plan, flows, peaking: hasStore ? plan.flows : undefined },
      isEstimate: nodes.some(({ hasChoice }) => hasChoice),
      isShort,
    };
  };
}

class DegradingNode {
  readonly moved: readonly Flow[];

  private readonly routes: readonly Route[];
  private readonly noise: number;
  /** Whether something that is held here could be what really takes up a change. */
  readonly hasChoice: boolean;
  /**
   * Under a minimum bill, or where a surplus earns nothing, a yield may have been curtailed on a tie. Another year may
   * have a use for it.
   */
  private readonly offersAll: boolean;

  constructor(
    private readonly system: System,
    private readonly plan: Plan,
    node: Node,
    private readonly dispatchables: readonly DispatchableFlow[],
    private readonly sources: readonly Renewable[],
    hasStore: boolean,
  ) {
    this.noise = 1e-7 * magnitudeOf(system);
    const own = sources.map(({ flow }) => flow);
    this.routes = system.routes.filter(({ lesser, greater }) =>
      [...lesser, ...greater].some((flow) => own.includes(flow)),
    );
    this.moved = [
      ...own,
      ...this.dispatchables.flatMap(({ flow, followers }) => [flow, ...followers.map(([each]) => each)]),
    ];
    const isHeld = (flow: Flow) => !this.moved.includes(flow) && extent(plan.flows[flow.id]).max > this.noise;
    const touched = system.nodes.filter(
      (other) => other === node || [...other.supply, ...other.use].some((flow) => this.moved.includes(flow)),
    );
    const engines = system.converters.filter(
      ({ asset, curve, modes }) =>
        plan.sizes[asset.id].size > 0 && (curve || modes.length > 1 || modes[0].outputs.length > 1),
    );
    const flowsHere = touched.flatMap(({ supply }) => supply).concat(node.use);
    this.hasChoice =
      hasStore ||
      system.reserves.length > 0 ||
      system.demands.some((demand) => isMovable(demand) && node.use.includes(demand.flow)) ||
      flowsHere.some((flow) => isHeld(flow) && engines.some(({ asset }) => ownerKey(asset) === ownerKey(flow)));
    const canTie = system.bills.some((bill) =>
      bill.kind === "minimum"
        ? bill.charges.some(({ flow }) => this.moved.includes(flow))
        : bill.kind === "surplus" && this.moved.includes(bill.flow) && extent(bill.less.rate).min >= 0,
    );
    const isFree = dispatchables.every(({ flow, cost }) => !own.includes(flow) || extent(cost).max <= 0);
    const isRuled = system.constraints.some(({ flows }) =>
      flows.some(([flow]) => own.includes(flow) || (node.use.includes(flow) && this.moved.includes(flow))),
    );
    this.offersAll = canTie && isFree && !this.hasChoice && !isRuled;
  }

  /** Gives each source that year's yield, and says how many kW more that makes. */
  degrade(flows: readonly Float64Array[], step: Step, year: number): number {
    const { system, plan, noise } = this;
    const { index } = step;
    let spare = 0;
    for (const source of this.sources) {
      const power = flows[source.flow.id];
      const [level, now] = [availableIn(system, plan, source, step, -1), availableIn(system, plan, source, step, year)];
      const given = power[index] < level - noise && !this.offersAll ? Math.min(power[index], now) : now;
      spare += given - power[index];
      power[index] = given;
    }
    return spare;
  }

  /** Says whether it is left short. */
  takeUp(flows: readonly Float64Array[], step: Step, year: number, change: number): boolean {
    if (change === 0) return false;
    const [{ plan, noise }, { index }] = [this, step];
    let spare = this.keepRoutes(flows, step, change);
    if (this.hasChoice && !this.hasMarginalFlow(step)) {
      // What is held is at the margin, and its worth lies between those of a kWh more and a kWh less.
      const [more, less] = [1, -1].map((way) => this.cheapest(plan.flows, step, -1, way));
      for (const next of [more, less]) if (next) this.move(flows, index, next.dispatchable, spare / 2);
      return !less && spare < -noise;
    }
    for (let round = 0; round <= this.dispatchables.length && Math.abs(spare) > noise / 100; round++) {
      const next = this.cheapest(flows, step, year, Math.sign(spare));
      if (!next) break;
      const amount = Math.sign(spare) * Math.min(Math.abs(spare), next.room);
      this.move(flows, index, next.dispatchable, amount);
      spare -= amount;
    }
    return spare < -noise;
  }

  /** A sale that is tied to a source follows it. Gives the kW that are then still to be taken up. */
  private keepRoutes(flows: readonly Float64Array[], step: Step, spare: number): number {
    let left = spare;
    for (const { lesser, greater, market } of this.routes) {
      const sales = this.dispatchables.filter(
        ({ flow, sign }) => sign < 0 && (market ? greater : lesser).includes(flow),
      );
      for (const sale of sales.sort((a, b) => b.cost[step.index] - a.cost[step.index])) {
        const excess = Math.max(0, powerIn({ flows }, lesser, step) - powerIn({ flows }, greater, step));
        const amount = market ? excess : -Math.min(excess, flows[sale.flow.id][step.index]);
        this.move(flows, step.index, sale, amount);
        left -= amount;
      }
    }
    return left;
  }

  private hasMarginalFlow(step: Step): boolean {
    return this.dispatchables.some(({ room }) => Math.min(...room(this.plan.flows, step, -1)) > this.noise);
  }

  /** The best way to take up a surplus, or with a `way` of −1 to make up a lack. */
  private cheapest(flows: readonly Float64Array[], step: Step, year: number, way: number) {
    let best: { dispatchable: DispatchableFlow; room: number; cost: number } | undefined;
    for (const dispatchable of this.dispatchables) {
      const change = -way * dispatchable.sign;
      const cost = change * dispatchable.cost[step.index];
      if (best && cost >= best.cost) continue;
      const room = dispatchable.room(flows, step, year)[Number(change > 0)];
      if (room > this.noise / 100) best = { dispatchable, room, cost };
    }
    return best;
  }

  /** Takes up so many kW of surplus. */
  private move(
    flows: readonly Float64Array[],
    index: number,
    { flow, sign, followers }: DispatchableFlow,
    kw: number,
  ): void {
    flows[flow.id][index] -= sign * kw;
    for (const [other, each] of followers) flows[other.id][index] -= sign * kw * each[index];
  }
}

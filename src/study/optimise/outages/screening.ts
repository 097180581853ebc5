// Settles most starts without a solve of their own.
//
// In an outage only the stores link the steps. So each step is solved once for each of a few policies for the stores,
// and a start is then walked through on paper. A walk that serves all load is proof that it can be done. One in which
// a store runs out though it got all that it could, and the others were bottomless, is proof that it cannot.

import { remember } from "../../../basics/memo.js";
import { extent, range, sum } from "../../../basics/numbers.js";
import { unitPriceOf } from "../../../model/describe/island.js";
import { unmetIn } from "../../../model/formulate/outages.js";
import type { Demand, Market, Store, Transfer } from "../../../model/system/components.js";
import type { Flow } from "../../../model/system/flows.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { IslandedDesign, Loss, OutageEvent } from "./events.js";
import { solveEvents, toleranceOf } from "./events.js";

/** One policy for running each step, whatever the levels. All are amounts an hour. */
interface StorePolicy {
  /** What each store gains, in the order of `Screening.stores`. */
  readonly gains: readonly Float64Array[];
  /** Of load that has no price. */
  readonly firm: Float64Array;
  readonly unmet: Float64Array;
  /** At the prices of lost load, over the unit price. */
  readonly priced: Float64Array;
}

/** A kWh of load comes before so many in a store. */
const LOAD_FIRST = 1e4;
const STEPS_AT_ONCE = { convex: 500, switched: 12 };

export class Screening {
  private readonly stores: readonly Store[];
  /** The least and the most that each holds, in kWh. */
  private readonly floors: readonly number[];
  private readonly capacities: readonly number[];
  private readonly policies = new Map<string, Promise<StorePolicy>>();

  constructor(private readonly design: IslandedDesign) {
    this.stores = design.island.system.stores.filter(({ asset }) => design.sizes[asset.id].size > 0);
    this.floors = this.stores.map(({ asset, level }) => level.min && level.min * design.sizes[asset.id].size);
    this.capacities = this.stores.map(({ asset, level }) => level.max * design.sizes[asset.id].size);
  }

  /** A store as a market without a level, within all that limits its power. */
  private asMarket(index: number, mayGive: boolean, mayTake: boolean): Market {
    const { island, sizes, magnitude } = this.design;
    const { asset, power, charge, discharge, loss } = this.stores[index];
    const turnover =
      (this.capacities[index] - (loss > 0 ? 0 : this.floors[index])) / island.system.timeline.steps[0].hours;
    const trade = ({ flow, max, rate, efficiency }: Transfer, isOpen: boolean, most: (share: number) => number) => {
      const own = Math.min(rate ? rate * sizes[asset.id].size : Infinity, power ? sizes[power.id].size : Infinity);
      return {
        flow,
        max: max.map((kw, step) => (isOpen ? Math.min(kw, own, most(efficiency[step]), 1e4 * magnitude) : 0)),
      };
    };
    return {
      buy: trade(discharge, mayGive, (share) => turnover * share),
      sell: trade(charge, mayTake, (share) => turnover / share),
    };
  }

  /** Serves all the load that it can, and then has the `prized` stores gain most. Those that are `spared` give nothing. */
  private policy(
    prized: readonly number[],
    filled: readonly number[],
    spared: readonly number[],
    isRelaxed = false,
  ): Promise<StorePolicy> {
    return remember(
      this.policies,
      JSON.stringify([prized, filled, spared, isRelaxed && !this.design.island.isConvex]),
      async () => {
        const { design, stores } = this;
        const { island } = design;
        const unbuilt = island.system.stores.filter((store) => !stores.includes(store));
        const markets = [
          ...island.system.markets,
          ...stores.map((_, index) => this.asMarket(index, !spared.includes(index), filled.includes(index))),
          ...unbuilt.map(({ charge, discharge }) => ({
            buy: { flow: discharge.flow, max: charge.max.map(() => 0) },
            sell: { flow: charge.flow, max: charge.max.map(() => 0) },
          })),
        ];
        const { steps } = island.system.timeline;
        const each = STEPS_AT_ONCE[island.isConvex || isRelaxed ? "convex" : "switched"];
        const events = range(Math.ceil(steps.length / each)).map((part) => ({
          start: part * each,
          hours: steps[0].hours * Math.min(each, steps.length - part * each),
          reserves: new Map(),
        }));
        const loss: Loss = (equations, { start }) => {
          const spent = prized.flatMap((index) => {
            const { charge, discharge } = stores[index];
            return equations.steps.flatMap((step) => [
              ...scaled(equations.power([discharge.flow], step), 1 / discharge.efficiency[start + step.index]),
              ...scaled(equations.power([charge.flow], step), -charge.efficiency[start + step.index]),
            ]);
          });
          return [...unmetIn(equations, (_, { hours }) => LOAD_FIRST / hours), ...spent];
        };
        const own = { ...design, island: { ...island, system: { ...island.system, stores: [], markets } } };
        const parts = await solveEvents(
          own,
          events,
          loss,
          { isRelaxed: isRelaxed && !island.isConvex, gap: 0 },
          (_, { flows }) => flows,
        );
        return this.policyOf((flow, step) => parts[Math.floor(step / each)][flow.id][step % each]);
      },
    );
  }

  private policyOf(powerOf: (flow: Flow, step: number) => number): StorePolicy {
    const { system } = this.design.island;
    const unit = unitPriceOf(system);
    const byStep = (value: (step: number) => number) =>
      Float64Array.from(system.timeline.steps, ({ index }) => value(index));
    const unmet = (weightOf: (demand: Demand, step: number) => number) =>
      byStep((step) =>
        sum(system.demands.map((demand) => (demand.unmet ? powerOf(demand.unmet, step) * weightOf(demand, step) : 0))),
      );
    return {
      gains: this.stores.map(({ charge, discharge }) =>
        byStep(
          (step) =>
            powerOf(charge.flow, step) * charge.efficiency[step] -
            powerOf(discharge.flow, step) / discharge.efficiency[step],
        ),
      ),
      unmet: unmet(() => 1),
      firm: unmet(({ lostLoad }) => Number(!lostLoad)),
      priced: unmet(({ lostLoad }, step) => (lostLoad?.rate[step] ?? 0) / unit),
    };
  }

  /** The policy that draws least on the stores, and those stores that it draws on at all. */
  private async sparing(): Promise<{ least: StorePolicy; used: number[] }> {
    const all = range(this.stores.length);
    const least = await this.policy(all, [], []);
    return { least, used: all.filter((index) => extent(least.gains[index]).min < 0) };
  }

  /** For each event, by a walk that can be carried out: the steps that it serves in full, and all that it loses. */
  async walks(
    events: readonly OutageEvent[],
    countsLosses: boolean,
  ): Promise<{ served: number; firm: number; priced: number }[]> {
    const all = range(this.stores.length);
    const { least, used } = await this.sparing();
    const filled = all.filter((index) => used.includes(index) || this.stores[index].level.below === "failing");
    const [filling, ...others] = await Promise.all([
      filled.length > 0 ? this.policy(all, filled, []) : least,
      ...(used.length > 1 ? used : []).map((index) => this.policy(all, [], [index])),
      ...(countsLosses && used.length > 0 ? [this.policy(all, [], all)] : []),
    ]);
    const pairs = [[filling, least], ...others.map((other) => [least, other])];
    return events.map((event) => this.walk(event, pairs, countsLosses));
  }

  /** In each step it takes as much as the levels allow of the first policy of a pair, and the rest of the second. */
  private walk({ start, hours, reserves }: OutageEvent, pairs: readonly StorePolicy[][], countsLosses: boolean) {
    const { steps } = this.design.island.system.timeline;
    const tolerance = toleranceOf(this.design);
    const levels = this.stores.map(({ asset }) => reserves.get(asset.id) ?? 0);
    const result = { served: 0, firm: 0, priced: 0 };
    let unmet = 0;
    for (let offset = 0; offset * steps[0].hours < hours - 1e-9; offset++) {
      const [step, length] = [
        (start + offset) % steps.length,
        Math.min(steps[0].hours, hours - offset * steps[0].hours),
      ];
      for (const [index, { loss }] of this.stores.entries()) levels[index] *= (1 - loss) ** length;
      let best: { first: StorePolicy; second: StorePolicy; share: number; lost: number } | undefined;
      for (const [first, second] of pairs) {
        const share = this.shareOf(first, second, levels, step, length);
        const lost = share * first.unmet[step] + (1 - share) * second.unmet[step];
        if (lost < (best?.lost ?? Infinity)) best = { first, second, share, lost };
        if (lost === 0) break;
      }
      if (!best) return { ...result, firm: Infinity, priced: Infinity };
      const { first, second, share } = best;
      const mixed = (one: Float64Array, other: Float64Array) =>
        length * (share * one[step] + (1 - share) * other[step]);
      for (const index of levels.keys()) levels[index] += mixed(first.gains[index], second.gains[index]);
      result.firm += mixed(first.firm, second.firm);
      result.priced += mixed(first.priced, second.priced);
      unmet += length * best.lost;
      if (unmet <= tolerance) result.served += 1;
      else if (!countsLosses) return { ...result, firm: Infinity, priced: Infinity };
    }
    return result;
  }

  /** The greatest share of the first policy that keeps every store within its size; NaN, if none does. */
  private shareOf(
    first: StorePolicy,
    second: StorePolicy,
    levels: readonly number[],
    step: number,
    length: number,
  ): number {
    const room = toleranceOf(this.design) / 2;
    let [low, high] = [0, 1];
    for (let index = 0; index < levels.length; index++) {
      const at = levels[index] + length * second.gains[index][step];
      const slope = length * (first.gains[index][step] - second.gains[index][step]);
      const floor =
        this.stores[index].level.below === "idle" ? Math.min(this.floors[index], levels[index]) : this.floors[index];
      const [below, above] = [floor - room - at, this.capacities[index] + room - at];
      if (slope === 0 && (below > 0 || above < 0)) return Number.NaN;
      if (slope === 0) continue;
      low = Math.max(low, (slope > 0 ? below : above) / slope);
      high = Math.min(high, (slope > 0 ? above : below) / slope);
    }
    if (low > high) return Number.NaN;
    return this.design.island.isConvex || high === 1 ? high : low === 0 ? 0 : Number.NaN;
  }

  /** For each event, the most steps that any operation could serve in full. */
  async limits(events: readonly OutageEvent[]): Promise<number[]> {
    const all = range(this.stores.length);
    const { steps } = this.design.island.system.timeline;
    const [length, tolerance] = [steps[0].hours, toleranceOf(this.design)];
    const { used } = await this.sparing();
    const [freest, ...kindest] = await Promise.all([
      this.policy(all, used.length > 0 || !this.design.island.isConvex ? all : [], []),
      ...used.map((index) => this.policy([index], all, [], true)),
    ]);
    return events.map(({ start, hours, reserves }) => {
      const levels = used.map((index) => reserves.get(this.stores[index].asset.id) ?? 0);
      const count = Math.round(hours / length);
      for (let offset = 0; offset < count; offset++) {
        const step = (start + offset) % steps.length;
        if (freest.unmet[step] * length > tolerance) return offset;
        for (const [at, index] of used.entries()) {
          const kept = levels[at] * (1 - this.stores[index].loss) ** length;
          levels[at] = Math.min(this.capacities[index], kept + length * kindest[at].gains[index][step]);
          if (levels[at] < Math.min(kept, this.floors[index]) - 4 * tolerance) return offset;
        }
      }
      return count;
    });
  }
}

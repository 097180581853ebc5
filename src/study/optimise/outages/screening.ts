// Settles most starts without a solve of their own.
//
// In an outage only the stores link the steps. So each step is solved once for each of a few policies for the stores,
// and a start is then walked through on paper. A walk that serves all load is proof that it can be done. One in which
// a store runs out though it got all that it could, and the others were bottomless, is proof that it cannot.

import { remember } from "../../../basics/memo.js";
import { extent, range, sum } from "../../../basics/numbers.js";
import { unitPriceOf } from "../../../model/describe/island.js";
import { unmetIn } from "../../../model/formulate/outages.js";
import { capacityOf, type Demand, type Market, type Store, type Transfer } from "../../../model/system/components.js";
import type { Flow } from "../../../model/system/flows.js";
import { scaled } from "../../../solver/problem/problem.js";
import { type IslandedDesign, type Loss, type OutageEvent, solveEvents, toleranceOf } from "./events.js";
import { type StorePolicy, type Walk, Walker } from "./walker.js";

/** A kWh of load comes before so many in a store. */
const LOAD_FIRST = 1e4;
/** A kWh in another store, beside one in a store that is guarded. */
const OTHERS_WORTH = 0.02;
const STEPS_AT_ONCE = { convex: 500, switched: 12 };

export class Screening {
  private readonly stores: readonly Store[];
  /** The least and the most that each holds, in kWh. */
  private readonly floors: readonly number[];
  private readonly capacities: readonly number[];
  private readonly walker: Walker;
  private readonly policies = new Map<string, Promise<StorePolicy>>();

  constructor(private readonly design: IslandedDesign) {
    this.stores = design.island.system.stores.filter(({ asset }) => design.sizes[asset.id].size > 0);
    this.floors = this.stores.map((store) => store.level.min && store.level.min * capacityOf(store, design.sizes));
    this.capacities = this.stores.map((store) => store.level.max * capacityOf(store, design.sizes));
    this.walker = new Walker(design, this.stores, this.floors, this.capacities);
  }

  /** A store as a market without a level, within all that limits its power. */
  private asMarket(index: number, mayGive: boolean, mayTake: boolean): Market {
    const { island, sizes, magnitude } = this.design;
    const { power, charge, discharge, loss } = this.stores[index];
    const turnover =
      (this.capacities[index] - (loss > 0 ? 0 : this.floors[index])) / island.system.timeline.steps[0].hours;
    const trade = ({ flow, max, rate, efficiency }: Transfer, isOpen: boolean, most: (share: number) => number) => {
      const own = Math.min(
        rate ? rate * capacityOf(this.stores[index], sizes) : Infinity,
        power ? sizes[power.id].size : Infinity,
      );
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

  /** Serves all the load that it can, and then has the `prized` stores gain most. Those that are `spared` give nothing, and one that is `guarded` comes before the rest. */
  private policy(
    prized: readonly number[],
    filled: readonly number[],
    spared: readonly number[],
    { isRelaxed = false, guarded = -1 } = {},
  ): Promise<StorePolicy> {
    return remember(
      this.policies,
      JSON.stringify([prized, filled, spared, guarded, isRelaxed && !this.design.island.isConvex]),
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
            const worth = guarded < 0 || index === guarded ? 1 : OTHERS_WORTH;
            return equations.steps.flatMap((step) => [
              ...scaled(equations.power([discharge.flow], step), worth / discharge.efficiency[start + step.index]),
              ...scaled(equations.power([charge.flow], step), -worth * charge.efficiency[start + step.index]),
            ]);
          });
          return [...unmetIn(equations, (_, { hours }) => LOAD_FIRST / hours), ...spent];
        };
        const own = { ...design, island: { ...island, system: { ...island.system, stores: [], markets } } };
        const parts = await solveEvents(
          own,
          events,
          loss,
          { isRelaxed: isRelaxed && !island.isConvex, gap: 0, anyOptimum: island.isConvex },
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
  async walks(events: readonly OutageEvent[], countsLosses: boolean): Promise<Walk[]> {
    const all = range(this.stores.length);
    const { least, used } = await this.sparing();
    const [filling, ...others] = await Promise.all([
      this.filling(),
      ...(used.length > 1 ? used : []).map((index) => this.policy(all, [], [index])),
      ...(countsLosses && used.length > 0 ? [this.policy(all, [], all)] : []),
    ]);
    const pairs = [[filling, least], ...others.map((other) => [least, other])];
    return events.map((event) => this.walker.walk(event, pairs, countsLosses));
  }

  /** For each event, whether it is served whole by a walk that keeps in one store what the later steps will need. */
  async survivesWithForesight(events: readonly OutageEvent[]): Promise<boolean[]> {
    const all = range(this.stores.length);
    const { least, used } = await this.sparing();
    if (used.length < 2 || !this.design.island.isConvex || events.length === 0) return events.map(() => false);
    const filling = await this.filling();
    const guards = await Promise.all(
      used.map(async (guarded) => {
        const [holding, feeding] = await Promise.all(
          [[], [guarded]].map((filled) => this.policy(all, filled, [], { guarded })),
        );
        return { guarded, least, filling, holding, feeding };
      }),
    );
    return events.map((event) => guards.some((guard) => this.walker.survives(event, guard)));
  }

  /** The policy that draws least on the stores, and fills them from any surplus. */
  private async filling(): Promise<StorePolicy> {
    const all = range(this.stores.length);
    const { least, used } = await this.sparing();
    const filled = all.filter((index) => used.includes(index) || this.stores[index].level.below === "failing");
    return filled.length > 0 ? this.policy(all, filled, []) : least;
  }

  /** For each event, the most steps that any operation could serve in full. */
  async limits(events: readonly OutageEvent[]): Promise<number[]> {
    const all = range(this.stores.length);
    const { steps } = this.design.island.system.timeline;
    const [length, tolerance] = [steps[0].hours, toleranceOf(this.design)];
    const { used } = await this.sparing();
    const [freest, ...kindest] = await Promise.all([
      this.policy(all, used.length > 0 || !this.design.island.isConvex ? all : [], []),
      ...used.map((index) => this.policy([index], all, [], { isRelaxed: true })),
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

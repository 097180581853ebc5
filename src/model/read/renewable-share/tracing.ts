// Follows a plan's renewable energy to the demands, step by step. At each carrier and site it serves the demand first, and
// what is left is shared among the stores, converters and links by what they take. A store gives it back before any other.

import { sum } from "../../../basics/numbers.js";
import type { Period, Step } from "../../../days/timeline.js";
import { capacityOf, type Store } from "../../system/components.js";
import { type Plan, powerIn } from "../../system/plan.js";
import type { Pool } from "../../system/renewable-pools.js";
import type { System } from "../../system/system.js";

/** Energy of renewable origin, and how much of it counts: a heat pump's ambient heat does not. */
class RenewableEnergy {
  amount = 0;
  counts = 0;

  add(amount: number, share: number): void {
    this.amount += amount;
    this.counts += amount * share;
  }

  get share(): number {
    return this.amount > 0 ? this.counts / this.amount : 0;
  }

  /** Leaves at most so much. */
  trim(most: number): void {
    const left = Math.max(0, Math.min(this.amount, most));
    [this.amount, this.counts] = [left, left * this.share];
  }
}

/** Steps in a row: how often they count, as a share of their weights, and how far each store lies above its levels. */
interface Stretch {
  readonly period: Period;
  readonly times: number;
  above(store: Store): number;
}

const NEGLIGIBLE = 1e-9;

export function tracedEnergy(system: System, plan: Plan, pools: readonly Pool[]): number {
  const stores = pools.flatMap((pool) => pool.stores);
  const served = runsOf(system, plan, stores).map((run) => {
    const tracer = new Tracer(plan, pools);
    const wraps = stores.filter(({ level }) => level.start === undefined || level.repeats);
    // A store that wraps round starts with what a first pass leaves in it.
    if (wraps.length > 0) for (const stretch of run) tracer.follow(stretch);
    for (const store of stores) if (!wraps.includes(store)) tracer.held.get(store)?.trim(0);
    return sum(run.map((stretch) => tracer.follow(stretch)));
  });
  return sum(served);
}

/** Each period by itself; or, where a store carries over, the days of each year. */
function runsOf({ timeline }: System, { levels }: Plan, stores: readonly Store[]): Stretch[][] {
  const { periods, calendarDays, dayShares } = timeline;
  if (!stores.some(({ level }) => level.carried))
    return periods.map((period) => [{ period, times: 1, above: () => 0 }]);
  return calendarDays.map((days, year) => {
    const shares = new Map(periods.map((own) => [own, sum(dayShares.filter((_, day) => days[day] === own))]));
    return days.map((period, day) => ({
      period,
      times: dayShares[day] / (shares.get(period) ?? 1),
      above({ asset }) {
        const own = levels.get(asset);
        return own?.dayStarts ? own.dayStarts[year][day] - own.before[period.steps[0].index] : 0;
      },
    }));
  });
}

class Tracer {
  /** In kWh, above each store's least level. */
  readonly held: ReadonlyMap<Store, RenewableEnergy>;
  /** In kW, in the present step: what has reached each pool and not gone on, and how much of each flow is renewable. */
  private readonly arrived: ReadonlyMap<Pool, RenewableEnergy>;
  private readonly marked: Float64Array;
  private readonly poolOf: ReadonlyMap<number, Pool>;

  constructor(
    private readonly plan: Plan,
    private readonly pools: readonly Pool[],
  ) {
    this.held = new Map(pools.flatMap(({ stores }) => stores.map((store) => [store, new RenewableEnergy()])));
    this.arrived = new Map(pools.map((pool) => [pool, new RenewableEnergy()]));
    this.marked = new Float64Array(plan.flows.length);
    this.poolOf = new Map(pools.flatMap((pool) => pool.supply.map(({ id }) => [id, pool])));
  }

  /** The kWh that reach the demands. */
  follow({ period, times, above }: Stretch): number {
    let served = 0;
    const offsets = new Map([...this.held.keys()].map((store) => [store, above(store)]));
    for (const step of period.steps) {
      for (const [store, held] of this.held) {
        const kept = (1 - store.loss) ** step.hours;
        offsets.set(store, (offsets.get(store) ?? 0) * kept);
        held.trim(held.amount * kept);
      }
      served += times * step.weight * step.hours * this.servedIn(step);
      for (const [store, held] of this.held) {
        const { asset, level } = store;
        const least = level.min > 0 ? level.min * capacityOf(store, this.plan.sizes, step.index) : 0;
        held.trim((this.plan.levels.get(asset)?.after[step.index] ?? 0) + (offsets.get(store) ?? 0) - least);
      }
    }
    return served;
  }

  private servedIn(step: Step): number {
    const { plan, pools, arrived, marked } = this;
    marked.fill(0);
    for (const [pool, parcel] of arrived) {
      parcel.trim(0);
      parcel.add(powerIn(plan, pool.green, step), 1);
      for (const store of pool.stores) this.draw(store, parcel, step);
    }
    let served = 0;
    // Each round takes it at least one pool further.
    for (const _round of pools) for (const [pool, parcel] of arrived) served += this.passOn(pool, parcel, step);
    for (const [{ stores }, parcel] of arrived) for (const store of stores) this.putBack(store, parcel, step);
    return served;
  }

  private draw(store: Store, into: RenewableEnergy, { index, hours }: Step): void {
    const [{ flow, efficiency }, held] = [store.discharge, this.held.get(store) as RenewableEnergy];
    const drawn = Math.min(this.plan.flows[flow.id][index], (held.amount * efficiency[index]) / hours);
    into.add(drawn, held.share);
    held.trim(held.amount - (drawn * hours) / efficiency[index]);
    this.marked[flow.id] = drawn;
  }

  /** What would only be sold or dumped need not have been the renewable part. */
  private putBack(store: Store, from: RenewableEnergy, { index, hours }: Step): void {
    const { flow, efficiency } = store.discharge;
    const spare = Math.min(from.amount, this.marked[flow.id]);
    this.held.get(store)?.add((spare * hours) / efficiency[index], from.share);
    from.trim(from.amount - spare);
  }

  /** Gives the kW that count of what the pool's demands take. */
  private passOn({ demanded, unmet, stores, passages }: Pool, parcel: RenewableEnergy, step: Step): number {
    if (parcel.amount <= NEGLIGIBLE) return 0;
    const [{ plan, marked }, { index, hours }, { share }] = [this, step, parcel];
    const roomIn = ({ id }: { id: number }) => Math.max(0, plan.flows[id][index] - marked[id]);
    const wanted = sum(demanded.map(roomIn));
    const used = Math.max(0, Math.min(parcel.amount, wanted - powerIn(plan, unmet, step)));
    if (used > 0) for (const flow of demanded) marked[flow.id] += (used * roomIn(flow)) / wanted;

    const room = sum([...stores, ...passages].map(({ taken }) => roomIn(taken)));
    const sent = Math.min(parcel.amount - used, room);
    parcel.trim(parcel.amount - used - sent);
    const take = (flow: { id: number }) => {
      const amount = sent > 0 ? (sent * roomIn(flow)) / room : 0;
      marked[flow.id] += amount;
      return amount;
    };
    for (const store of stores)
      this.held.get(store)?.add(take(store.taken) * store.charge.efficiency[index] * hours, share);
    for (const { taken, outputs } of passages) {
      const [amount, intake] = [take(taken), plan.flows[taken.id][index]];
      if (amount <= 0) continue;
      const gain = Math.max(1, powerIn(plan, outputs, step) / intake);
      for (const { id } of outputs)
        this.arrived.get(this.poolOf.get(id) as Pool)?.add((amount * plan.flows[id][index]) / intake, share / gain);
    }
    return used * share;
  }
}

// Walks through an outage on paper, mixing in each step two ways to run it that are known already.

import type { Store } from "../../../model/system/components.js";
import type { IslandedDesign, OutageEvent } from "./events.js";
import { toleranceOf } from "./events.js";

/** One policy for running each step, whatever the levels. All are amounts an hour. */
export interface StorePolicy {
  /** What each store gains, in the order of the walker's stores. */
  readonly gains: readonly Float64Array[];
  /** Of load that has no price. */
  readonly firm: Float64Array;
  readonly unmet: Float64Array;
  /** At the prices of lost load, over the unit price. */
  readonly priced: Float64Array;
}

export interface Walk {
  /** The steps that it serves in full. */
  served: number;
  firm: number;
  priced: number;
}

/** Policies by what they leave in one store. `holding` draws on the others in its place, and `feeding` fills it from them. */
export interface Guard {
  readonly guarded: number;
  readonly least: StorePolicy;
  readonly filling: StorePolicy;
  readonly holding: StorePolicy;
  readonly feeding: StorePolicy;
}

export class Walker {
  private readonly tolerance: number;
  private readonly stepHours: number;
  private readonly stepCount: number;

  /** `floors` and `capacities` are the least and the most that each store holds, in kWh. */
  constructor(
    private readonly design: IslandedDesign,
    private readonly stores: readonly Store[],
    private readonly floors: readonly number[],
    private readonly capacities: readonly number[],
  ) {
    const { steps } = design.island.system.timeline;
    [this.tolerance, this.stepHours, this.stepCount] = [toleranceOf(design), steps[0].hours, steps.length];
  }

  /** In each step it takes as much as the levels allow of the first policy of a pair, and the rest of the second. */
  walk({ start, hours, reserves }: OutageEvent, pairs: readonly StorePolicy[][], countsLosses: boolean): Walk {
    const levels = this.stores.map(({ asset }) => reserves.get(asset.id) ?? 0);
    const result = { served: 0, firm: 0, priced: 0 };
    let unmet = 0;
    for (let offset = 0; offset < this.stepsIn(hours); offset++) {
      const [step, length] = [(start + offset) % this.stepCount, this.lengthOf(offset, hours)];
      this.leak(levels, length);
      let best: { first: StorePolicy; second: StorePolicy; share: number; lost: number } | undefined;
      for (const [first, second] of pairs) {
        const share = this.shareOf(first, second, levels, this.floors, step, length);
        const lost = share * first.unmet[step] + (1 - share) * second.unmet[step];
        if (lost < (best?.lost ?? Infinity)) best = { first, second, share, lost };
        if (lost <= this.tolerance / 1000) break;
      }
      if (!best) return { ...result, firm: Infinity, priced: Infinity };
      const { first, second, share } = best;
      this.advance(levels, first, second, share, step, length);
      result.firm += length * (share * first.firm[step] + (1 - share) * second.firm[step]);
      result.priced += length * (share * first.priced[step] + (1 - share) * second.priced[step]);
      unmet += length * best.lost;
      if (unmet <= this.tolerance) result.served += 1;
      else if (!countsLosses) return { ...result, firm: Infinity, priced: Infinity };
    }
    return result;
  }

  /** It spends the guarded store first, down to what later steps need of it, and feeds it only where it must. */
  survives(event: OutageEvent, { guarded, least, filling, holding, feeding }: Guard): boolean {
    const levels = this.stores.map(({ asset }) => event.reserves.get(asset.id) ?? 0);
    const [wanted, needed] = [this.needs(event, guarded, [holding, filling]), this.needs(event, guarded, [feeding])];
    const floors = [...this.floors];
    let unmet = 0;
    for (let offset = 0; offset < wanted.length; offset++) {
      const step = (event.start + offset) % this.stepCount;
      const length = this.lengthOf(offset, event.hours);
      this.leak(levels, length);
      const kind = filling.gains[guarded][step] > holding.gains[guarded][step] ? filling : holding;
      let share = Number.NaN;
      for (let turn = 0; turn < 3 && Number.isNaN(share); turn++) {
        const first = turn === 0 ? filling : turn === 1 ? least : kind;
        const second = turn === 0 ? least : turn === 1 ? holding : feeding;
        // Some of the tolerance is left for the last turn.
        floors[guarded] = turn < 2 ? wanted[offset] + this.tolerance / 4 : needed[offset];
        share = this.shareOf(first, second, levels, floors, step, length);
        if (Number.isNaN(share)) continue;
        this.advance(levels, first, second, share, step, length);
        unmet += length * (share * first.unmet[step] + (1 - share) * second.unmet[step]);
      }
      if (Number.isNaN(share) || unmet > this.tolerance) return false;
    }
    return true;
  }

  /** What a store must hold after each step to last to the end, if it gets the most that any of these policies gives it. */
  private needs({ start, hours }: OutageEvent, store: number, policies: readonly StorePolicy[]): number[] {
    const needs = new Array<number>(this.stepsIn(hours)).fill(this.floors[store]);
    for (let offset = needs.length - 1; offset > 0; offset--) {
      const length = this.lengthOf(offset, hours);
      let gain = -Infinity;
      for (const { gains } of policies) gain = Math.max(gain, gains[store][(start + offset) % this.stepCount]);
      const before = (needs[offset] - length * gain) / this.keptOver(store, length);
      needs[offset - 1] = Math.min(this.capacities[store], Math.max(this.floors[store], before));
    }
    return needs;
  }

  private stepsIn(hours: number): number {
    return Math.ceil(hours / this.stepHours - 1e-9);
  }

  private lengthOf(offset: number, hours: number): number {
    return Math.min(this.stepHours, hours - offset * this.stepHours);
  }

  private keptOver(store: number, length: number): number {
    const { loss } = this.stores[store];
    return loss === 0 ? 1 : (1 - loss) ** length;
  }

  private leak(levels: number[], length: number): void {
    for (let index = 0; index < levels.length; index++) levels[index] *= this.keptOver(index, length);
  }

  private advance(
    levels: number[],
    first: StorePolicy,
    second: StorePolicy,
    share: number,
    step: number,
    length: number,
  ): void {
    for (let index = 0; index < levels.length; index++)
      levels[index] += length * (share * first.gains[index][step] + (1 - share) * second.gains[index][step]);
  }

  /** The greatest share of the first policy that keeps every store within its size; NaN, if none does. */
  private shareOf(
    first: StorePolicy,
    second: StorePolicy,
    levels: readonly number[],
    floors: readonly number[],
    step: number,
    length: number,
  ): number {
    const room = this.tolerance / 2;
    let low = 0;
    let high = 1;
    for (let index = 0; index < levels.length; index++) {
      const at = levels[index] + length * second.gains[index][step];
      const slope = length * (first.gains[index][step] - second.gains[index][step]);
      const floor = this.stores[index].level.below === "idle" ? Math.min(floors[index], levels[index]) : floors[index];
      const below = floor - room - at;
      const above = this.capacities[index] + room - at;
      if (slope === 0 && (below > 0 || above < 0)) return Number.NaN;
      if (slope === 0) continue;
      low = Math.max(low, (slope > 0 ? below : above) / slope);
      high = Math.min(high, (slope > 0 ? above : below) / slope);
    }
    if (low > high) return Number.NaN;
    return this.design.island.isConvex || high === 1 ? high : low === 0 ? 0 : Number.NaN;
  }
}

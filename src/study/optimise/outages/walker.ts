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

/** A step run for a `share` by one policy and for the rest by another. */
interface Mix {
  readonly first: StorePolicy;
  readonly second: StorePolicy;
  readonly share: number;
  readonly unmet: number;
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
  walk(event: OutageEvent, pairs: readonly StorePolicy[][], countsLosses: boolean): Walk {
    return this.follow(event, countsLosses, (levels, step, length) => {
      let best: Mix | undefined;
      for (const [first, second] of pairs) {
        const mix = this.mixOf(first, second, levels, this.floors, step, length);
        if (mix && mix.unmet < (best?.unmet ?? Infinity)) best = mix;
        if (mix && mix.unmet <= this.tolerance / 1000) break;
      }
      return best;
    });
  }

  /** It spends the guarded store first, down to what later steps need of it, and feeds it only where it must. */
  survives(event: OutageEvent, { guarded, least, filling, holding, feeding }: Guard): boolean {
    const [wanted, needed] = [this.needs(event, guarded, [holding, filling]), this.needs(event, guarded, [feeding])];
    const floors = [...this.floors];
    const { served } = this.follow(event, false, (levels, step, length, offset) => {
      // Some of the tolerance is left for the last resort.
      floors[guarded] = wanted[offset] + this.tolerance / 4;
      const ample =
        this.mixOf(filling, least, levels, floors, step, length) ??
        this.mixOf(least, holding, levels, floors, step, length);
      if (ample) return ample;
      floors[guarded] = needed[offset];
      const kinder = filling.gains[guarded][step] > holding.gains[guarded][step] ? filling : holding;
      return this.mixOf(kinder, feeding, levels, floors, step, length);
    });
    return served === wanted.length;
  }

  /** Runs each step as is chosen for it. Its losses are infinite if it stops early. */
  private follow(
    { start, hours, reserves }: OutageEvent,
    countsLosses: boolean,
    choose: (levels: readonly number[], step: number, length: number, offset: number) => Mix | undefined,
  ): Walk {
    const levels = this.stores.map(({ asset }) => reserves.get(asset.id) ?? 0);
    const result = { served: 0, firm: 0, priced: 0 };
    let unmet = 0;
    for (let offset = 0, count = this.stepsIn(hours); offset < count; offset++) {
      const step = (start + offset) % this.stepCount;
      const length = this.lengthOf(offset, hours);
      for (let index = 0; index < levels.length; index++) levels[index] *= this.keptOver(index, length);
      const mix = choose(levels, step, length, offset);
      if (!mix) return { ...result, firm: Infinity, priced: Infinity };
      const { first, second, share } = mix;
      for (let index = 0; index < levels.length; index++)
        levels[index] += length * (share * first.gains[index][step] + (1 - share) * second.gains[index][step]);
      result.firm += length * (share * first.firm[step] + (1 - share) * second.firm[step]);
      result.priced += length * (share * first.priced[step] + (1 - share) * second.priced[step]);
      unmet += length * mix.unmet;
      if (unmet <= this.tolerance) result.served += 1;
      else if (!countsLosses) return { ...result, firm: Infinity, priced: Infinity };
    }
    return result;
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

  /** With the greatest share of the first policy that keeps every store within its size; nothing, if none does. */
  private mixOf(
    first: StorePolicy,
    second: StorePolicy,
    levels: readonly number[],
    floors: readonly number[],
    step: number,
    length: number,
  ): Mix | undefined {
    const room = this.tolerance / 2;
    let low = 0;
    let high = 1;
    for (let index = 0; index < levels.length; index++) {
      const at = levels[index] + length * second.gains[index][step];
      const slope = length * (first.gains[index][step] - second.gains[index][step]);
      const floor = this.stores[index].level.below === "idle" ? Math.min(floors[index], levels[index]) : floors[index];
      const below = floor - room - at;
      const above = this.capacities[index] + room - at;
      if (slope === 0 && (below > 0 || above < 0)) return undefined;
      if (slope === 0) continue;
      low = Math.max(low, (slope > 0 ? below : above) / slope);
      high = Math.min(high, (slope > 0 ? above : below) / slope);
    }
    const mayMix = this.design.island.isConvex || high === 1;
    if (low > high || (!mayMix && low > 0)) return undefined;
    const share = mayMix ? high : 0;
    return { first, second, share, unmet: share * first.unmet[step] + (1 - share) * second.unmet[step] };
  }
}

// The terms on which each part of an asset is held: when it was bought, and which years pay for it.

import { range } from "../../basics/numbers.js";
import { worthOfYears } from "../../finance/present-value.js";
import type { Purchase } from "../../finance/purchases.js";
import { periodStartsOf } from "../../scenario/periods.js";
import type { EquipmentKeys } from "../../scenario/schema/equipment.js";
import type { Asset } from "../system/flows.js";
import { EXISTING, FIRST_PURCHASE, type VintagePart } from "../system/vintages.js";
import { lengthOf, overlapOf, type Span, serviceOf } from "./project-years.js";
import type { SystemBuilder } from "./system-builder.js";

export interface Holding extends Pick<Purchase, "at" | "until" | "age" | "extraYears"> {
  /** Default: all of the asset. */
  readonly part?: VintagePart;
  /** The years that its cost is spread over. */
  readonly span: Span;
  /** Whether this system's cash flow lists it. Of a pathway, one period's does. */
  readonly isListed: boolean;
}

/** Of the equipment itself, or of what comes with it and has a life of its own. */
type Terms = Pick<EquipmentKeys, "life" | "age" | "existing">;

/** Those that the modelled time pays for. */
export function holdingsOf(builder: SystemBuilder, asset: Asset, { life = Infinity, age, existing }: Terms): Holding[] {
  const { period, value } = builder.scenario;
  const end = value.finance?.project_life ?? Infinity;
  const span = overlapOf(serviceOf(builder, asset.component), [0, end]);
  const now: Span = period ? [period.first, period.first + period.count] : [0, end];
  // What comes with plant that is there already was bought with it, and has been renewed when due.
  const ageOfStock = existing ? existing.age : (age ?? (asset.stock?.age && asset.stock.age % life));
  const isOld = (own: number | undefined) => own !== undefined && own < life;
  const hasStock = Boolean(asset.stock?.existing.size) && ageOfStock !== undefined;

  if (!asset.stock?.isStaged) {
    const [at, until] = [span[0], end < Infinity ? span[1] : undefined];
    const held = (own: number | undefined, vintage?: number): Holding => ({
      ...{ at, until, span, isListed: at >= now[0] },
      age: isOld(own) ? own : undefined,
      part: vintage === undefined ? undefined : { vintage, of: "bought" },
    });
    if (lengthOf(overlapOf(span, now)) === 0) return [];
    return asset.stock
      ? [...(hasStock ? [held(ageOfStock, EXISTING)] : []), held(undefined, FIRST_PURCHASE)]
      : [held(age)];
  }

  const starts = periodStartsOf(value);
  return asset.stock.vintages.flatMap(({ serves }, vintage): Holding[] => {
    const isThere = vintage === EXISTING && isOld(ageOfStock);
    const at = vintage === EXISTING ? 0 : starts[vintage - FIRST_PURCHASE];
    if (vintage === EXISTING ? !hasStock || (existing && !isThere) : at < span[0] || at >= span[1]) return [];
    const worn = at + life - (isThere ? Number(ageOfStock) : 0);
    const [lived, extraYears] = [overlapOf([at, worn], [0, end]), overlapOf([worn, end], now)];
    const purchase: Holding = { at, until: at, span: lived, part: { vintage, of: "bought" }, isListed: at === now[0] };
    const beyond: Holding = {
      extraYears,
      at: isThere ? worn : at,
      span: extraYears,
      part: { vintage, of: "serving" },
      isListed: true,
    };
    return [
      ...(!isThere && lengthOf(overlapOf(lived, now)) > 0 ? [purchase] : []),
      ...(serves && lengthOf(extraYears) > 0 ? [beyond] : []),
    ];
  });
}

/** For each modelled year, the amount that it is charged for 1 of a holding's level cost over the whole project. */
export function spreadOf({ scenario, timeline }: SystemBuilder, { span }: Holding): number[] {
  const { discount_rate: rate = 0, project_life: end = Infinity, years } = scenario.value.finance ?? {};
  const { period } = scenario;
  return range(timeline.years).map((year) => {
    if (lengthOf(span) === end || !(period || years === end)) return 1;
    const now: Span = period ? [period.first, period.first + period.count] : [year, year + 1];
    const share = worthOfYears(rate, ...overlapOf(span, now)) / worthOfYears(rate, ...span);
    return (share * worthOfYears(rate, 0, end)) / worthOfYears(rate, ...now);
  });
}

/** For each modelled year, the share of it in which a holding's making is counted. What is there already was made before. */
export function madeShareOf(builder: SystemBuilder, { span, part, age }: Holding, life: number): number[] {
  const { period, value } = builder.scenario;
  const { project_life: end = Infinity, years } = value.finance ?? {};
  const counted = part && age !== undefined ? overlapOf(span, [life - age, end]) : span;
  return range(builder.timeline.years).map((year) => {
    const now: Span = period
      ? [period.first, period.first + period.count]
      : years || end === Infinity
        ? [year, year + 1]
        : [0, end];
    return now[0] >= end ? 1 : lengthOf(overlapOf(counted, now)) / lengthOf(now);
  });
}

// What a report or a figure shows of a point beyond its stage's tables.

import { range, sum } from "../basics/numbers.js";
import { amountOfBasis } from "../model/system/charges.js";
import { periodsOf } from "../model/system/pathway.js";
import type { CostedPlan } from "../model/system/plan.js";
import { discountFactor } from "../model/system/weighting.js";
import type { Point } from "../study/questions/points.js";
import { billRows } from "./bill-table.js";
import { yearlyRows } from "./pathway-tables.js";
import { dispatchRows, planRows, type RowsByTable } from "./point-tables.js";
import type { Cell } from "./table.js";

export interface PointDetails {
  readonly point: number;
  /** Left out where the stage writes them. */
  readonly steps?: Required<Pick<RowsByTable, "dispatch" | "levels">>;
  /** Rows of site, component, model and first price. */
  readonly prices: readonly (readonly Cell[])[];
  /** What moves with the `capex` of the components that it buys, net of the baseline's: the first price, and cost. */
  readonly purchase?: { readonly first: number; readonly yearly: number };
  readonly baseline?: { readonly variant: string } & ReturnType<typeof planRows> & Record<"bills" | "yearly", Cell[][]>;
}

export type DetailsByVariant = Readonly<Record<string, PointDetails | undefined>>;

export function detailsOf({ number, costed, baseline }: Point, writesDispatch: boolean): PointDetails | undefined {
  if (!costed) return undefined;
  const { system, plan } = costed;
  return {
    point: number,
    steps: writesDispatch ? undefined : dispatchRows(periodsOf(costed)[0]),
    prices: system.outlays.map(({ per, first }) => [
      per.asset.site,
      per.asset.component,
      per.asset.model,
      first * amountOfBasis(plan.sizes, per),
    ]),
    purchase: system.pathway ? undefined : baseline?.costed && purchaseOf(costed, baseline.costed),
    baseline: baseline?.costed && {
      variant: baseline.variant ?? "",
      ...planRows(baseline.costed),
      bills: billRows(baseline.costed),
      yearly: yearlyRows(baseline.costed),
    },
  };
}

function purchaseOf(design: CostedPlan, baseline: CostedPlan): PointDetails["purchase"] {
  const paid = ({ system, plan }: CostedPlan) =>
    system.outlays.map((outlay) => ({ ...outlay, amount: amountOfBasis(plan.sizes, outlay.per) }));
  // What has a cap does not move in step with its price.
  if ([design, baseline].some(({ system }) => system.outlays.some(({ per }) => per.piece?.edges.at(-1) === Infinity)))
    return undefined;
  const bought = new Set(paid(design).flatMap(({ component, first, amount }) => (first * amount > 0 ? component : [])));
  const [own, before] = [design, baseline].map((costed) => {
    const { system } = costed;
    const moving = paid(costed).filter(({ component }) => bought.has(component));
    const counted =
      system.timeline.yearShare * sum(range(system.timeline.years).map((year) => discountFactor(system, "cost", year)));
    return {
      first: sum(moving.map(({ first, amount }) => first * amount)),
      yearly: counted * sum(moving.map(({ ofCapex, amount }) => ofCapex * amount)),
    };
  });
  const yearly = own.yearly - before.yearly;
  // A credit and a residual value can pay back all of a price, and leave only rounding.
  return { first: own.first - before.first, yearly: Math.abs(yearly) > 1e-9 * own.first ? yearly : 0 };
}

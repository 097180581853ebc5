// What a report or a figure shows of a point beyond its stage's tables.

import { measureOf } from "../model/accounts/accounts.js";
import type { Point } from "../study/points.js";
import { billRows } from "./bill-table.js";
import type { RowsByTable } from "./point-tables.js";
import { dispatchRows, planRows } from "./point-tables.js";
import type { Cell } from "./table.js";

export interface Portrait {
  readonly point: number;
  /** Left out where the stage writes them. */
  readonly steps?: Required<Pick<RowsByTable, "dispatch" | "levels">>;
  /** Rows of site, component, model and first price. */
  readonly prices: readonly (readonly Cell[])[];
  readonly baseline?: { readonly variant: string } & ReturnType<typeof planRows> & { readonly bills: Cell[][] };
}

export type Portraits = Readonly<Record<string, Portrait | undefined>>;

export function portraitOf({ number, costed, baseline }: Point, writesDispatch: boolean): Portrait | undefined {
  if (!costed) return undefined;
  const { system, plan } = costed;
  return {
    point: number,
    steps: writesDispatch ? undefined : dispatchRows(costed),
    prices: system.outlays.map(({ asset, measure, first }) => [
      asset.site,
      asset.component,
      asset.model,
      first * measureOf(plan.sizes[asset.id], measure),
    ]),
    baseline: baseline?.costed && {
      variant: baseline.variant ?? "",
      ...planRows(baseline.costed),
      bills: billRows(baseline.costed),
    },
  };
}

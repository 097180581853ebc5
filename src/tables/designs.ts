// Reads designs back from a stage's tables.

import { groupBy } from "../basics/memo.js";
import type { Design } from "../model/system/design.js";
import { assetKey } from "../model/system/flows.js";
import type { Plan } from "../model/system/plan.js";
import type { System } from "../model/system/system.js";

import type { Tables } from "./table.js";
import { recordsOf } from "./table.js";

/** The design of each of a variant's solved points, by point, from a stage's tables. */
export function designsIn(tables: Tables, variant: string): Map<number, Design> {
  const own = (name: string) => recordsOf(tables[name]).filter((row) => row.variant === variant);
  const sizes = groupBy(own("sizes"), (row) => row.point);
  const designOf = (point: number): Design =>
    new Map(
      (sizes.get(point) ?? []).map(({ site, component, model, size, units, unit }) => [
        assetKey({ site: String(site), component: String(component), model: String(model), unit: String(unit) }),
        { size: Number(size), units: Number(units ?? Number(size) > 0) },
      ]),
    );
  return new Map(
    [...new Set(own("metrics").map(({ point }) => Number(point)))].map((point) => [point, designOf(point)]),
  );
}

/** A point's sizes and store levels, from a stage's tables on all steps. */
export function planIn(
  tables: Tables,
  variant: string,
  point: number,
  { assets, stores }: System,
): Pick<Plan, "sizes" | "levels"> {
  const design = designsIn(tables, variant).get(point);
  const rows = recordsOf(tables.levels).filter((row) => row.variant === variant && row.point === point);
  const levels = stores.map(({ asset }) => {
    const before = Float64Array.from(
      rows.filter(({ site, component }) => site === asset.site && component === asset.component),
      ({ kwh }) => Number(kwh),
    );
    return [asset, { before, after: before }] as const;
  });
  const sizes = assets.map((asset) =>
    asset.unlimited ? { size: Infinity, units: 1 } : (design?.get(assetKey(asset)) ?? { size: 0, units: 0 }),
  );
  return { sizes, levels: new Map(levels) };
}

// load after measures = load × Π (1 − share × done)

import { isSteady } from "../../../basics/numbers.js";
import { sortedEntries } from "../../../basics/tree.js";
import { constant, type Sum, scaled } from "../../../solver/problem/problem.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { BySteps, Equations } from "../../formulate/equations.js";
import type { Cut, Demand } from "../../system/components.js";
import type { Sized } from "../../system/design.js";
import { isOpen, type Owner } from "../../system/flows.js";

/** Each doubles the terms of the load. */
const MOST_VARYING = 8;

const lessened = (load: Float64Array, share: Float64Array, done = 1) =>
  load.map((kw, step) => kw * (1 - share[step] * done));

/** The measures that are settled are taken off at once. */
export function cutLoad(
  builder: SystemBuilder,
  { component, site }: Owner,
  load: Float64Array,
): Pick<Demand, "load" | "uncut" | "cuts"> {
  const all = sortedEntries(builder.scenario.value.measures).flatMap(([name, { cuts }]): Cut[] => {
    const asset = builder.assets.find((own) => own.component === name && [site, ""].includes(own.site));
    if (!asset || !Object.hasOwn(cuts, component)) return [];
    const share = builder.values(cuts[component], [...asset.path, "cuts", component], { min: 0, max: 1 });
    return [{ asset, share: builder.whileServing(asset.path, share) }];
  });
  if (all.length === 0) return { load };
  const cuts = all.filter(({ asset }) => isOpen(asset));
  const excess = cuts.filter(({ share }) => !isSteady(share))[MOST_VARYING];
  if (excess)
    throw builder.fault(
      [...excess.asset.path, "cuts", component],
      `makes more than ${MOST_VARYING} cuts of ${component} that change over time. Give it one share, or join some measures.`,
    );
  return {
    load: all
      .filter((cut) => !cuts.includes(cut))
      .reduce((rest, { asset, share }) => lessened(rest, share, asset.most), load),
    uncut: load,
    cuts: cuts.length > 0 ? cuts : undefined,
  };
}

export const loadWith = ({ load, cuts = [] }: Demand, sizes: readonly Sized[]): Float64Array =>
  cuts.reduce((rest, { asset, share }) => lessened(rest, share, sizes[asset.id].units), load);

/** It is a sum of shapes, each times a share that follows from which measures are done. */
export function loadAfterCuts({ problem, sizings }: Equations, { load, cuts = [] }: Demand): BySteps {
  const variable = (): Sum => [[problem.variable({ max: 1, count: true }), 1]];
  const named = (terms: Sum) => {
    const own = variable();
    problem.equal(own, terms);
    return own;
  };
  const timesDone = (amount: Sum, done: Sum) => {
    const product = variable();
    problem.atMost(product, amount);
    problem.atMost(product, done);
    problem.atLeast(product, [...amount, ...done, ...constant(-1)]);
    return product;
  };
  let parts = [{ amount: constant(1), shape: load }];
  for (const { asset, share } of cuts.toSorted((a, b) => Number(isSteady(b.share)) - Number(isSteady(a.share))))
    parts = parts.flatMap(({ amount, shape }) => {
      const done = timesDone(amount, sizings[asset.id].units);
      return isSteady(share)
        ? { amount: named([...amount, ...scaled(done, -share[0])]), shape }
        : [
            { amount: named([...amount, ...scaled(done, -1)]), shape },
            { amount: done, shape: lessened(shape, share) },
          ];
    });
  return ({ index }) => parts.flatMap(({ amount, shape }) => scaled(amount, shape[index]));
}

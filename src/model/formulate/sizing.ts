// n × min ≤ size ≤ n × max, with n an integer.

import { remember } from "../../basics/memo.js";
import { sum } from "../../basics/numbers.js";
import { faultAt } from "../../scenario/scenario.js";
import { constant, ONE, type Sum, scaled } from "../../solver/problem/problem.js";
import { amountOfPiece, type ChargeBasis, type Piece } from "../system/charges.js";
import type { Sized } from "../system/design.js";
import { type Asset, hasFixedUnitSize } from "../system/flows.js";
import { LIKELY_MAX_FACTOR } from "../system/magnitude.js";
import { FIRST_PURCHASE, type VintagePart } from "../system/vintages.js";
import type { Equations, Sizing } from "./equations.js";

export const NOTHING: Sizing = { size: [], units: [], built: [] };

export const givenSizing = ({ size, units, usable, vintages }: Sized): Sizing => ({
  size: size < Infinity ? constant(size) : [],
  units: constant(units),
  built: constant(Number(size > 0)),
  usable: usable === undefined ? undefined : constant(usable),
  vintages: vintages?.map(({ bought, serving }) => ({ bought: givenSizing(bought), serving: givenSizing(serving) })),
});

/** The greatest total size. Rules that switch a size off need it to be finite. */
export function largestSize({ system }: Equations, asset: Asset, purpose: string): number {
  if (asset.most === 0) return 0;
  if (asset.max < Infinity) return asset.max * asset.most;
  throw faultAt(
    system.scenario,
    [...asset.path, asset.unit === "m2" ? "area" : "size"],
    `needs a max, ${purpose}. Give one that it will not reach.`,
  );
}

/** units × min ≤ size ≤ units × max, with an integer count of units. */
export function sizeAsset(equations: Equations, asset: Asset, chargedIfBuilt: boolean, settled?: number): Sizing {
  const { problem } = equations;
  const { min, max } = asset;
  const [fewest, most] = [settled ?? asset.fewest, settled ?? asset.most];
  if (asset.unlimited) return { size: [], units: constant(1), built: constant(1) };

  const units: Sum =
    fewest === most
      ? constant(most)
      : [[problem.variable({ min: fewest, max: most, integer: true, likelyMax: LIKELY_MAX_FACTOR }), 1]];
  let size = scaled(units, min);
  if (!hasFixedUnitSize(asset) && most > 0) {
    size = [
      [problem.variable({ min: min * fewest, max: max * most, likelyMax: LIKELY_MAX_FACTOR * equations.magnitude }), 1],
    ];
    if (fewest < most) {
      problem.atLeast(size, scaled(units, min));
      problem.atMost(size, scaled(units, largestSize(equations, asset, "since it may be left out") / asset.most));
    }
  }

  if (max === 0 || most === 0) return { size, units, built: [] };

  if (!chargedIfBuilt || min * fewest > 0) return { size, units, built: constant(1) };
  if (fewest === 0 && most === 1) return { size, units, built: units };
  const built: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
  requireSwitch(equations, { ...asset, fewest, most }, { size, units }, built, "since it has a fixed cost");
  return { size, units, built };
}

/** Nothing of the asset is built unless `on` is 1. */
export function requireSwitch(
  equations: Equations,
  asset: Asset,
  { size, units }: Omit<Sizing, "built">,
  on: Sum,
  purpose: string,
): void {
  const unitsImplySize = asset.fewest === 0 || asset.min > 0;
  if (unitsImplySize && asset.max > 0) equations.problem.atMost(units, scaled(on, asset.most));
  else equations.problem.atMost(size, scaled(on, largestSize(equations, asset, purpose)));
}

/** used ≤ share × usable size, unless the size is unlimited. */
export function withinSize(equations: Equations, asset: Asset, used: Sum, share = 1): void {
  if (!asset.unlimited || share === 0) equations.problem.atMost(used, scaled(equations.usable(asset), share));
}

function sizingOf({ sizings }: Equations, { id }: Asset, part: VintagePart | undefined): Sizing {
  const { vintages } = sizings[id];
  if (!part || (!vintages && part.vintage === FIRST_PURCHASE)) return sizings[id];
  return vintages?.[part.vintage]?.[part.of] ?? NOTHING;
}

export function termsOfBasis(equations: Equations, { asset, measure, part, unless, piece }: ChargeBasis): Sum {
  if (piece) return termsOfPiece(equations, piece);
  if (!unless) return sizingOf(equations, asset, part)[measure];
  return [...anyBuilt(equations, [...unless, asset], part), ...scaled(anyBuilt(equations, unless, part), -1)];
}

/** The pieces add up to their sum, and each is used only once the one before is full. */
function termsOfPiece(equations: Equations, piece: Piece): Sum {
  const [{ problem }, { edges, isConcave }] = [equations, piece];
  const total = piece.of.flatMap(([basis, factor]) => scaled(termsOfBasis(equations, basis), factor));
  if (total.every(([column]) => column === ONE))
    return constant(amountOfPiece(piece, sum(total.map(([, own]) => own))));
  const all = remember(equations.shared.pieces ?? new Map(), JSON.stringify([total, edges, isConcave]), () => {
    const widths = edges.slice(1).map((edge, index) => edge - edges[index]);
    const count = edges.at(-1) === Infinity;
    const pieces = widths.map((max): Sum => [[problem.variable({ max, count }), 1]]);
    if (edges[0] > 0) problem.atLeast([...pieces.flat(), ...constant(edges[0])], total);
    else problem.equal(pieces.flat(), total);
    for (const [before, own] of isConcave ? pieces.slice(1).entries() : []) {
      const reached: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
      problem.atLeast(pieces[before], scaled(reached, widths[before]));
      problem.atMost(own, scaled(reached, widths[before + 1]));
    }
    return pieces;
  });
  return all[piece.index];
}

/** 1 if any of these is built: at least each of them, and at most their sum. */
function anyBuilt(equations: Equations, assets: readonly Asset[], part: VintagePart | undefined): Sum {
  const { problem } = equations;
  const builtOf = (asset: Asset) => sizingOf(equations, asset, part).built;
  const each = assets.map(builtOf).filter((built) => built.length > 0);
  if (each.length <= 1) return each.flat();
  return remember(equations.anyBuilt, JSON.stringify([assets.map(({ id }) => id), part]), () => {
    const any: Sum = [[problem.variable({ max: 1, count: true }), 1]];
    const both = [anyBuilt(equations, assets.slice(0, -1), part), builtOf(assets[assets.length - 1])];
    for (const own of both) problem.atLeast(any, own);
    problem.atMost(any, both.flat());
    return any;
  });
}

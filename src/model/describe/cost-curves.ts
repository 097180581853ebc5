// A cost curve as terms of a price: its first point if any is built, and a price per size on each piece.

import { range } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import { interpolate, type Knots } from "../../series/curve.js";
import type { ChargeBasis } from "../system/charges.js";
import type { Asset } from "../system/flows.js";
import type { PriceTerm } from "./purchase-charges.js";
import type { SystemBuilder } from "./system-builder.js";

interface Curves {
  readonly size?: unknown;
  readonly capex?: { readonly curve?: Knots };
  readonly replacement?: { readonly curve?: Knots };
}

/** The greatest size that has a price. */
export const endOfCurves = ({ capex, replacement }: Curves): number =>
  Math.min(...[capex, replacement].map((own) => own?.curve?.at(-1)?.[0] ?? Infinity));

export function curveTerms(builder: SystemBuilder, asset: Asset, path: Path, spec: Curves): PriceTerm[] {
  const [listed = [], again] = (["capex", "replacement"] as const).map((under) => {
    const points = spec[under]?.curve;
    const wrong =
      points?.findIndex(([size, price], at) => at > 0 && (size <= points[at - 1][0] || price < points[at - 1][1])) ??
      -1;
    if (wrong < 0) return points;
    throw builder.fault(
      [...path, under, "curve", wrong],
      "must have a greater size than the point before, and no lower a price. Each is [size, total price], and not a price per size.",
    );
  });
  const termOf = (
    amountOf: (points: Knots) => number,
    basis: (part?: ChargeBasis["part"]) => ChargeBasis,
  ): PriceTerm[] => {
    const [first, later] = [amountOf(listed), again && amountOf(again)];
    const term = { listed: () => first, again: later === undefined ? undefined : () => later };
    return first === 0 && !later ? [] : [{ ...term, basisOf: (part) => [basis(part), 1] }];
  };
  const { size } = spec;
  if (asset.counted && typeof size === "number")
    return termOf(
      (points) => interpolate(points, size),
      (part) => ({ asset, part, measure: "units" }),
    );

  const sizes = [...listed, ...(again ?? [])].map(([own]) => own).filter((own) => own <= endOfCurves(spec));
  const edges = [...new Set([0, ...sizes])].sort((a, b) => a - b);
  const slopeOf = (points: Knots, index: number) =>
    (interpolate(points, edges[index + 1]) - interpolate(points, edges[index])) / (edges[index + 1] - edges[index]);
  const pieces = range(edges.length - 1);
  const isConcave = [listed, again ?? listed].some((points) =>
    pieces.slice(1).some((index) => slopeOf(points, index) < slopeOf(points, index - 1)),
  );
  return [
    ...termOf(
      ([[, price]]) => price,
      (part) => ({ asset, part, measure: "built" }),
    ),
    ...pieces.flatMap((index) =>
      termOf(
        (points) => slopeOf(points, index),
        (part) => {
          const whole = { asset, part, measure: "size" as const };
          return { ...whole, piece: { of: [[whole, 1]], edges, index, isConcave } };
        },
      ),
    ),
  ];
}

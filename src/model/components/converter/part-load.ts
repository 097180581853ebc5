// Each of the u running units is at a load level, or between two points of its data sheet. Each flow is their sum.

import { sum } from "../../../basics/numbers.js";
import { type Path, sortedEntries } from "../../../basics/tree.js";
import { interpolate } from "../../../series/curve.js";
import { type Sum, scaled } from "../../../solver/problem/problem.js";
import { chargeOwning } from "../../describe/ownership-costs.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { BySteps, Equations } from "../../formulate/equations.js";
import type { Curve, Mode, OperatingPoint } from "../../system/components.js";
import { type Asset, hasFixedUnitSize } from "../../system/flows.js";
import type { Machine } from "./machines.js";

/** Each output's efficiency against load, from the data sheet's points and the full-load `outputs`. */
function efficiencyTables(builder: SystemBuilder, { spec, path }: Machine, { outputs }: Mode): number[][][] {
  const points = sortedEntries(spec.part_load).map(([percent, efficiencies]) => {
    const at = [...path, "part_load", percent];
    const load = /^[\d.]+ ?%$/.test(percent) ? Number.parseFloat(percent) / 100 : Number.NaN;
    if (!(load > 0 && load < 1))
      throw builder.fault(at, 'must be a load below full, in per cent, such as 75%. Full load is given by "outputs".');
    const carriers = outputs.map(({ flow }) => flow.carrier);
    if (Object.keys(efficiencies).sort().join() !== carriers.join())
      throw builder.fault(at, `must give an efficiency for each output, and no more: ${carriers.join(", ")}.`);
    return { load, efficiencies };
  });
  points.sort((a, b) => a.load - b.load);
  return outputs.map(({ flow, efficiency }) => [
    ...points.map(({ load, efficiencies }) => [load, efficiencies[flow.carrier]]),
    [1, efficiency[0]],
  ]);
}

/** How a unit of the greatest size runs: at load levels, or along its data sheet's points. Efficiencies are interpolated. */
export function describeCurve(builder: SystemBuilder, machine: Machine, asset: Asset, mode: Mode): Curve {
  const { spec, path } = machine;
  const tables = efficiencyTables(builder, machine, mode);
  const known = tables[0].map(([load]) => load);
  const covered = spec.part_load ? known[0] : 0;
  const lowest = spec.min_load ?? covered;
  const refuseBelow = (at: Path, load: number, least: number) => {
    if (load < least)
      throw builder.fault(
        at,
        `goes down to ${load}, but the unit is only described from ${least} up. Raise it, or extend "part_load".`,
      );
  };
  refuseBelow([...path, "min_load"], lowest, covered);
  for (const level of spec.load_levels ?? []) refuseBelow([...path, "load_levels"], level, lowest);

  const pointAt = (load: number): OperatingPoint => {
    const input = (load * asset.max) / interpolate(tables[mode.outputs.indexOf(mode.rated)], load);
    return [input, ...tables.map((table) => input * interpolate(table, load))];
  };
  const corners = [lowest, ...known.filter((load) => load > lowest)];
  const spans =
    spec.load_levels?.map((level) => [level, level]) ??
    (corners.length > 1 ? corners.slice(1).map((load, index) => [corners[index], load]) : [[1, 1]]);
  const plain = {
    flows: [mode.input, ...mode.outputs.map(({ flow }) => flow)],
    segments: spans.map(([from, to]) => ({ from: pointAt(from), to: pointAt(to) })),
    lowest: Math.min(...spans.flat()),
  };
  return machine.addOn ? withAddOn(builder, machine, asset, plain, pointAt(1)) : plain;
}

/** The add-on takes all of one output or, bypassed, none of it. Its flows have its name as their mode. */
function withAddOn(
  builder: SystemBuilder,
  { addOn, path, spec }: Machine,
  asset: Asset,
  curve: Curve,
  fullLoad: OperatingPoint,
): Curve {
  if (!addOn) return curve;
  const at = [...path.slice(0, 2), "add_on"];
  const taken = curve.flows.findIndex(({ carrier, direction }) => direction === "out" && carrier === addOn.input);
  if (taken < 0) throw builder.fault([...at, "input"], "must be one of the converter's outputs.");
  const outputs = sortedEntries(addOn.outputs);
  const flows = [
    builder.flow(asset, addOn.input, "in", addOn.name),
    ...outputs.map(([carrier]) =>
      builder.flow(asset, builder.carrier(carrier, [...at, "outputs", carrier]), "out", addOn.name),
    ),
  ];
  const extended = (point: OperatingPoint, share: number) => [
    ...point,
    ...[1, ...outputs.map(([, efficiency]) => efficiency)].map((factor) => factor * share * point[taken]),
  ];

  const size =
    fullLoad[taken] * sum(outputs.map(([carrier, efficiency]) => (carrier === addOn.input ? 0 : efficiency)));
  const { life, tax_credit, depreciation } = spec;
  const own = { life, tax_credit, depreciation, capex: addOn.capex, upkeep: addOn.upkeep };
  chargeOwning(builder, asset, { path: at, spec: own, kwAUnit: size });
  const segments = [0, 1].flatMap((share) =>
    curve.segments.map(({ from, to }) => ({ from: extended(from, share), to: extended(to, share) })),
  );
  return { ...curve, flows: [...curve.flows, ...flows], segments };
}

/** Each running unit is on one segment, some way along it. Every flow is the sum over the units. */
export function followCurve(
  equations: Equations,
  asset: Asset,
  { flows, segments }: Curve,
  { running, size }: { running: BySteps; size: BySteps },
): void {
  const { problem, steps } = equations;
  const partOf = (whole: BySteps): BySteps => {
    const part = equations.variables({ max: asset.most, count: true });
    for (const step of steps) problem.atMost(part(step), whole(step));
    return part;
  };
  const placed = segments.map(({ from, to }) => {
    const units = equations.variables({ max: asset.most, integer: true });
    equations.commitments.get(asset)?.switches.push(units);
    // A single unit whose size is chosen counts as that share of the greatest.
    const share = hasFixedUnitSize(asset) ? units : partOf(units);
    return { from, to, units, share, along: from[0] === to[0] ? undefined : partOf(share) };
  });
  for (const step of steps) {
    problem.equal(
      placed.flatMap(({ units }) => units(step)),
      running(step),
    );
    if (!hasFixedUnitSize(asset))
      problem.equal(
        placed.flatMap(({ share }) => scaled(share(step), asset.max)),
        size(step),
      );
  }
  flows.forEach((flow, k) => {
    equations.flows.set(
      flow,
      (step): Sum =>
        placed.flatMap(({ from, to, share, along }) => [
          ...scaled(share(step), from[k]),
          ...scaled(along?.(step) ?? [], to[k] - from[k]),
        ]),
    );
  });
}

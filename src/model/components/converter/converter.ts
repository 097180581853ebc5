import { hoursIn } from "../../../basics/duration.js";
import { showNumber } from "../../../basics/numbers.js";
import type { Step } from "../../../days/timeline.js";
import { requireName } from "../../../scenario/scenario.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { Equations, Variables } from "../../rules/equations.js";
import { hasFixedUnitSize, withinSize } from "../../rules/sizing.js";
import { describeEquipment } from "../../system/equipment.js";
import type { Asset, Owner } from "../../system/system.js";
import type { Parts } from "../../system/system-builder.js";
import { commit } from "./commitment.js";
import type { ConverterSpec } from "./keys.js";
import { type Machine, machinesOf } from "./machines.js";
import { carriersOf, describeModes, type Mode } from "./modes.js";
import { type Curve, describeCurve, followCurve, isSteady } from "./part-load.js";
import { limitRamps } from "./ramp.js";
import { limitRunningHours } from "./running-hours.js";

export interface Converter {
  readonly asset: Asset;
  readonly modes: readonly Mode[];
  readonly oneModeAtATime: boolean;
  /** Where its flows are not simply proportional. */
  readonly curve?: Curve;
  /** The share of its size that can be used, by step. */
  readonly availability: Float64Array;
  /** Whether it has on/off rules, so that running units are counted. */
  readonly committed: boolean;
  readonly minLoad: number;
  readonly minUp: number;
  readonly minDown: number;
  readonly wasRunning: boolean;
  readonly maxRamp: number;
  readonly maxRunningHours: number;
}

export function describeConverter(parts: Parts, name: string, spec: ConverterSpec): Converter[] {
  const path = ["converters", name];
  const machines = machinesOf(name, spec);
  if (machines.length === 0) throw parts.fault([...path, "models"], "is empty. List a model, or remove the converter.");
  if (spec.add_on && !spec.models)
    throw parts.fault(
      [...path, "add_on"],
      'is bought with a model. List the converter under "models", even if there is only one.',
    );
  const owners = parts.owners(path, spec.sites, machines.flatMap(carriersOf));
  const converters = owners.flatMap((owner) =>
    machines.map((machine) => describeMachine(parts, { ...owner, model: machine.model }, machine)),
  );
  if (spec.feeds === undefined) return converters;

  const stores = parts.scenario.value.stores ?? {};
  requireName(parts.scenario, [...path, "feeds"], spec.feeds, "store", Object.keys(stores));
  const { carrier } = stores[spec.feeds];
  const gives = converters.some(({ modes }) =>
    modes.some(({ outputs }) => outputs.some(({ flow }) => flow.carrier === carrier)),
  );
  if (!gives)
    throw parts.fault([...path, "feeds"], `names a store of ${carrier}, which is not among its outputs. Name another.`);
  return converters;
}

function describeMachine(parts: Parts, owner: Owner, machine: Machine): Converter {
  const { spec, path } = machine;
  if (spec.size === undefined)
    throw parts.fault(path, 'needs the key "size": a number in kW, {min, max} or unlimited.');
  const modes = describeModes(parts, owner, machine);
  const [inputs, outputs] = [modes.map(({ input }) => input), modes.map(({ rated }) => rated.flow)];
  const asset = describeEquipment(parts, { owner, path, spec, size: spec.size, unit: "kW", inputs, outputs });

  const perStart = spec.opex?.per_start;
  const curve = curveIfAny(parts, machine, asset, modes);
  const sharesHours = spec.max_running_hours !== undefined && asset.most > 1 && hasFixedUnitSize(asset);
  const committed = Boolean(curve || spec.min_load || spec.min_up || spec.min_down || perStart || sharesHours);
  remarkOnTimes(parts, machine);
  if (asset.unlimited && (committed || spec.max_ramp || spec.availability !== undefined)) {
    throw parts.fault(
      [...path, "size"],
      "cannot be unlimited with rules that are shares of it. Give a number or a max.",
    );
  }
  if (committed && asset.most > 1 && !hasFixedUnitSize(asset)) {
    throw parts.fault(
      [...path, "size"],
      "must be one number, because on/off rules apply to each of several units. Or allow a single unit.",
    );
  }
  if (perStart)
    parts.chargeRunning({
      owner,
      metric: "cost",
      part: "starts",
      per: { startOf: asset },
      rate: parts.values(perStart, path),
    });
  return {
    asset,
    modes,
    oneModeAtATime: spec.modes_run === "one_at_a_time",
    availability: parts.values(spec.availability ?? 1, [...path, "availability"], { min: 0, max: 1 }),
    committed,
    curve,
    minLoad: curve?.lowest ?? spec.min_load ?? 0,
    minUp: hoursIn(spec.min_up),
    minDown: hoursIn(spec.min_down),
    wasRunning: spec.before === "running",
    maxRamp: spec.max_ramp ?? Infinity,
    maxRunningHours: spec.max_running_hours ?? Infinity,
  };
}

/** Names the rules of time that these steps are too long, or too few in a row, to show. */
function remarkOnTimes(parts: Parts, { spec, path }: Machine): void {
  const { steps, periods, typical } = parts.timeline;
  const shortest = typical ? Math.min(...periods[0].steps.map(({ hours }) => hours)) : steps[0].hours;
  const remark = (key: string, text: string, ofSteps = true) => parts.remark([...path, key], text, ofSteps);
  for (const key of ["min_up", "min_down"] as const) {
    if (spec[key] && hoursIn(spec[key]) <= shortest)
      remark(key, `has no effect on steps of ${showNumber(shortest)} h.`);
    else if (typical && hoursIn(spec[key]) > 24)
      remark(key, "counts as a day at most on typical days, which wrap around.");
  }
  if ((spec.max_ramp ?? 0) * shortest >= 1) remark("max_ramp", `has no effect on steps of ${showNumber(shortest)} h.`);
  if (spec.before && !(spec.min_up || spec.min_down || spec.opex?.per_start))
    remark("before", 'has no effect without "min_up", "min_down" or a cost "per_start".', false);
  else if (spec.before && typical) remark("before", "has no effect on typical days, which wrap around.");
}

function curveIfAny(parts: Parts, machine: Machine, asset: Asset, modes: readonly Mode[]): Curve | undefined {
  const { spec, path, addOn } = machine;
  const needs = spec.part_load ? "part_load" : spec.load_levels ? "load_levels" : addOn && "add_on";
  if (!needs) return undefined;
  if (!hasFixedUnitSize(asset))
    throw parts.fault(
      [...path, "size"],
      `must be one number beside "${needs}". To choose a size, list models or units.`,
    );
  if (modes.length > 1 || !modes[0].outputs.every(({ efficiency }) => isSteady(efficiency))) {
    throw parts.fault(path, `needs a single mode with constant "outputs" beside "${needs}".`);
  }
  if (addOn && asset.fewest > 0 && !parts.design)
    throw parts.fault([...path, "units"], 'must allow none beside "add_on", since each model is offered twice.');
  return describeCurve(parts, machine, asset, modes[0]);
}

export function converterEquations(equations: Equations, converter: Converter): void {
  const { problem, steps } = equations;
  const { asset, availability, minLoad } = converter;
  const committed = converter.committed ? commit(equations, converter) : undefined;
  const runningSize = committed?.size ?? (() => equations.size(asset));
  if (converter.curve && committed) followCurve(equations, asset, converter.curve, committed.running);
  const load = converter.curve ? undefined : proportionalOutput(equations, converter);
  const output = load ?? ((step: Step) => equations.power([converter.modes[0].rated.flow], step));

  // What runs gives between its minimum load and its available size.
  for (const step of steps) {
    if (converter.committed) problem.atMost(output(step), scaled(runningSize(step), availability[step.index]));
    else withinSize(equations, asset, output(step), availability[step.index]);
    if (minLoad > 0) problem.atLeast(output(step), scaled(runningSize(step), minLoad));
  }

  if (converter.maxRamp < Infinity) limitRamps(equations, converter, output, runningSize);
  if (converter.maxRunningHours < Infinity) limitRunningHours(equations, converter, load);
}

/** Each mode's flows are fixed multiples of its rated output. Gives the rated output of all modes together. */
function proportionalOutput(equations: Equations, { modes, oneModeAtATime }: Converter): Variables {
  const loads = modes.map(({ input, outputs, rated }) => {
    const load = equations.variables();
    equations.flows.set(input, (step) => scaled(load(step), 1 / rated.efficiency[step.index]));
    for (const { flow, efficiency } of outputs) {
      equations.flows.set(flow, (step) => scaled(load(step), efficiency[step.index] / rated.efficiency[step.index]));
    }
    return load;
  });
  if (loads.length === 1) return loads[0];
  const total = equations.variables();
  for (const step of equations.steps) {
    equations.problem.equal(
      total(step),
      loads.flatMap((load) => load(step)),
    );
    if (oneModeAtATime) equations.problem.exclusive(loads.map((load) => load.column(step)));
  }
  return total;
}

import { hoursIn } from "../../../basics/duration.js";
import { isSteady, showNumber } from "../../../basics/numbers.js";
import { isMapping, type Path, sortedEntries, valueAt } from "../../../basics/tree.js";
import { requireName } from "../../../scenario/scenario.js";
import { requireShortSpan } from "../../describe/allowances.js";
import { describeEquipment } from "../../describe/equipment.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Converter, Curve, Mode } from "../../system/components.js";
import { type Asset, hasFixedUnitSize, type Owner } from "../../system/flows.js";
import { downtimeOf } from "./downtime.js";
import type { ConverterSpec } from "./keys.js";
import { type Machine, machinesOf } from "./machines.js";
import { carriersOf, describeModes } from "./modes.js";
import { describeCurve } from "./part-load.js";

export function describeConverter(builder: SystemBuilder, name: string, spec: ConverterSpec): Converter[] {
  const path = ["converters", name];
  const machines = machinesOf(name, spec);
  if (machines.length === 0)
    throw builder.fault([...path, "models"], "is empty. List a model, or remove the converter.");
  if (spec.add_on && !spec.models)
    throw builder.fault(
      [...path, "add_on"],
      'is bought with a model. List the converter under "models", even if there is only one.',
    );
  const owners = builder.owners(path, spec.sites, machines.flatMap(carriersOf));
  const converters = owners.flatMap((owner) =>
    machines.map((machine) => describeMachine(builder, { ...owner, model: machine.model }, machine)),
  );
  noteOverridden(builder, name, spec);
  if (spec.feeds === undefined) return converters;

  const stores = builder.scenario.value.stores ?? {};
  requireName(builder.scenario, [...path, "feeds"], spec.feeds, "store", Object.keys(stores));
  const { carrier } = stores[spec.feeds];
  const gives = converters.some(({ modes }) =>
    modes.some(({ outputs }) => outputs.some(({ flow }) => flow.carrier === carrier)),
  );
  if (!gives)
    throw builder.fault(
      [...path, "feeds"],
      `names a store of ${carrier}, which is not among its outputs. Name another.`,
    );
  return converters;
}

/** Names each value of a converter that all of its models state for themselves. */
function noteOverridden(builder: SystemBuilder, name: string, { models, ...own }: ConverterSpec): void {
  const visit = (path: Path, value: unknown): void => {
    if (!models || Object.values(models).some((model) => valueAt(model, path) === undefined)) return;
    if (isMapping(value)) for (const [key, inner] of sortedEntries(value)) visit([...path, key], inner);
    else builder.note(["converters", name, ...path], "has no effect, since every model states its own.");
  };
  visit([], own);
}

function describeMachine(builder: SystemBuilder, owner: Owner, machine: Machine): Converter {
  const { spec, path } = machine;
  if (spec.size === undefined)
    throw builder.fault(path, 'needs the key "size": a number in kW, {min, max} or unlimited.');
  const modes = describeModes(builder, owner, machine);
  const [inputs, outputs] = [modes.map(({ input }) => input), modes.map(({ rated }) => rated.flow)];
  const asset = describeEquipment(builder, { owner, path, spec, size: spec.size, unit: "kW", inputs, outputs });

  const { per_start: perStart, per_running_hour: perHour } = spec.opex ?? {};
  const curve = curveIfAny(builder, machine, asset, modes);
  const sharesHours = spec.max_running_hours !== undefined && asset.most > 1 && hasFixedUnitSize(asset);
  const committed = Boolean(
    curve || spec.min_load || spec.min_up || spec.min_down || perStart || perHour || sharesHours,
  );
  noteIdleTimes(builder, machine);
  if (asset.unlimited && (committed || spec.max_ramp || spec.availability !== undefined || spec.downtime)) {
    throw builder.fault(
      [...path, "size"],
      "cannot be unlimited with rules that are shares of it. Give a number or a max.",
    );
  }
  if (committed && asset.most > 1 && !hasFixedUnitSize(asset)) {
    throw builder.fault(
      [...path, "size"],
      "must be one number, because on/off rules apply to each of several units. Or allow a single unit.",
    );
  }
  if (perStart)
    builder.chargeRunning({
      owner,
      metric: "cost",
      part: "starts",
      per: { startOf: asset },
      ...builder.price(perStart, [...path, "opex", "per_start"], { min: 0 }),
    });
  if (perHour)
    builder.chargeRunning({
      owner,
      metric: "cost",
      part: "running_hours",
      per: { runningOf: asset },
      ...builder.price(perHour, [...path, "opex", "per_running_hour"], { min: 0 }),
    });
  const down = downtimeOf(builder, machine);
  const derated = builder.whileServing(
    path,
    builder.values(spec.availability ?? 1, [...path, "availability"], { min: 0, max: 1 }),
  );
  return {
    asset,
    modes,
    down,
    oneModeAtATime: spec.modes_run === "one_at_a_time",
    availability: down ? derated.map((share, step) => (down[step] ? 0 : share)) : derated,
    committed,
    curve,
    minLoad: curve?.lowest ?? spec.min_load ?? 0,
    minUp: hoursIn(spec.min_up),
    minDown: hoursIn(spec.min_down),
    wasRunning: spec.before === "running",
    maxRamp: spec.max_ramp ?? Infinity,
    maxRunningHours: runningHoursOf(builder, machine),
  };
}

/** For a whole year, of which the span gets its share. */
function runningHoursOf(builder: SystemBuilder, { spec, path }: Machine): number {
  const { max_running_hours: most = Infinity, running_hours_used: used } = spec;
  if (used === undefined) return most;
  const at = [...path, "running_hours_used"];
  if (most === Infinity) throw builder.fault(at, 'needs "max_running_hours" beside it.');
  requireShortSpan(builder, at);
  return Math.max(0, most - used) / builder.timeline.yearShare;
}

/** Names the rules of time that these steps are too long, or too few in a row, to show. */
function noteIdleTimes(builder: SystemBuilder, { spec, path }: Machine): void {
  const { steps, periods, typical } = builder.timeline;
  const shortest = typical ? Math.min(...periods[0].steps.map(({ hours }) => hours)) : steps[0].hours;
  const note = (key: string, text: string, ofSteps = true) => builder.note([...path, key], text, ofSteps);
  for (const key of ["min_up", "min_down"] as const) {
    if (spec[key] && hoursIn(spec[key]) <= shortest) note(key, `has no effect on steps of ${showNumber(shortest)} h.`);
    else if (typical && hoursIn(spec[key]) > 24)
      note(key, "counts as a day at most on typical days, which wrap around.");
  }
  if ((spec.max_ramp ?? 0) * shortest >= 1) note("max_ramp", `has no effect on steps of ${showNumber(shortest)} h.`);
  if (spec.before && !(spec.min_up || spec.min_down || spec.opex?.per_start))
    note("before", 'has no effect without "min_up", "min_down" or a cost "per_start".', false);
  else if (spec.before && typical) note("before", "has no effect on typical days, which wrap around.");
  const repeats = steps[0].weight;
  if (!typical && repeats >= 2 && (spec.min_up || spec.min_down || spec.opex?.per_start))
    builder.note(
      path.slice(0, 2),
      `begins anew as ${spec.before ?? "stopped"} each of the ${showNumber(repeats)} times that the span counts in a year, however it ended. Typical days wrap around instead.`,
      true,
    );
}

function curveIfAny(builder: SystemBuilder, machine: Machine, asset: Asset, modes: readonly Mode[]): Curve | undefined {
  const { spec, path, addOn } = machine;
  const needs = spec.part_load ? "part_load" : spec.load_levels ? "load_levels" : addOn && "add_on";
  if (!needs) return undefined;
  if (!hasFixedUnitSize(asset) && (addOn || asset.most > 1))
    throw builder.fault(
      [...path, "size"],
      `must be one number beside ${addOn ? '"add_on"' : `"${needs}" and several units`}. List the sizes to choose from under "models", or as a "catalogue": {small: {size: 50}, large: {size: 100}}.`,
    );
  if (asset.max === Infinity)
    throw builder.fault([...path, "size"], `needs a max beside "${needs}". Give one that it will not reach.`);
  if (modes.length > 1 || !modes[0].outputs.every(({ efficiency }) => isSteady(efficiency))) {
    throw builder.fault(path, `needs a single mode with constant "outputs" beside "${needs}".`);
  }
  if (addOn && asset.fewest > 0 && !builder.design)
    throw builder.fault([...path, "units"], 'must allow none beside "add_on", since each model is offered twice.');
  return describeCurve(builder, machine, asset, modes[0]);
}

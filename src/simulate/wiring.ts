// From a system to a plant, and from what the rules set back to its flows.

import { remember } from "../basics/memo.js";
import { sum } from "../basics/numbers.js";
import { startByRules } from "../model/components/store/describe.js";
import type { Converter, Store } from "../model/system/components.js";
import type { Flow } from "../model/system/flows.js";
import type { System } from "../model/system/system.js";
import type { Burner, Engine, Plant, Side, Totals, Vessel } from "./plant.js";
import { type Roles, type Rule, rolesOf } from "./roles.js";

export type Source =
  | { readonly channel: keyof Totals; readonly factor?: number }
  /** All that a renewable could give. */
  | { readonly asset: number; readonly yields: Float64Array }
  | { readonly load: Float64Array };

/**
 * How each of a system's flows follows from what the rules set. A flow with a `share` takes that part of a channel
 * which several have in common: a demand its part of what is unmet, and a renewable its part of what is curtailed.
 */
export interface Wire {
  readonly flow: number;
  readonly sources: readonly Source[];
  readonly share?: { readonly of: keyof Totals; readonly side: Side; readonly load?: Float64Array };
}

const SPILT = { power: "spiltPower", direct: "spiltDirect", heat: "spiltHeat" } as const;

function engineOf({ asset, modes: [mode], curve, minLoad, availability }: Converter): Engine {
  const flows = [mode.input, ...mode.outputs.map(({ flow }) => flow)];
  const straight = [minLoad, 1].map((load) =>
    [1, ...mode.outputs.map(({ efficiency }) => efficiency[0])].map(
      (share) => (share * load * asset.max) / mode.rated.efficiency[0],
    ),
  );
  const points = curve ? [curve.segments[0].from, ...curve.segments.map(({ to }) => to)] : straight;
  const column = (flow?: Flow) => Float64Array.from(points, (point) => (flow ? point[flows.indexOf(flow)] : 0));
  const heat = mode.outputs.find((output) => output !== mode.rated)?.flow;
  return {
    asset: asset.id,
    unitSize: asset.max,
    availability,
    power: column(mode.rated.flow),
    fuel: column(mode.input),
    heat: column(heat),
  };
}

const burnerOf = ({ asset, modes, availability }: Converter): Burner => ({
  asset: asset.id,
  efficiency: modes[0].rated.efficiency,
  availability,
});

function vesselOf({ asset, charge, discharge, loss, level, fade: [fade] }: Store, hours: number): Vessel {
  const [into, out] = [charge, discharge].map(({ efficiency, max, rate = Infinity }) => ({
    efficiency: efficiency[0],
    max: max[0],
    rate: rate * fade,
  }));
  return {
    asset: asset.id,
    kept: (1 - loss) ** hours,
    level: { min: fade * level.min, max: fade * level.max, start: fade * startByRules(level) },
    charge: into,
    discharge: out,
  };
}

type Wiring = { plant: Plant; wires: Wire[]; roles: Roles };

const known = new WeakMap<System, Map<string, Wiring>>();

/** Every point of a search asks for the same. */
export const wire = (system: System, rule: Rule): Wiring =>
  remember(
    remember(known, system, () => new Map<string, Wiring>()),
    JSON.stringify(rule),
    () => wiringOf(system, rule),
  );

/** Reduces a system to what the rules run, and notes how to read the flows back. */
function wiringOf(system: System, rule: Rule): Wiring {
  const roles = rolesOf(system, rule);
  const { engine, heater, boiler, inverter, direct, battery, tank, grid } = roles;
  const { steps, constant } = system.timeline;
  const [{ hours }] = steps;
  const carriers = { power: rule.power, direct, heat: rule.heat };
  const sideOf = (flow: Flow) =>
    (["power", "direct", "heat"] as const).find((side) => carriers[side] === flow.carrier) ?? "power";
  const loadOn = (side: Side) => {
    const own = system.demands.filter(({ flow }) => sideOf(flow) === side);
    return Float64Array.from(steps, ({ index }) => sum(own.map(({ load }) => load[index])));
  };
  const renewablesOn = (side: Side) =>
    system.renewables
      .filter(({ flow }) => sideOf(flow) === side)
      .map(({ asset, yields }) => ({ asset: asset.id, yields }));
  const [inverting, rectifying] = [rule.power, direct].map((carrier) =>
    inverter?.modes.find(({ rated }) => rated.flow.carrier === carrier),
  );

  const plant: Plant = {
    follow: rule.follow,
    carriesAll: rule.carriesAll ?? false,
    hours,
    power: loadOn("power"),
    heat: loadOn("heat"),
    renewables: { power: renewablesOn("power"), direct: renewablesOn("direct"), heat: renewablesOn("heat") },
    inverter: inverter && {
      asset: inverter.asset.id,
      out: inverting?.rated.efficiency[0] ?? 1,
      in: rectifying?.rated.efficiency[0] ?? 0,
    },
    battery: battery && { ...vesselOf(battery, hours), direct: battery.charge.flow.carrier === direct },
    tank: tank && vesselOf(tank, hours),
    engine: engine && engineOf(engine),
    heater: heater && burnerOf(heater),
    boiler: boiler && burnerOf(boiler),
    mostBought: grid?.buy?.max ?? constant(0),
    mostSold: grid?.sell?.max ?? constant(0),
  };

  const from = (flow: Flow | undefined, channel: keyof Totals, factor?: number): Wire[] =>
    flow ? [{ flow: flow.id, sources: [{ channel, factor }] }] : [];
  const [engineMode, heaterMode, boilerMode] = [engine, heater, boiler].map((converter) => converter?.modes[0]);
  const fuels = [
    [engineMode, "engineFuel"],
    [boilerMode, "boilerFuel"],
  ] as const;
  const dumpOf = (carrier?: string) => system.nodes.find((node) => node.carrier === carrier)?.dump;
  const wires = [
    ...from(engineMode?.input, "engineFuel"),
    ...(engineMode?.outputs ?? []).flatMap((output) =>
      from(output.flow, output === engineMode?.rated ? "enginePower" : "engineHeat"),
    ),
    ...[
      from(heaterMode?.input, "heaterPower"),
      from(heaterMode?.rated.flow, "heaterHeat"),
      from(boilerMode?.input, "boilerFuel"),
      from(boilerMode?.rated.flow, "boilerHeat"),
    ].flat(),
    ...[
      from(inverting?.input, "inverted", 1 / (plant.inverter?.out ?? 1)),
      from(inverting?.rated.flow, "inverted"),
    ].flat(),
    ...[
      from(rectifying?.input, "rectified", 1 / (plant.inverter?.in || 1)),
      from(rectifying?.rated.flow, "rectified"),
    ].flat(),
    ...[
      from(battery?.charge.flow, "batteryIn"),
      from(battery?.discharge.flow, "batteryOut"),
      from(tank?.charge.flow, "tankIn"),
      from(tank?.discharge.flow, "tankOut"),
    ].flat(),
    ...[from(grid?.buy?.flow, "bought"), from(grid?.sell?.flow, "sold")].flat(),
    ...(["power", "direct", "heat"] as const).flatMap((side) => from(dumpOf(carriers[side]), SPILT[side])),
    ...system.markets.flatMap(({ buy }): Wire[] => {
      const sources = fuels
        .filter(([mode]) => mode?.input.carrier === buy?.flow.carrier)
        .map(([, channel]) => ({ channel }));
      return buy && buy !== grid?.buy ? [{ flow: buy.flow.id, sources }] : [];
    }),
    ...system.renewables.map(({ asset, flow, yields }): Wire => {
      const share = dumpOf(flow.carrier) ? undefined : { of: SPILT[sideOf(flow)], side: sideOf(flow) };
      return { flow: flow.id, sources: [{ asset: asset.id, yields }], share };
    }),
    ...system.demands.flatMap(({ flow, unmet, load }): Wire[] => [
      { flow: flow.id, sources: [{ load }] },
      ...(unmet
        ? [
            {
              flow: unmet.id,
              sources: [],
              share: { of: sideOf(flow) === "heat" ? "unmetHeat" : "unmetPower", side: sideOf(flow), load },
            } as const,
          ]
        : []),
    ]),
  ];
  return { plant, wires, roles };
}

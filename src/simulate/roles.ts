// Which component plays which part under the rules, and what they refuse.

import { isSteady } from "../basics/numbers.js";
import type { Path } from "../basics/tree.js";
import type { Converter } from "../model/system/components.js";
import type { Flow } from "../model/system/flows.js";
import { sectionBeyond } from "../model/system/parts.js";
import type { System } from "../model/system/system.js";
import { faultAt, sectionOf } from "../scenario/scenario.js";
import type { Follow } from "./plant.js";

export interface Rule {
  readonly follow: Follow;
  /** Whether engines that start for power carry the whole electric load, and not only what renewables leave. */
  readonly carriesAll?: boolean;
  /** The names of the two carriers. */
  readonly power: string;
  readonly heat: string;
}

/** Which component plays which part under the rules. */
export function rolesOf(system: System, { power, heat, follow }: Rule) {
  const { scenario, timeline, nodes } = system;
  const refuse = (path: Path, why: string) =>
    faultAt(scenario, path, `cannot be run by the rules: ${why}. Change or remove it, or use an optimise stage.`);
  const refuseOwner = ({ component }: { component: string }, why: string) =>
    refuse([sectionOf(scenario.value, component) ?? "", component], why);
  const sole = <T>(items: readonly T[], owner: (item: T) => { component: string }, part: string): T | undefined => {
    if (items.length > 1)
      throw refuseOwner(owner(items[1]), `they take only one ${part}, and ${owner(items[0]).component} is one`);
    return items[0];
  };
  if (scenario.value.sites) throw refuse(["sites"], "they take a single site");
  const unknown = sectionBeyond(system, ["demands", "markets", "converters", "renewables", "stores"]);
  if (unknown) throw refuse([unknown], "they have no part for it");
  if (system.constraints.length > 0) throw refuse(["constraints"], "they keep none");
  if (system.reserves.length > 0) throw refuse(["reserves"], "they hold none");
  if (system.outages.length > 0 && system.demands.some(({ lostLoad }) => lostLoad))
    throw refuse(["outages"], "they put no price on lost load");
  if (system.pathway) throw refuse(["finance", "periods"], "they take a single year");
  if (timeline.years > 1) throw refuse(["finance", "years"], "they take a single year");
  if (system.routes.length > 0)
    throw refuse(system.routes[0].name.split("."), "they do not route energy from one component to another");
  if (system.choices.length > 0 && system.assets.some(({ fewest, most }) => fewest < most))
    throw refuse(system.choices[0].name.split("."), "they make no choice among technologies");

  for (const { buy, sell, connection } of system.markets) {
    const flow = (buy ?? sell)?.flow;
    if (flow && connection) throw refuseOwner(flow, "they take no connection size");
  }

  const converters = system.converters.filter(({ asset }) => asset.most > 0);
  const carriersOut = ({ modes }: Converter) =>
    [...new Set(modes.flatMap(({ outputs }) => outputs.map(({ flow }) => flow.carrier)))].sort().join();
  const isFuel = (carrier: string) =>
    carrier !== power && carrier !== heat && system.markets.some(({ buy }) => buy?.flow.carrier === carrier);
  const partOf = (converter: Converter) => {
    const { modes, asset, minUp, minDown, maxRamp, maxRunningHours, committed } = converter;
    if (minUp || minDown || maxRamp < Infinity || maxRunningHours < Infinity)
      throw refuseOwner(asset, "they keep no minimum times, ramps or running hours");
    const [input, out] = [modes[0].input.carrier, carriersOut(converter)];
    const steady = modes.every(({ outputs }) => outputs.every(({ efficiency }) => isSteady(efficiency)));
    if (
      modes.length === 1 &&
      isFuel(input) &&
      [power, [power, heat].sort().join()].includes(out) &&
      modes[0].rated.flow.carrier === power &&
      steady &&
      !asset.unlimited
    )
      return "engine";
    if (!committed && modes.length === 1 && out === heat && (input === power || isFuel(input)))
      return input === power ? "heater" : "boiler";
    const ends = new Set(
      modes.flatMap((mode) => [mode.input.carrier, ...mode.outputs.map(({ flow }) => flow.carrier)]),
    );
    if (
      !committed &&
      steady &&
      converter.availability.every((share) => share === 1) &&
      ends.size === 2 &&
      ends.has(power) &&
      !ends.has(heat) &&
      modes.some(({ rated }) => rated.flow.carrier === power)
    )
      return "inverter";
    throw refuseOwner(
      asset,
      `it is no engine (fuel to ${power} and ${heat}, rated in ${power}), boiler, electric heater or inverter (always available)`,
    );
  };
  const [engine, heater, boiler, inverter] = (["engine", "heater", "boiler", "inverter"] as const).map((part) =>
    sole(
      converters.filter((each) => partOf(each) === part),
      ({ asset }) => asset,
      part,
    ),
  );
  const direct = inverter?.modes.find(({ rated }) => rated.flow.carrier === power)?.input.carrier;

  const stores = system.stores.filter(({ asset }) => asset.most > 0);
  for (const { asset, charge, discharge, power: own } of stores) {
    if (own && own.min !== own.max) throw refuseOwner(asset, "its power needs one size");
    if (![power, heat, direct].includes(charge.flow.carrier))
      throw refuseOwner(asset, `it stores neither ${power} nor ${heat}`);
    const steady = [charge, discharge].every(({ efficiency, max }) => isSteady(efficiency) && isSteady(max));
    if (!steady || scenario.value.stores?.[asset.component].level?.end || asset.unlimited)
      throw refuseOwner(asset, "a store needs a size, constant limits and efficiencies, and no level.end");
  }
  const battery = sole(
    stores.filter(({ charge }) => charge.flow.carrier !== heat),
    ({ asset }) => asset,
    "battery",
  );
  const tank = sole(
    stores.filter(({ charge }) => charge.flow.carrier === heat),
    ({ asset }) => asset,
    "heat store",
  );

  const tradeOf = ({ buy, sell }: System["markets"][number]) => (buy ?? sell)?.flow as Flow;
  for (const market of system.markets.filter((each) => tradeOf(each).carrier !== power)) {
    const flow = tradeOf(market);
    if ([heat, direct].includes(flow.carrier) || market.sell || market.buy?.max.some((max) => max < Infinity))
      throw refuseOwner(flow, `beside the grid, a market can only supply a fuel, without a max`);
    sole(
      system.markets.filter((other) => tradeOf(other).carrier === flow.carrier),
      tradeOf,
      `market for ${flow.carrier}`,
    );
  }
  const grid = sole(
    system.markets.filter((market) => tradeOf(market).carrier === power),
    tradeOf,
    "grid",
  );
  for (const { flow, load, shift, charging, cuts } of system.demands) {
    if (shift) throw refuse(["demands", flow.component, "shift"], "they move no load");
    if (charging) throw refuseOwner(flow, 'they take only charging: on_arrival, with no "shortfall_price"');
    if (cuts) throw refuse(cuts[0].asset.path, "they choose no measures, and take only those that are required: true");
    if (![power, heat].includes(flow.carrier) || load.some((kw) => kw < 0))
      throw refuseOwner(flow, `they serve loads of ${power} and ${heat} that are never negative`);
  }

  const dumps = (carrier: string) => nodes.some((node) => node.carrier === carrier && node.dump);
  for (const { asset, flow, curtail } of system.renewables) {
    if (![power, heat, direct].includes(flow.carrier) || asset.unlimited)
      throw refuseOwner(asset, `a renewable needs a size, and must give ${power} or ${heat}`);
    if (!curtail && !dumps(flow.carrier))
      throw refuseOwner(asset, `it cannot be curtailed, so carriers.${flow.carrier} needs dump: true`);
  }
  if (engine) {
    const givesHeat = engine.modes[0].outputs.length > 1;
    const segments = engine.curve?.segments ?? [];
    if (
      segments.some(({ from, to }, index) => from[0] === to[0] || (index > 0 && from[0] !== segments[index - 1].to[0]))
    )
      throw refuseOwner(engine.asset, "they take no load levels or add-ons");
    if (givesHeat && !dumps(heat))
      throw refuseOwner(engine.asset, `its heat may be more than is needed, so carriers.${heat} needs dump: true`);
    if (follow !== "electricity" && !givesHeat) throw refuseOwner(engine.asset, "it gives no heat to follow");
    if (follow !== "electricity" && !dumps(power) && !grid?.sell?.max.every((max) => max === Infinity)) {
      throw refuseOwner(
        engine.asset,
        `following heat may leave power over, so ${power} needs dump: true or a market that buys it all`,
      );
    }
  }
  return { engine, heater, boiler, inverter, direct, battery, tank, grid };
}

export type Roles = ReturnType<typeof rolesOf>;

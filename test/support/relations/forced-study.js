// A random study with a fixed design and one sensible way to run it, at any prices and in any year.
import { addSeries, asMapping, diceOf, equipmentOf, randomStudy } from "./random-study.js";

export function forcedStudy(seed) {
  const study = { ...randomStudy(seed, { switching: 1 }), objective: "cost", limits: {} };
  const dice = diceOf(seed, "forced");
  const { scenario } = study;
  const { finance } = scenario;
  delete finance.years;
  finance.project_life = dice.pick(3, 5, 8);
  delete scenario.choices;
  delete scenario.markets.buyer;

  const heater = oneHeater(scenario, dice);
  oneWayForPower(study, dice);
  for (const { spec } of equipmentOf(scenario)) fixSize(spec, dice);
  const { connection } = scenario.markets.grid;
  if (connection) connection.size = 400;
  if (scenario.constraints) scenario.constraints = { roof: { sum: { "pv.size": 1 }, at_most: 500 } };
  if (scenario.outages) {
    // One that ran over a year's end would meet the next year's price only where each year is modelled.
    if (scenario.outages.cut.lasts !== "3h") scenario.outages.cut.starts = [scenario.time.start];
    scenario.demands.lights.lost_load_price = { value: dice.between(1, 9), yearly_change: 0.03 };
    for (const demand of Object.values(scenario.demands)) if (demand.carrier === "heat") demand.critical = 0;
  }

  // A design without the boiler spares its replacement.
  if (dice.chance(0.4)) Object.assign(scenario.converters.boiler, { capex: { per_kw: 400 }, life: 15, age: 13 });

  const bought = equipmentOf(scenario).flatMap(({ name }) => (name === "boiler" ? [] : name));
  scenario.variants = { today: { remove: bought }, planned: heater === "boiler" ? {} : { remove: ["boiler"] } };
  return study;
}

/** The design heats with one converter, and the baseline with the boiler. */
function oneHeater(scenario, { pick }) {
  const { boiler, pump, chp } = scenario.converters;
  const heater = pick("boiler", ...(pump ? ["pump", "pump"] : []), ...(chp ? ["chp"] : []));
  const kept = ({ input, rated, outputs, capex, life, upkeep, grant, replacement, impacts, credit }) => ({
    ...{ input, rated, outputs, capex, life, upkeep, grant, replacement, impacts, credit },
    sites: scenario.sites && ["south"],
  });
  boiler.size = 110;
  scenario.converters = { boiler };
  if (heater === "pump") scenario.converters.pump = { ...kept({ ...pump, ...pump.modes?.electric }), size: 110 };
  if (heater === "chp") scenario.converters.chp = { ...kept({ ...chp, ...chp.models?.a }), size: 110 };
  if (heater !== "boiler") scenario.converters[heater].capex.per_kw /= 3;
  if (heater === "boiler") scenario.links = {};
  else if (scenario.links.pipe) Object.assign(scenario.links.pipe, { size: 110, units: undefined, both_ways: false });
  scenario.carriers.heat.dump = false;

  // A store that cannot move still has its costs.
  const { battery } = scenario.stores;
  scenario.stores = {};
  if (battery && !scenario.outages && pick(true, false, false))
    scenario.stores.battery = { ...battery, loss: 0, charge: { max: 0 }, level: {} };
  return heater;
}

function oneWayForPower(study, { chance, between, pick }) {
  const { scenario } = study;
  const { grid } = scenario.markets;
  scenario.renewables.pv ??= {
    carrier: "electricity",
    yield: addSeries(study, () => (chance(0.3) ? 0 : between(0.1, 0.8))),
    size: between(20, 80),
    capex: { per_kw: between(700, 4000) },
    life: pick(3.5, 10, 20),
    degradation: pick(undefined, between(0.005, 0.04)),
  };
  const { pv } = scenario.renewables;
  const years = (first, rest) =>
    Array.from({ length: scenario.finance.project_life }, (_, at) => (at < 2 ? first : rest));
  if (chance(0.2)) pv.credit = { per_kwh: { by_year: years(between(0.02, 0.1), 0) } };
  grid.buy.max = 400;

  // Either all that is made must be taken, or no price ever rewards waste.
  const takesAll = scenario.converters.chp || chance(0.5);
  Object.assign(pv, { curtail: !takesAll });
  scenario.carriers.electricity.dump = false;
  if (takesAll) {
    const price = { value: between(0.02, 0.07), yearly_change: pick(0, 0.05, -0.05) };
    grid.sell = { price, ...grid.sell, max: 400, from: undefined };
    // With the grid out, an engine's power has nowhere to go.
    if (scenario.converters.chp) delete scenario.outages;
    return;
  }
  const prices = grid.buy.price && scenario.series[asMapping(grid.buy.price).value];
  if (prices) prices.values = prices.values.map((price) => Math.max(price, 0.05));
  for (const tier of grid.buy.tiers ?? []) if (tier.extra_per_kwh < 0) tier.extra_per_kwh *= -1;
  if (grid.sell) grid.sell = { ...grid.sell, net_metering: undefined, from: undefined };
}

function fixSize(spec, { between }) {
  if (typeof spec.size === "object") spec.size = between(spec.size.max / 4, spec.size.max);
  if (spec.units) spec.units = spec.units.max;
  if (spec.power) fixSize(spec.power, { between });
}

// A random system on a calendar of its own, with the terms that only the relations need.
import { createHash } from "node:crypto";
import { randomSystem } from "../random-system.js";
import { diceFor } from "../random-terms.js";

/** A stream for each purpose. The seed is hashed, since streams from neighbouring seeds move together. */
export const diceOf = (seed, purpose) =>
  diceFor(createHash("sha256").update(`${purpose} ${seed}`).digest().readUInt32BE() >>> 1);

// All cross a month's end, and the years start mid-month, so that one month is billed in two parts.
const DAY = { steps: 4, hours: 6, start: "2025-01-31 12:00" };
const DAYS = { steps: 4, hours: 12, start: "2025-01-31" };
const YEAR = { steps: 26, hours: 336, start: "2025-07-15" };
const DAILY_YEAR = { steps: 365, hours: 24, start: "2025-07-15" };

const EQUIPMENT = ["converters", "renewables", "stores", "links"];

/** Each piece of equipment, as its path and its keys. */
export const equipmentOf = (scenario) =>
  EQUIPMENT.flatMap((section) =>
    Object.entries(scenario[section]).map(([name, spec]) => ({ name, path: `${section}.${name}`, spec })),
  );

/** A quantity as a mapping, whichever way it was written. */
export const asMapping = (quantity) => (typeof quantity === "object" ? quantity : { value: quantity });
export const scaled = (quantity, factor) => ({ ...asMapping(quantity), times: (quantity.times ?? 1) * factor });

/** Adds a series with a value for each step, and gives its name. */
export function addSeries({ scenario, steps }, valueAt) {
  const name = `s${Object.keys(scenario.series).length}`;
  scenario.series[name] = { values: Array.from({ length: steps }, (_, step) => valueAt(step)) };
  return name;
}

/**
 * A scenario and its `files`, with the `objective` and `limits` to ask for, and any count of typical `days`. The share
 * `switching` of the short ones keep their on/off rules, discounts, and prices that reward buying and selling at once.
 */
export function randomStudy(seed, { switching = 0.4 } = {}) {
  const dice = diceOf(seed, "study");
  const calendar = dice.pick(DAY, DAY, DAY, DAY, DAYS, DAYS, DAYS, YEAR, YEAR, DAILY_YEAR);
  const { scenario, objective, limits } = JSON.parse(JSON.stringify(randomSystem(seed, { steps: calendar.steps })));
  const days = calendar === DAILY_YEAR ? 3 : calendar === DAYS && dice.chance(0.3) ? 1 : undefined;
  const study = { scenario, objective, limits, days, steps: calendar.steps, files: {} };

  moveTo(calendar, study);
  if (!dice.chance(calendar.steps > 4 ? 0 : switching)) withoutSwitching(scenario);
  if (scenario.sites) placeOnce(scenario, dice);
  addDemands(study, dice);
  addBills(study, dice);
  addMoney(study, dice);
  return study;
}

function moveTo({ steps, hours, start }, { scenario, limits, days }) {
  const { time, finance, converters, constraints, outages } = scenario;
  // Several of the relations are about a year's money.
  if (limits.co2 && !time.stands_for) limits.co2 = 150_000 * (finance.years ?? 1);
  Object.assign(time, { start, step: `${hours}h`, stands_for: hours * steps === 8760 ? undefined : "year" });
  if (outages?.cut.starts) outages.cut.starts = [start];
  if (constraints?.share.every === "day" && hours > 24) constraints.share.every = "month";
  const { chp } = converters;
  for (const key of ["min_up", "min_down"]) if (chp?.[key]) chp[key] = `${2 * hours}h`;
  if (days || hours > 12) delete chp?.downtime;
  if (days && steps > 4) for (const store of Object.values(scenario.stores)) delete store.carry_over;
}

/** Takes out what needs a whole number in each step or month, which makes a proof slow. */
function withoutSwitching({ carriers, converters, stores, markets, series }) {
  const { chp } = converters;
  const onOff = ["min_load", "load_levels", "part_load", "min_up", "min_down", "opex", "before", "max_running_hours"];
  for (const spec of [chp, ...Object.values(chp?.models ?? {}), converters.pump])
    for (const key of onOff) delete spec?.[key];
  // Where a surplus cannot be dumped, a store would burn it by charging and discharging at once.
  for (const { carrier } of Object.values(stores)) carriers[carrier].dump = true;
  if (converters.pump?.modes) converters.pump.modes_run = "together";
  const [buying, selling] = [markets.grid.buy, markets.grid.sell].map(
    (side) => side && series[asMapping(side.price).value],
  );
  buying.values = buying.values.map((price) => Math.max(price, 0.08));
  const { tiers = [], demand_charges: { all } = {} } = markets.grid.buy;
  for (const tier of tiers) tier.extra_per_kwh = Math.abs(tier.extra_per_kwh);
  for (const tier of all?.tiers ?? []) tier.extra_per_kw = Math.abs(tier.extra_per_kw);
  if (selling) selling.values = selling.values.map((price) => Math.min(price, 0.04));
}

/** A size is written once for all sites, so a design can be written back only if each choice is at one site. */
function placeOnce(scenario, { pick }) {
  const site = { tank: pick(...scenario.sites), taps: pick(...scenario.sites) };
  site.element = site.tank;
  for (const { name, spec } of [...equipmentOf(scenario), { name: "taps", spec: scenario.demands.taps }])
    if (spec?.sites === "all" && name !== "boiler") spec.sites = [site[name] ?? pick(...scenario.sites)];
}

function addDemands(study, { chance, between }) {
  const { scenario, limits } = study;
  if (chance(0.3))
    scenario.demands.motors = { carrier: "electricity", load: addSeries(study, () => between(2, 15)), critical: 0 };
  if (!scenario.outages && scenario.converters.chp && chance(0.2)) {
    scenario.demands.lights.critical = between(0.1, 0.5);
    scenario.carriers.heat.dump = true;
    scenario.outages = { cut: { without: ["grid"], lasts: "3h" } };
  }
  if (!limits.loss_of_supply && chance(0.05)) limits.loss_of_supply = between(0.01, 0.1);
}

function addBills(study, dice) {
  const { chance, between, pick } = dice;
  const { grid } = study.scenario.markets;
  const { buy, sell } = grid;
  const { pv } = study.scenario.renewables;
  const grown = (value) => ({ value, yearly_change: pick(0, 0.04) });
  if (chance(0.2)) buy.fee = { [pick("per_day", "per_month", "per_year")]: grown(between(2, 60)) };
  if (chance(0.1)) {
    const ratchet = { share: between(0.6, 1), ...pick({ of_months: "jan-jul" }, { months_back: 11 }) };
    const season = { per_kw: grown(between(3, 15)), every: "month", months: "feb-jun", ratchet };
    buy.demand_charges = { ...buy.demand_charges, season };
  }
  if (!buy.tiers && chance(0.1))
    buy.tiers = [{ above_kwh: between(100, 500), per: "day", extra_per_kwh: grown(between(0.01, 0.08)) }];
  if (sell && pv && chance(0.3)) {
    // So much PV that more is sold than bought.
    sell.net_metering ??= { every: pick("month", "year") };
    Object.assign(pv, { size: between(100, 200), units: undefined, curtail: true });
    delete study.scenario.constraints?.roof;
    delete study.limits.capital;
  }
  if (!chance(0.2)) return;

  for (const key of ["price", "tiers", "fee", "minimum"]) delete buy[key];
  study.files["rate.json"] = randomRate(dice);
  grid.tariff = { file: "rate.json", yearly_change: pick(0, 0.03), times: pick(undefined, between(0.8, 1.3)) };
}

/** In the layout of the US Utility Rate Database. */
function randomRate({ between, maybe }) {
  const schedule = (periodAt) => Array(12).fill(Array.from({ length: 24 }, (_, hour) => periodAt(hour)));
  const tier = maybe(0.4, () => ({ max: between(2000, 12_000), extra: between(0.01, 0.06) }));
  const period = (rate) => (tier.max ? [{ rate, max: tier.max }, { rate: rate + tier.extra }] : [{ rate }]);
  return {
    name: "General service",
    energyratestructure: [period(between(0.09, 0.15)), period(between(0.2, 0.35))],
    energyweekdayschedule: schedule((hour) => Number(hour >= 12 && hour < 18)),
    energyweekendschedule: schedule(() => 0),
    fixedmonthlycharge: between(10, 90),
    ...maybe(0.3, () => ({ minmonthlycharge: between(500, 2500) })),
    ...maybe(0.6, () => ({
      flatdemandstructure: [[{ rate: between(3, 15) }]],
      flatdemandmonths: Array(12).fill(0),
      ...maybe(0.5, () => ({ lookbackpercent: between(0.6, 1), lookbackrange: 11 })),
    })),
  };
}

function addMoney({ scenario }, { chance, between, pick }) {
  const { finance, renewables, stores } = scenario;
  const { pv } = renewables;
  if (chance(0.15)) finance.loan = { share: 0.6, rate: 0.05, term: 5 };
  if (pv && chance(0.2)) pv.credit = { per_kwh: { value: between(0.01, 0.06), yearly_change: pick(0, -0.1) } };
  if (pv && finance.project_life && chance(0.2)) pv.capex.per_kw = { value: pv.capex.per_kw, yearly_change: -0.03 };
  if (stores.battery && !stores.battery.power && chance(0.3)) stores.battery.power = { size: between(5, 30) };
}

/** The changes with which a variant has these `sizes`, and no other design. */
export function fixedAt(scenario, sizes) {
  const set = {};
  const rowOf = (name, isIt = () => true) => sizes.find((row) => row.component === name && isIt(row));
  const fixed = (spec, row) => {
    const { size, units } = spec;
    if (units) return { ...spec, units: row?.units ?? 0, size: row?.units ? row.size / row.units : (size.max ?? size) };
    return typeof size === "number" ? spec : { ...spec, size: row?.size ?? 0 };
  };
  for (const { name, path, spec } of equipmentOf(scenario)) {
    if (spec.models) {
      for (const [model, own] of Object.entries(spec.models)) {
        const row = rowOf(name, (each) => each.model === model);
        set[`${path}.models.${model}`] = fixed({ ...own, units: true }, row && { ...row, units: row.units ?? 1 });
      }
      continue;
    }
    const isStore = path.startsWith("stores");
    const [size, power] = [isStore ? "kWh" : "kW", "kW"].map((unit) => rowOf(name, (row) => row.unit === unit));
    set[path] = { ...fixed(spec, size), ...(spec.power && { power: fixed(spec.power, power) }) };
  }
  const { connection } = scenario.markets.grid;
  if (connection) set["markets.grid.connection"] = fixed(connection, rowOf("grid"));
  return set;
}

// Adds bills, money, outages and rules to a random system. They have a stream of their own, so a seed keeps its plant.
import { randomLcg } from "d3-random";

export function diceFor(seed) {
  const random = randomLcg(seed);
  random();
  const chance = (share) => random() < share;
  return {
    chance,
    between: (min, max) => Number((min + random() * (max - min)).toPrecision(3)),
    pick: (...options) => options[Math.floor(random() * options.length)],
    maybe: (share, make) => (chance(share) ? make() : {}),
  };
}

export function addTerms({ scenario, limits }, seed, { money, power, room, name }) {
  const { chance, between, pick } = diceFor(7919 * seed + 1);
  const { finance, markets, renewables, stores, converters } = scenario;
  const { buy, sell } = markets[name("grid")];
  const [pv, battery, boiler] = [renewables[name("pv")], stores[name("battery")], converters[name("boiler")]];

  if (chance(0.25)) {
    const per_kw = { value: between(3, 20) * money, yearly_change: pick(0, 0.03) };
    const tiers = [{ above_kw: between(5, 30) * power, extra_per_kw: between(-0.6, 1) * per_kw.value }];
    const ratchet = { share: between(0.5, 1), months_back: pick(1, 11) };
    buy.demand_charges = {
      ...buy.demand_charges,
      all: { per_kw, every: "month", ...pick({ tiers }, { ratchet }, { tiers, ratchet }) },
    };
  }
  if (chance(0.15)) buy.minimum = { [pick("per_month", "per_year")]: between(500, 4000) * money * power };
  if (chance(0.3) && sell) sell.net_metering = { every: pick("month", "year"), surplus_price: pick(0, 0.01 * money) };
  if (chance(0.3)) finance.tax_rate = between(0.1, 0.4);
  if (chance(0.3) && pv) pv.degradation = between(0.002, 0.02);
  if (chance(0.3) && pv) pv.depreciation = pick({ years: 8 }, { schedule: "macrs_5", bonus: 0.4 });
  if (chance(0.3) && pv && finance.project_life) pv.tax_credit = { share: 0.3 };
  if (chance(0.2) && finance.project_life) Object.assign(boiler, { capex: { per_kw: 90 * money }, life: 15, age: 11 });
  if (chance(0.3) && battery)
    battery.power = { size: { max: 60 * power * room }, capex: { per_kw: between(50, 400) * money } };
  if (chance(0.15)) limits.capital = between(5000, 60_000) * money * power;

  if (chance(0.2) && pv)
    scenario.constraints = {
      roof: { sum: { [`${name("pv")}.size`]: 5 }, at_most: between(50, 300) * power },
      share: {
        sum: { [`${name("grid")}.out`]: 1, [`${name("lights")}.in`]: -between(0.8, 1.5) },
        at_most: 0,
        every: pick("day", "month", "year"),
      },
    };
  if (chance(0.1) && pv) limits.renewable_share = between(0.02, 0.15);
  if (chance(0.3)) {
    const lights = scenario.demands[name("lights")];
    lights.critical = between(0.05, 0.5);
    if (!battery || chance(0.4)) lights.lost_load_price = between(1, 30) * money;
    scenario.outages = {
      cut: { without: [name("grid")], lasts: pick("3h", "10h"), starts: pick(undefined, ["2025-01-30"]) },
    };
  }
}

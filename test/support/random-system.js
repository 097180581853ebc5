// Small systems drawn from the whole schema, with features in combination.
import { addTerms, diceFor } from "./random-terms.js";

/**
 * The same seed gives the same system in any `money` and `power` unit, under any `names`, and with any `room` on the
 * greatest sizes.
 */
export function randomSystem(
  seed,
  { money = 1, power = 1, carbon = 1, room = 1, name = (own) => own, steps, terms = true } = {},
) {
  const { chance, between, pick, maybe } = diceFor(seed);

  const sites = chance(0.18) ? ["north", "south"] : undefined;
  const years = chance(0.12) ? 2 : undefined;
  // Proofs at a gap of 0 grow hard quickly, so larger systems get fewer steps.
  const [hours, few] = sites || years ? pick([1, 3], [12, 4]) : pick([1, 5], [4, 6], [6, 4], [8, 6], [12, 4], [12, 6]);
  const count = steps ?? few;
  const typical = hours > 1 && count * hours > 24 && chance(0.5);
  const standsForYear = chance(0.75);
  const projectLife = chance(0.5) ? pick(7, 15, 25) : undefined;
  const series = {};
  const varying = (min, max, unit, zeros = 0) => {
    const own = `s${Object.keys(series).length}`;
    series[own] = { values: Array.from({ length: count }, () => (chance(zeros) ? 0 : between(min, max) * unit)) };
    return own;
  };
  const [kw, each, perKwh] = [(min, max) => between(min, max) * power, money * power, money];
  const growing = (value) => (chance(0.2) ? { value, yearly_change: between(-0.03, 0.08) } : value);
  const co2 = (min, max) => ({ co2: between(min, max) * carbon });
  const placed = sites ? { sites: "all" } : {};

  const sized = (most) =>
    pick(
      () => ({ size: kw(most / 4, most) }),
      () => ({ size: { max: most * power * room } }),
      () => ({ size: { max: most * power * room } }),
      () => ({ size: { min: kw(most / 8, most / 3), max: most * power * room, optional: true } }),
      () => ({ size: kw(most / 6, most / 2), units: { max: pick(2, 3) } }),
    )();
  const owned = (per, min, max) => ({
    capex: { [per]: between(min, max) * money, ...maybe(0.4, () => ({ fixed: between(min, 12 * max) * each })) },
    life: pick(3.5, 10, 20, 30),
    ...maybe(0.2, () => ({ upkeep: { per_unit: between(10, 300) * each } })),
    ...maybe(projectLife ? 0.15 : 0, () => ({ grant: { share: 0.3 } })),
    ...maybe(projectLife ? 0.15 : 0, () => ({ replacement: { [per]: min * money } })),
    ...maybe(0.2, () => ({ impacts: { co2: { manufacture: { [per]: between(10, 400) * carbon } } } })),
  });

  const engine = () => {
    const size = sized(30);
    const fixed = typeof size.size === "number";
    const outputs = { electricity: between(0.25, 0.4), heat: between(0.4, 0.55) };
    return {
      ...size,
      outputs,
      ...owned("per_kw", 300, 2000),
      ...maybe(0.5, () =>
        pick(
          () => ({ min_load: between(0.2, 0.7) }),
          () => (fixed ? { load_levels: [0.5, 1] } : { min_load: 0.5 }),
          () => (fixed ? { part_load: { "50%": { electricity: 0.22, heat: 0.57 } } } : { min_load: 1 }),
        )(),
      ),
    };
  };
  const chp = {
    input: "gas",
    rated: "electricity",
    ...(chance(0.25) ? { models: { a: engine(), b: engine() }, ...maybe(0.7, () => ({ buy_at_most: 1 })) } : engine()),
    ...maybe(0.15, () => ({ min_up: `${2 * hours}h` })),
    ...maybe(0.1, () => ({ min_down: `${2 * hours}h` })),
    ...maybe(0.2, () => ({
      opex: {
        per_start: between(0.5, 8) * each,
        per_kwh: 0.01 * perKwh,
        ...(seed % 3 === 0 ? { per_running_hour: 0.4 * each } : {}),
      },
    })),
    ...(seed % 7 === 0 && !typical ? { downtime: [{ hours: "0-1" }] } : {}),
    ...maybe(0.2, () => ({ before: "running" })),
    ...maybe(0.15, () => ({ max_ramp: between(0.2, 0.7) / hours })),
    ...maybe(0.15, () => ({ max_running_hours: between(2000, 7000) })),
    ...maybe(0.1, () => ({ availability: varying(0.5, 1, 1) })),
    ...maybe(0.1, () => ({ credit: { per_kwh: between(0.01, 0.1) * perKwh } })),
    ...(sites ? { sites: [pick(...sites)] } : {}),
  };
  const has = { chp: chance(0.7), pump: chance(0.4), pv: chance(0.6), battery: chance(0.45), tank: chance(0.45) };
  const sources = () => {
    const some = ["pv", "chp", "battery"].filter((own) => has[own] && chance(0.6)).map(name);
    return some.length > 0 ? { from: some } : {};
  };
  const store = (carrier, min, max) => ({
    carrier,
    ...sized(120),
    ...owned("per_kwh", min, max),
    ...maybe(0.4, () => ({ loss: between(0.001, 0.03) })),
    charge: {
      ...maybe(0.6, () => ({ efficiency: between(0.8, 0.98) })),
      ...maybe(0.5, () => ({ rate: between(0.05, 0.6) })),
      ...maybe(carrier === "electricity" && has.pv ? 0.25 : 0, () => ({ from: [name("pv")] })),
    },
    discharge: maybe(0.4, () => ({ max: kw(5, 30) })),
    level: {
      ...maybe(0.25, () => ({ min: 0.1 })),
      ...maybe(0.3, () => ({ start: between(0.1, 0.8) })),
      ...maybe(0.15, () => ({ end: { min: between(0.1, 0.6) } })),
    },
    ...maybe(0.4, () => ({ carry_over: true })),
    ...placed,
  });
  const pump = () => ({
    ...(chance(0.3)
      ? {
          modes: {
            electric: { input: "electricity", outputs: { heat: varying(2, 4, 1) } },
            fired: { input: "gas", outputs: { heat: 1.2 } },
          },
          modes_run: pick("together", "one_at_a_time"),
        }
      : { input: "electricity", outputs: { heat: varying(2, 4, 1) } }),
    ...(chance(0.25) ? { size: { min: 8 * power, max: 15 * power }, units: { max: 3 } } : sized(50)),
    ...owned("per_kw", 200, 1200),
    ...maybe(0.3, () => ({ max_running_hours: between(2000, 7000) })),
    ...placed,
  });
  const named = (entries) =>
    Object.fromEntries(Object.entries(entries).flatMap(([own, spec]) => (spec ? [[name(own), spec]] : [])));

  const scenario = {
    format: 1,
    currency: "XXX",
    time: { start: "2025-01-30", step: `${hours}h`, stands_for: standsForYear ? "year" : undefined },
    finance: {
      discount_rate: pick(0, between(0.02, 0.1)),
      years,
      project_life: projectLife,
      residual: projectLife && pick("annuity", "straight_line", "none"),
    },
    sites,
    impacts: { co2: { unit: "kg", ...maybe(0.2, () => ({ price: growing((between(0.02, 0.2) * money) / carbon) })) } },
    carriers: {
      electricity: { shared: true, dump: chance(0.3) },
      gas: { shared: true },
      heat: { dump: chance(0.5) },
    },
    demands: named({
      lights: { carrier: "electricity", load: varying(5, 40, power) },
      rooms: { carrier: "heat", load: varying(10, 60, power, 0.15), ...(sites ? { sites: ["north"] } : {}) },
      taps: chance(0.4) && { carrier: "heat", load: varying(2, 20, power, 0.3), ...placed },
    }),
    markets: named({
      grid: {
        carrier: "electricity",
        buy: {
          price: growing(varying(chance(0.2) ? -0.08 : 0.08, 0.4, perKwh)),
          impacts: co2(0.1, 0.6),
          max: kw(90, 200),
          ...maybe(0.25, () => ({
            demand_charges: { peak: { per_kw: between(3, 20) * money, every: pick("month", "year"), hours: "0-16" } },
          })),
          ...maybe(0.2, () => ({
            tiers: [{ above_kwh: kw(2000, 15000), extra_per_kwh: between(-0.12, 0.1) * perKwh }],
          })),
        },
        ...maybe(0.6, () => ({
          sell: { price: varying(0.02, pick(0.07, 0.3), perKwh), max: kw(20, 90), ...maybe(0.4, sources) },
        })),
        ...maybe(0.1, () => ({ connection: { size: { max: 200 * power * room }, upkeep: { per_kw: 30 * money } } })),
      },
      buyer: chance(0.2) && {
        carrier: "electricity",
        sell: { price: between(0.03, 0.2) * perKwh, max: kw(5, 30), impacts: co2(0, 0.3), ...sources() },
      },
      main: { carrier: "gas", buy: { price: growing(between(0.04, 0.1) * perKwh), impacts: co2(0.18, 0.22) } },
    }),
    converters: named({
      boiler: { input: "gas", outputs: { heat: between(0.8, 0.95) }, size: kw(chance(0.1) ? 40 : 85, 100), ...placed },
      chp: has.chp && chp,
      pump: has.pump && pump(),
      element: has.tank &&
        chance(0.3) && {
          input: "electricity",
          outputs: { heat: 0.98 },
          size: kw(5, 25),
          feeds: name("tank"),
          ...placed,
        },
    }),
    renewables: named({
      pv: has.pv && {
        carrier: "electricity",
        yield: varying(0.1, 0.8, 1, 0.45),
        ...sized(80),
        ...owned("per_kw", 700, 2500),
        curtail: !chance(0.15),
      },
    }),
    stores: named({ battery: has.battery && store("electricity", 60, 400), tank: has.tank && store("heat", 5, 60) }),
    links: named({
      pipe: sites && {
        carrier: "heat",
        from: "south",
        to: "north",
        both_ways: chance(0.5),
        efficiency: between(0.8, 1),
        ...sized(40),
        ...owned("per_kw", 20, 150),
      },
    }),
    ancillaries: named({
      inverter: has.pv && chance(0.2) && { of: name("pv"), capex: { per_kw: 120 * money }, life: 12 },
    }),
    fees: named({ meter: chance(0.2) && { per_month: 15 * each } }),
    choices: maybe(has.pv && has.pump ? 0.2 : 0, () => ({ one: { at_most: 1, of: [name("pv"), name("pump")] } })),
    series,
    baseline: "today",
    variants: { today: { remove: Object.keys(has).flatMap((own) => (has[own] && own !== "tank" ? name(own) : [])) } },
  };
  if (scenario.variants.today.remove.length === 0) scenario.variants.today = {};

  const yearShare = (years ?? 1) * (standsForYear ? 1 : (count * hours) / 8760);
  const limits = {
    ...maybe(0.2, () => ({ co2: between(90_000, 200_000) * yearShare * power * carbon })),
    ...maybe(0.1, () => ({ loss_of_supply: between(0.01, 0.1) })),
  };
  const [objective, factor] = [chance(0.2) ? "co2" : "cost", between(0.3, 2)];
  const change = pick(
    [`markets.${name("main")}.buy.price`, 0.07 * factor * perKwh],
    [`converters.${name("boiler")}.size`, 70 * factor * power],
    ["finance.discount_rate", 0.05 * factor],
    ...(chp.units && has.chp ? [[`converters.${name("chp")}.units.min`, 2]] : []),
  );
  const system = { scenario, typical, objective, limits, change };
  if (terms) addTerms(system, seed, { money, power, room, name });
  return system;
}

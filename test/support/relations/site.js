// Demand that can move or shrink, cost curves, wear, reserve, incentives that run out and the newer terms of bills, in
// combination with all else: the books agree, a rerun gives the same, and less freedom never costs less.
import { withPeriods } from "./pathways.js";
import { diceOf, randomStudy } from "./random-study.js";
import { moneyIn, ROUNDING, sumOf } from "./running.js";

function addDemand({ scenario, steps }, { chance, between, pick }) {
  const { demands, time } = scenario;
  const hours = Number.parseInt(time.step, 10);
  if (chance(0.35))
    demands.lights.shift = {
      share: between(0.1, 0.6),
      within: `${pick(1, 2) * hours}h`,
      price: pick(undefined, 0.01),
      max: pick(undefined, 4),
    };
  if (chance(0.35))
    scenario.measures = {
      walls: { cuts: { rooms: between(0.1, 0.4) }, capex: { fixed: between(2e3, 3e4) }, life: 20 },
      lamps: { cuts: { rooms: 0.05, lights: { by_month: [0.2, ...Array(11).fill(0.1)] } }, upkeep: { fixed: 900 } },
    };
  if (!chance(0.35)) return;
  const sessions = [
    { hours: "17-7", kwh: between(10, 40) },
    { hours: "9-20", weekdays: steps > 4 ? "mon-fri" : undefined, kwh: 12 },
  ];
  const shortfall_price = pick(undefined, between(0.1, 0.5));
  const charger = { max: shortfall_price ? 2 : 7, efficiency: 0.9 };
  scenario.vehicles = { vans: { carrier: "electricity", count: 3, charger, sessions, shortfall_price, critical: 0.2 } };
}

function addPlant({ scenario }, { chance, between, pick }, isStaged) {
  const { finance, converters, renewables, stores } = scenario;
  const [{ pv }, { chp }, { battery }] = [renewables, converters, stores];
  const isLevel = finance.project_life && !finance.years;
  if (pv && chance(0.4) && !(pv.units && pv.size.max))
    pv.capex.curve = [
      [5, between(500, 3000)],
      [20, between(4000, 9000)],
      [200, between(1e4, 9e4)],
    ];
  for (const spec of finance.project_life ? [pv, battery] : []) {
    if (spec && chance(0.3)) spec.grant = { share: 0.4, at_most: between(500, 9000) };
    if (spec && chance(0.3)) spec.tax_credit = { share: 0.3, at_most: between(500, 9000) };
  }
  if (chp && chance(0.4)) {
    const total = isLevel && !isStaged ? pick(undefined, between(4e3, 3e4)) : undefined;
    const years = isLevel && !isStaged ? pick(undefined, 4) : undefined;
    const full_load_hours = { yearly: between(1500, 6000), total };
    chp.credit = { per_kwh: between(0.03, 0.15), full_load_hours, years, taxed: chance(0.5) };
  }
  if (chp?.size?.max && !chp.units && chp.min_load === 0.5)
    chp.part_load = { "50%": { electricity: 0.22, heat: 0.57 } };
  if (battery && chance(0.5)) battery.cycle_life = between(800, 4000);
  if (battery && !finance.years && !battery.existing && chance(0.3)) battery.degradation = 0.02;
  if (battery?.level.min && chance(0.5)) battery.level.min_in_outage = 0;
  const from = Object.keys({ ...(chp && { chp }), ...(battery && { battery }), ...(pv && { pv }) });
  if (from.length === 0) return;
  scenario.reserves = {
    ...(chance(0.3) && { sold: { carrier: "electricity", from, price: between(0.002, 0.02), lasts: "2h", max: 20 } }),
    ...(chance(0.15) && { held: { carrier: "electricity", from, need: { of_load: 0.05, of_renewables: 0.1 } } }),
  };
}

function addBills({ scenario, steps }, { chance, between, pick }) {
  const { buy, sell } = scenario.markets.grid;
  if (sell?.net_metering && chance(0.6))
    Object.assign(sell.net_metering, { credits: "forward", settled: pick(undefined, "jan", "mar") });
  if (scenario.markets.grid.tariff || buy.tiers || !chance(0.3)) return;
  const byWindow = { above_kwh: between(20, 200), per: "day", extra_per_kwh: 0.04, hours: "7-20" };
  const byPeak = { above_kwh_per_kw: between(200, 600), extra_per_kwh: pick(-0.02, 0.02) };
  buy.tiers = steps > 4 ? [byWindow] : [byWindow, byPeak];
  buy.max ??= 300;
}

export async function site(trial) {
  const dice = diceOf(trial.seed, "site");
  const study = randomStudy(trial.seed, { switching: 0.2 });
  const { scenario } = study;
  const { finance } = scenario;
  const isStaged = finance.project_life && !finance.years && dice.chance(0.3);
  study.limits = {};
  if (isStaged) withPeriods(study, dice);
  addDemand(study, dice);
  addPlant(study, dice, isStaged);
  addBills(study, dice);
  const best = { do: "optimise", from: "model", gap: 0, time_limit: "20s" };
  const vary = { "markets.main.buy.price": { times: [1 + 1e-9] } };
  study.stages = {
    best,
    kept: { do: "sensitivity", from: "best", design: "kept", vary },
    ...(!study.days && { verified: { do: "verify", from: "best" } }),
  };
  const run = await trial.run(study);
  if (!run.isSolved()) return false;

  const metrics = run.metrics();
  const within = ROUNDING * moneyIn(metrics);
  const parts = run.rows("breakdown", { metric: "cost" });
  trial.same(
    "the breakdown",
    sumOf(parts, (row) => row.value),
    metrics.cost,
    within,
  );
  const flow = run.rows("cashflow");
  if (flow.length > 0 && metrics.life_cycle_cost !== undefined && !finance.years) {
    const present = sumOf(flow, (row) => row.own_cost / (1 + finance.discount_rate) ** row.year);
    trial.same("the cash flow's cost", present, metrics.life_cycle_cost, 30 * within);
  }
  // The solver sees a degrading yield at its level share, so it may not find the least of the true cost.
  if (scenario.renewables.pv?.degradation) return true;
  for (const stage of ["kept", "verified"].filter((name) => study.stages[name]))
    trial.same(`the cost in ${stage}`, run.rows("metrics", { metric: "cost" }, stage)[0]?.value, metrics.cost, within);

  const rigid = structuredClone(scenario);
  delete rigid.demands.lights.shift;
  delete rigid.measures;
  delete rigid.reserves?.sold;
  // In an outage, charging on arrival is another load.
  if (rigid.vehicles && !rigid.outages) rigid.vehicles.vans.charging = "on_arrival";
  const other = await trial.run({ ...study, scenario: rigid, stages: { best } });
  if (other.isSolved() && other.metrics().cost < metrics.cost - within)
    trial.report(`less freedom costs ${other.metrics().cost}, less than ${metrics.cost}`);
  return true;
}

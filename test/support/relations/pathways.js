// One period gives what the same study gives without periods, and a pathway agrees with its own books and reruns.
import { diceOf, equipmentOf, randomStudy } from "./random-study.js";
import { moneyIn, ROUNDING, sumOf } from "./running.js";

/** A study of one modelled year, with a project life and some plant that is there already. */
function drawn(seed, dice, switching) {
  const study = randomStudy(seed, { switching });
  const { scenario, limits } = study;
  if (limits.co2) limits.co2 /= scenario.finance.years ?? 1;
  Object.assign(scenario.finance, { years: undefined, project_life: scenario.finance.project_life ?? 20 });
  for (const { spec } of equipmentOf(scenario)) {
    const isChosen = spec.size?.max && !spec.units && !spec.degradation && !scenario.choices?.one;
    if (isChosen && dice.chance(0.3)) spec.existing = { size: dice.between(2, 10), age: dice.pick(undefined, 1, 8) };
  }
  return study;
}

export async function onePeriod(trial) {
  const study = drawn(trial.seed, diceOf(trial.seed, "one period"), 0.4);
  const { finance } = study.scenario;
  study.objective = "cost";
  return trial.withoutTies(study, async () => {
    const plain = await trial.run({
      ...study,
      scenario: { ...study.scenario, finance: { ...finance, periods: undefined } },
    });
    const limits = { ...study.limits, co2: study.limits.co2 && study.limits.co2 * finance.project_life };
    const staged = await trial.run({
      ...study,
      limits,
      scenario: { ...study.scenario, finance: { ...finance, periods: [2025] } },
    });
    trial.same("being solved", staged.isSolved(), plain.isSolved(), 0);
    if (!plain.isSolved() || !staged.isSolved()) return false;
    const expected = { ...plain.metrics(), cost: plain.metrics().life_cycle_cost };
    trial.sameMetrics("one period", ["cost", "life_cycle_cost", "npv", "capital"], staged.metrics(), expected);
    return true;
  });
}

export function withPeriods(study, { chance, between, pick }) {
  const { finance, demands, markets, fees, renewables } = study.scenario;
  const later = pick([3], [4], [2, 5]).map((year) => 2025 + Math.floor((year * finance.project_life) / 7));
  finance.periods = [2025, ...later];
  if (study.limits.co2) study.limits.co2 *= finance.project_life;
  const over = (first, last) => ({ 2025: first, [later.at(-1)]: last });
  if (chance(0.5)) demands.lights.load = { value: demands.lights.load, yearly_factors: over(1, between(0.5, 1.4)) };
  if (chance(0.5)) markets.main.buy.price = { by_year: over(0.05, between(0.03, 0.2)) };
  if (chance(0.4)) markets.grid.buy.impacts.co2 = { by_year: over(0.5, 0) };
  if (fees.meter) fees.meter.years = { until: 2027 };
  if (markets.buyer) markets.buyer.years = { from: later[0] };
  for (const { spec } of equipmentOf(study.scenario).filter(({ name }) => name !== "boiler")) {
    const [per, price] = Object.entries(spec.capex ?? {})[0] ?? [];
    if (typeof price === "number" && chance(0.5)) spec.capex[per] = { by_year: over(price, price * between(0.3, 1.2)) };
    if (chance(0.2)) spec.years = spec.existing || chance(0.5) ? { until: later[0] - 1 } : { from: later[0] };
  }
  if (renewables.pv?.size.max && !renewables.pv.units && !renewables.pv.years?.from && chance(0.3))
    renewables.pv.existing = { size: 5, age: 4 };
  return chance(0.3) ? { co2: { [later[0]]: between(110_000, 190_000) } } : undefined;
}

export async function pathway(trial) {
  const dice = diceOf(trial.seed, "pathway");
  const study = drawn(trial.seed, dice, 0.15);
  const yearly_limits = withPeriods(study, dice);
  const { discount_rate: rate } = study.scenario.finance;
  const isFree = Object.values(study.limits).every((limit) => limit === undefined);
  const asked = { do: "optimise", from: "model", gap: 0, time_limit: "20s", yearly_limits };
  study.stages = {
    best: { ...asked, limits: study.limits },
    // A price that changes by next to nothing makes it run the kept design anew.
    kept: {
      do: "sensitivity",
      from: "best",
      design: "kept",
      vary: { "markets.main.buy.price": { times: [1 + 1e-9] } },
    },
    ...(!study.days && { verified: { do: "verify", from: "best" } }),
    ...(isFree && { myopic: { ...asked, foresight: "none" } }),
  };
  const run = await trial.run(study);
  if (!run.isSolved()) return false;

  const metrics = run.metrics();
  const within = ROUNDING * moneyIn(metrics);
  const costIn = (stage) => run.rows("metrics", { metric: "cost" }, stage)[0]?.value;
  for (const metric of ["cost", "co2"])
    trial.same(
      `the breakdown of ${metric}`,
      sumOf(run.rows("breakdown", { metric }), (row) => row.value),
      metrics[metric],
      within,
    );
  trial.same(
    "co2 over the years",
    sumOf(run.rows("yearly", { metric: "co2" }), (row) => row.value),
    metrics.co2,
    within,
  );
  const flow = run.rows("cashflow");
  if (flow.length > 0)
    trial.same(
      "the cash flow's cost",
      sumOf(flow, (row) => row.own_cost / (1 + rate) ** row.year),
      metrics.cost,
      within,
    );
  if (run.rows("yearly").some(({ value, limit }) => limit !== null && value > limit * (1 + 1e-5)))
    trial.report("a year is above its limit");

  // The solver sees a degrading yield at its level share, so it may not find the least of the true cost.
  if (study.scenario.renewables.pv?.degradation) return true;
  for (const stage of ["kept", "verified"].filter((name) => study.stages[name]))
    trial.same(`the cost in ${stage}`, costIn(stage), metrics.cost, within);
  if (isFree && costIn("myopic") < metrics.cost - within)
    trial.report(`short sight costs ${costIn("myopic")}, less than ${metrics.cost}`);
  return true;
}

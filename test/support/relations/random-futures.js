// Futures for a random study, which share one design.
import { addSeries, asMapping, scaled } from "./random-study.js";

/** Adds the variants `likely` and `other`, and asks for one design across them. */
export function addFutures(study, dice) {
  const { scenario } = study;
  const { chance, between, pick } = dice;
  // The plant is either in the scenario and removed from the baseline, or proposed by the futures themselves.
  const proposes = chance(0.4);
  if (proposes) {
    const wind = {
      carrier: "electricity",
      yield: addSeries(study, () => between(0.1, 0.6)),
      size: { max: 30 },
      capex: { per_kw: between(800, 3000) },
      life: 20,
    };
    scenario.variants.proposal = { add: { "renewables.wind": wind } };
    scenario.baseline = pick("base", "today");
  }
  const changes = changesTo(scenario, dice);
  for (const [name, count] of Object.entries({ likely: pick(0, 0, 1), other: pick(1, 2, 3) })) {
    const set = Object.fromEntries(Array.from({ length: count }, () => pick(...changes)()));
    scenario.variants[name] = { based_on: proposes ? ["proposal"] : undefined, set };
  }
  study.variants = ["likely", "other"];
  study.across = { likely: between(0.3, 2), other: between(0.3, 2) };
  if (study.objective === "cost" && scenario.finance.project_life && chance(0.4)) {
    study.objective = "life_cycle_cost";
    // Only this objective weighs the futures' years differently.
    scenario.variants.other.set["finance.discount_rate"] = between(0.1, 0.3);
  }
}

function changesTo({ markets: { grid, main }, demands, renewables: { pv }, variants }, { between }) {
  const times = (path, quantity, min, max) => () => [path, scaled(quantity, between(min, max))];
  return [
    times("markets.main.buy.price", main.buy.price, 0.6, 2),
    grid.tariff
      ? () => ["markets.grid.tariff.times", between(0.7, 2)]
      : times("markets.grid.buy.price", grid.buy.price, 0.7, 2),
    times("demands.lights.load", demands.lights.load, 0.6, 1.3),
    times("demands.rooms.load", demands.rooms.load, 0.6, 1.05),
    () => ["finance.discount_rate", between(0.01, 0.2)],
    () => ["finance.tax_rate", between(0.1, 0.4)],
    () => ["markets.grid.buy.impacts.co2", between(0.05, 0.4)],
    pv && times("renewables.pv.yield", pv.yield, 0.7, 1.2),
    pv && (() => ["renewables.pv.capex.per_kw", asMapping(pv.capex.per_kw).value * between(0.5, 1.5)]),
    variants.proposal && (() => ["renewables.wind.capex.per_kw", between(800, 3000)]),
  ].filter(Boolean);
}

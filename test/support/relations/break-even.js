// On either side of a break-even, a rerun gives the answer that the table promises there.
import { asMapping, diceOf, equipmentOf, fixedAt, randomStudy, scaled } from "./random-study.js";
import { moneyIn, ROUNDING } from "./running.js";

const RANGE = { from: 0.05, to: 6 };
// The search tries eighths of the range, and halves one of them ten times.
const SHARPNESS = (RANGE.to - RANGE.from) / 8 / 2 ** 10;

export async function breakEven(trial) {
  const study = { ...randomStudy(trial.seed, { switching: 0.05 }), objective: "cost" };
  const { scenario, limits } = study;
  const { pick, chance } = diceOf(trial.seed, "break-even");
  // A kept design may break a limit that a rerun must keep.
  delete limits.capital;
  const own = await trial.run(study);
  if (!own.isSolved()) return false;

  const isBuilt = (run, name) =>
    run.rows("sizes", { component: name, unit: scenario.stores[name] ? "kWh" : "kW" }).some(({ size }) => size > 1e-6);
  const priced = equipmentOf(scenario).filter(({ name, spec }) => spec.capex && name !== "boiler");
  const options = priced.filter(({ spec }) => typeof spec.size === "object" || spec.units);
  const bought = priced.filter(({ name }) => isBuilt(own, name) && scenario.variants.today.remove?.includes(name));
  const component = options.length > 0 && (bought.length === 0 || chance(0.4)) ? pick(...options) : undefined;
  if (!component && typeof own.metrics().npv !== "number") return false;
  const input = component
    ? capexOf(component)
    : pick(...bought.map(capexOf), ...bought.map(capexOf), ...pricesOf(scenario));

  const edge = { do: "break_even", from: "best", gap: 0, component: component?.name };
  const searched = await trial.run({
    ...study,
    stages: { edge: { ...edge, vary: { [input.path]: { times: RANGE } } } },
  });
  const [{ value, holds } = {}] = searched.rows("break_even", {}, "edge");
  const isFound = typeof value === "number";
  if (!isFound && holds !== "throughout" && holds !== "nowhere") return false;

  const sides = isFound ? { below: value - SHARPNESS, above: value + SHARPNESS } : RANGE;
  for (const [side, factor] of Object.entries(sides)) {
    const changed = structuredClone(scenario);
    input.scale(changed, factor);
    changed.variants.rerun = component ? {} : { set: fixedAt(changed, own.rows("sizes")) };
    const rerun = await trial.run({ ...study, scenario: changed, variants: ["rerun"] });
    const shouldHold = holds === side || holds === "throughout";
    const where = `${input.path} × ${factor}, where the table says ${holds} ${value ?? ""}`;
    const { npv } = rerun.metrics();
    if (component) trial.same(`building ${component.name} at ${where}`, isBuilt(rerun, component.name), shouldHold);
    else if (typeof npv !== "number" ? shouldHold : (shouldHold ? -npv : npv) > ROUNDING * moneyIn(rerun.metrics()))
      trial.report(`the NPV is ${npv} at ${where}`);
  }
  return isFound;
}

function capexOf({ path, spec }) {
  const [[section, name], [per]] = [path.split("."), Object.keys(spec.capex)];
  const scale = (scenario, factor) => {
    const { capex } = scenario[section][name];
    capex[per] = { ...asMapping(capex[per]), value: asMapping(capex[per]).value * factor };
  };
  return { path: `${path}.capex.${per}`, scale };
}

function pricesOf({ markets }) {
  return ["grid", "main"].map((name) => ({
    path: `markets.${name}.${markets[name].tariff ? "tariff" : "buy.price"}`,
    scale({ markets: { [name]: market } }, factor) {
      if (market.tariff) market.tariff = scaled(market.tariff, factor);
      else market.buy.price = scaled(market.buy.price, factor);
    },
  }));
}

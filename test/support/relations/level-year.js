// One level year gives the figures that modelling each year gives.
import { forcedStudy } from "./forced-study.js";
import { moneyIn, ROUNDING } from "./running.js";

const AMOUNTS = ["capital", "replacements", "saving", "residual", "tax", "tax_credit", "net", "owner", "own_cost"];

export async function levelYear(trial) {
  const study = { ...forcedStudy(trial.seed), variants: ["planned"] };
  const { scenario } = study;
  // Outages are run on the level yield, as the notes say.
  if (scenario.renewables.pv?.degradation) delete scenario.outages;
  const level = await trial.run(study);
  scenario.finance.years = scenario.finance.project_life;
  const yearly = await trial.run(study);
  trial.same("being solved", level.isSolved(), yearly.isSolved());
  if (!level.isSolved() || !yearly.isSolved()) return false;

  trial.sameMetrics("the level year", ["npv", "life_cycle_cost"], level.metrics(), yearly.metrics());
  const [flow, expected] = [level.rows("cashflow"), yearly.rows("cashflow")];
  trial.same("the length of the cash flow", flow.length, expected.length, 0);
  const within = ROUNDING * moneyIn(yearly.metrics());
  const wrong = expected.flatMap((row, year) =>
    AMOUNTS.filter((name) => !(Math.abs(flow[year]?.[name] - row[name]) <= within)).map((name) => [name, year]),
  );
  for (const [name, year] of wrong.slice(0, 1))
    trial.same(`${name} in year ${year}`, flow[year]?.[name], expected[year][name], within);
  return expected.length > 0;
}

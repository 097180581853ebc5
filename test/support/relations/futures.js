// Each future gives what the same variant gives alone, with that design and a baseline written out by hand.
import { addFutures } from "./random-futures.js";
import { diceOf, fixedAt, randomStudy } from "./random-study.js";
import { ROUNDING } from "./running.js";

export async function futures(trial) {
  const study = randomStudy(trial.seed);
  addFutures(study, diceOf(trial.seed, "futures"));
  let runs = await bothWays(trial, study);
  if (!runs) return false;
  // Schedules that cost the same can differ in an impact, unless it has a price.
  const { co2 } = study.scenario.impacts;
  if (!co2.price && runs.some(({ together, alone }) => Math.abs(together.co2 / alone.co2 - 1) > ROUNDING / 2)) {
    co2.price = 0.001;
    runs = await bothWays(trial, study);
  }
  for (const { variant, together, alone } of runs)
    trial.sameMetrics(variant, ["cost", "co2", "life_cycle_cost", "npv"], together, alone);
  return true;
}

async function bothWays(trial, study) {
  const together = await trial.run(study);
  if (!together.isSolved()) return undefined;

  const scenario = structuredClone(study.scenario);
  const { variants, baseline } = scenario;
  const lacking = ["wind", ...(baseline === "today" ? (variants.today.remove ?? []) : [])];
  const wind = variants.proposal?.add["renewables.wind"];
  const offered = { ...scenario, renewables: { ...scenario.renewables, ...(wind && { wind }) } };
  for (const future of study.variants) {
    const { based_on, set } = variants[future];
    const shared = Object.entries(set).filter(([path]) => !lacking.includes(path.split(".")[1]));
    variants[`${future}_before`] = {
      based_on: baseline === "today" ? ["today"] : undefined,
      set: Object.fromEntries(shared),
    };
    variants[`${future}_design`] = { based_on, set: fixedAt(offered, together.rows("sizes", { variant: future })) };
    variants[future] = { based_on: [`${future}_design`], set, baseline: `${future}_before` };
  }
  const alone = await trial.run({ ...study, scenario, across: undefined });
  return study.variants.map((variant) => ({
    variant,
    together: together.metrics({ variant }),
    alone: alone.metrics({ variant }),
  }));
}

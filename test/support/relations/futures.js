// Each future gives what the same variant gives alone, with that design and a baseline written out by hand.
import { addFutures } from "./random-futures.js";
import { diceOf, fixedAt, randomStudy } from "./random-study.js";

export async function futures(trial) {
  const study = randomStudy(trial.seed);
  addFutures(study, diceOf(trial.seed, "futures"));
  return trial.withoutTies(study, () => bothWays(trial, study));
}

async function bothWays(trial, study) {
  const together = await trial.run(study);
  if (!together.isSolved()) return false;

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
  for (const variant of study.variants) {
    const names = ["cost", "co2", "life_cycle_cost", "npv"];
    trial.sameMetrics(variant, names, together.metrics({ variant }), alone.metrics({ variant }));
  }
  return true;
}

// A marginal price lies between the cost of a little less load and that of a little more.
import { forcedStudy } from "./forced-study.js";
import { diceOf, randomStudy } from "./random-study.js";

const NUDGE = 2e-3;

export async function marginalPrice(trial) {
  const { pick, chance } = diceOf(trial.seed, "marginal price");
  const study = exactlyOptimised(
    chance(0.15) ? { ...forcedStudy(trial.seed), variants: ["planned"] } : randomStudy(trial.seed),
  );
  const { scenario, objective } = study;
  // An outage runs on the real days. There, one more kWh on a typical day is as much more on each, and not a share.
  const isAdded = study.days && scenario.outages;
  if (isAdded) delete scenario.demands.motors;
  const own = await trial.run(study);
  if (!own.isSolved()) return false;

  const { carrier, sites } = pick(scenario.demands.lights, ...(isAdded ? [] : Object.values(scenario.demands)));
  const demands = Object.keys(scenario.demands).filter(
    (name) => scenario.demands[name].carrier === carrier && `${scenario.demands[name].sites}` === `${sites}`,
  );
  // Typical days would be picked anew, unless every day changes alike.
  const period = study.days ? 24 / Number.parseInt(scenario.time.step, 10) : study.steps;
  const [one, isOne] = [pick(...Array(period).keys()), period <= 4 && chance(0.5)];
  const isNudged = Array.from({ length: period }, (_, step) => step === one || (!isOne && chance(0.6)));

  const slopes = [];
  let price;
  for (const sign of [-1, 1]) {
    const nudged = structuredClone(study);
    for (const name of demands) {
      const series = nudged.scenario.series[scenario.demands[name].load];
      series.values = series.values.map((kw, step) =>
        isNudged[step % period] ? kw + sign * NUDGE * (isAdded ? 10 : kw) : kw,
      );
    }
    const other = await trial.run(nudged);
    if (!other.isSolved()) {
      slopes.push(sign * Infinity);
      continue;
    }
    const { kwh, worth } = changeAtMarginalPrices(study, demands, own, other);
    if (kwh === 0 || Number.isNaN(worth)) return false;
    slopes.push((other.metrics()[objective] - own.metrics()[objective]) / kwh);
    price = { value: worth / kwh, noise: 2e-8 * Math.abs(own.metrics()[objective] / kwh) };
  }
  if (!price) return false;

  const within = price.noise + 1e-5 * Math.abs(price.value);
  if (price.value < Math.min(...slopes) - within || price.value > Math.max(...slopes) + within)
    trial.report(`${carrier} is priced at ${price.value}, but less saves ${slopes[0]} and more costs ${slopes[1]}`);
  // A wide bracket proves little.
  return Math.abs(slopes[1] - slopes[0]) <= 0.01 * Math.abs(price.value) + within;
}

/** Where one year stands for a project, prices are those of a level yield, as the manual says, and cost is not. */
function exactlyOptimised(study) {
  const { finance, renewables } = study.scenario;
  if (finance.project_life && !finance.years) delete renewables.pv?.degradation;
  return study;
}

/** How much more the demands take in the `other` run, and what the marginal prices say that this adds. */
function changeAtMarginalPrices({ scenario: { finance, sites }, objective }, demands, own, other) {
  const placeOf = ({ year, day, time, site, carrier }) => [year, day, time, sites && carrier === "heat" && site].join();
  const loadsOf = (run) =>
    run.rows("dispatch", { direction: "in" }).filter(({ component }) => demands.includes(component));
  const [before, after] = [loadsOf(own), loadsOf(other)];
  const prices = new Map(
    own.rows("marginal_prices", { carrier: before[0].carrier }).map((row) => [placeOf(row), row.value]),
  );
  let [kwh, worth] = [0, 0];
  for (const [index, row] of before.entries()) {
    const discount = finance.years && objective === "cost" ? (1 + finance.discount_rate) ** -row.year : 1;
    const more = (after[index].kw - row.kw) * row.hours * row.weight * discount;
    if (Math.abs(after[index].kw - row.kw) < 1e-9) continue;
    kwh += more;
    worth += more * (prices.get(placeOf(row)) ?? Number.NaN);
  }
  return { kwh, worth };
}

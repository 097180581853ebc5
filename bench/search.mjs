// Searches all designs of the off-grid study, and judges the genetic searches against the true optimum and front.
import { groupBy } from "../dist/basics/memo.js";
import { range } from "../dist/basics/numbers.js";
import { inScratch, timedRun } from "./support.mjs";

const SEEDS = range(10).map((seed) => seed + 1);
const common = { do: "search", from: "model", follow: "both", limits: { loss_of_supply: 0.015 } };
const both = { ...common, objectives: ["levelised_cost", "chp_efficiency"] };
const stages = {
  data: { do: "load" },
  model: { do: "build", from: "data" },
  truth: { ...both, method: "exhaustive" },
  genetic: { ...common, objective: "levelised_cost", seed: SEEDS },
  nsga2: { ...both, seed: SEEDS },
};

/** The area between a front and a corner just beyond the true front's worst ends. */
function hypervolume(front, [worstCost, worstEfficiency]) {
  const inside = front
    .filter(([cost, efficiency]) => cost < worstCost && efficiency > worstEfficiency)
    .sort(([a], [b]) => a - b);
  return inside.reduce(
    (area, [cost, efficiency], index) =>
      area + ((inside[index + 1]?.[0] ?? worstCost) - cost) * (efficiency - worstEfficiency),
    0,
  );
}

await inScratch("scenarios/off-grid-hybrid.yaml", stages, async (folder) => {
  const { seconds } = timedRun(folder.pipeline, folder, "truth");
  console.log(`All 369,410 designs over 8,832 steps: ${seconds.toFixed(1)} s as a whole process`);
  timedRun(folder.pipeline, folder);

  const fronts = (stage) => {
    const metrics = groupBy(folder.table(`${stage}/metrics`), (row) => row.point);
    const pointOf = ({ point }) =>
      both.objectives.map((name) => metrics.get(point).find((row) => row.metric === name).value);
    const settings = folder
      .table(`${stage}/settings`)
      .filter(({ setting }) => setting === (stage === "truth" ? "follow" : "seed"));
    return [...groupBy(settings, (row) => row.value).values()].map((rows) => rows.map(pointOf));
  };
  const [truth] = fronts("truth");
  const [cheapest, dearest] = [truth[0], truth.at(-1)];
  const corner = [dearest[0] + 0.1 * (dearest[0] - cheapest[0]), cheapest[1] - 0.1 * (dearest[1] - cheapest[1])];
  const report = (name, shortfalls, target) => {
    const within = shortfalls.filter((share) => share <= target).length;
    console.log(
      `${name}: within ${100 * target} % on ${within} of ${SEEDS.length} seeds; the worst is ${(100 * Math.max(...shortfalls)).toFixed(3)} % off`,
    );
  };
  report(
    "Genetic search, cost",
    fronts("genetic").map(([[cost]]) => cost / cheapest[0] - 1),
    0.005,
  );
  report(
    `NSGA-II, hypervolume of ${truth.length} points`,
    fronts("nsga2").map((front) => 1 - hypervolume(front, corner) / hypervolume(truth, corner)),
    0.01,
  );
});

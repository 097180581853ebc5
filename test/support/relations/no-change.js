// What is merely renamed, or is offered and not built, changes nothing.
import { addFutures } from "./random-futures.js";
import { addSeries, diceOf, randomStudy } from "./random-study.js";
import { backwards } from "./running.js";

// An impact that is not minimised can differ between schedules that cost the same.
const MONEY = ["cost", "life_cycle_cost", "npv", "capital", "expected_cost", "expected_npv", "regret"];

function drawn(seed, dice) {
  const study = randomStudy(seed);
  if (dice.chance(0.3)) addFutures(study, dice);
  return study;
}

function compare(trial, study, found, expected, rename = (name) => name) {
  for (const variant of study.variants ?? ["base"]) {
    const [own, other] = [found.metrics({ variant: rename(variant) }), expected.metrics({ variant })];
    trial.sameMetrics(variant, study.objective === "co2" ? ["co2", "cost", "npv"] : MONEY, own, other);
  }
}

export async function renamed(trial) {
  const dice = diceOf(trial.seed, "renamed");
  const study = drawn(trial.seed, dice);
  const { scenario } = study;
  const sections = ["demands", "markets", "converters", "renewables", "stores", "links", "ancillaries", "fees"];
  const names = [
    ...sections.flatMap((section) => Object.keys(scenario[section])),
    ...["wind", "north", "south", "a", "b", "likely", "other", "peak", "season", "roof"],
  ];
  // Each letter is mirrored, which turns the alphabetical order round.
  const mirrored = (name) => `x${[...name].map((letter) => String.fromCharCode(219 - letter.charCodeAt(0))).join("")}`;
  const rename = (text) => text.replace(new RegExp(`\\b(${names.join("|")})\\b`, "g"), mirrored);
  return trial.withoutTies(study, async () => {
    const other = JSON.parse(rename(JSON.stringify(study)), backwards);
    other.variants?.reverse();
    const own = await trial.run(study);
    compare(trial, study, await trial.run(other), own, rename);
    return own.isSolved();
  });
}

export async function dearOption(trial) {
  const dice = diceOf(trial.seed, "dear option");
  const study = drawn(trial.seed, dice);
  const { scenario } = study;
  if (study.objective === "co2") study.objective = "cost";
  const before = { based_on: scenario.baseline === "today" ? ["today"] : undefined };
  Object.assign(scenario, { baseline: "before", variants: { ...scenario.variants, before } });
  const own = await trial.run(study);
  if (!own.isSolved()) return false;

  dice.pick(...optionsFor(study, dice))();
  // A rule, an outage or a shortage can make anything worth its price, and the tables do not show the baseline's sizes.
  const mayNeedIt = scenario.outages || scenario.constraints || typeof own.metrics().npv !== "number";
  const isModel = scenario.converters.chp?.models?.dear;
  if ((mayNeedIt || dice.chance(0.5)) && !(isModel && before.based_on))
    before.remove = [isModel ? "converters.chp.models.dear" : "dear"];
  const offered = await trial.run(study);
  const isDear = ({ component, model, size }) => [component, model].includes("dear") && size > 0;
  if (offered.rows("sizes").some(isDear)) return false;
  compare(trial, study, offered, own);
  return true;
}

/** Each has terms that could leak into the rest: a long life, a yield, a decline, a fixed cost. */
function optionsFor(study, { between, pick, maybe }) {
  const { sites, converters, renewables, stores, links } = study.scenario;
  const dear = (per) => ({
    size: pick({ max: 40 }, { min: 5, max: 40, optional: true }),
    capex: { [per]: 3e6, ...maybe(0.3, () => ({ fixed: 1e4 })) },
    life: pick(2, 40),
    ...maybe(0.3, () => ({ upkeep: { fixed: 500 } })),
  });
  const placed = { sites: sites && ["north"] };
  const renewable = () => {
    renewables.dear = {
      carrier: "electricity",
      yield: addSeries(study, () => between(0, 0.9)),
      degradation: pick(undefined, 0.03),
      curtail: pick(true, false),
      ...dear("per_kw"),
    };
    // Typical days are picked by all series, so another would change them.
    if (study.days) renewables.dear.yield = 0.4;
    if (study.days) delete study.scenario.series[Object.keys(study.scenario.series).at(-1)];
  };
  const engine = { outputs: { electricity: 0.4, heat: 0.5 }, ...dear("per_kw") };
  const store = { carrier: pick("electricity", "heat"), loss: 0.01, ...dear("per_kwh"), ...placed };
  const link = { carrier: "heat", from: "north", to: "south", efficiency: 0.9, ...dear("per_kw") };
  return [
    renewable,
    renewable,
    () => Object.assign(converters, { dear: { input: "gas", rated: "electricity", ...engine, ...placed } }),
    () => Object.assign(stores, { dear: store }),
    sites && (() => Object.assign(links, { dear: link })),
    converters.chp?.models && (() => Object.assign(converters.chp.models, { dear: engine })),
  ].filter(Boolean);
}

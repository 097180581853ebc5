// After an edit to any input, a warm cache gives the very files that a cold one gives.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { addFutures } from "./random-futures.js";
import { diceOf, equipmentOf, randomStudy } from "./random-study.js";
import { backwards, filesOf, runIn, writeAll } from "./running.js";

export async function warmCache(trial) {
  const dice = diceOf(trial.seed, "warm cache");
  const files = JSON.parse(JSON.stringify(filesOf(studyInFiles(trial.seed, dice))));
  const outputsIn = async (name) => {
    const folder = join(trial.folder, name);
    writeAll(folder, files);
    const { out } = await runIn(folder, join(folder, "cache"));
    const written = readdirSync(out, { recursive: true }).filter((file) => file.includes(".") && file !== "run.json");
    return new Map(written.map((file) => [file, readFileSync(join(out, file), "latin1")]));
  };
  const differing = (a, b) => [...new Set([...a.keys(), ...b.keys()])].filter((file) => a.get(file) !== b.get(file));

  const before = await outputsIn("warm");
  if (!before.has(join("best", "metrics.csv"))) return false;
  const edits = Object.entries(editsTo(files, dice)).filter(([, each]) => each);
  // Few studies allow these, so they are drawn more often.
  const rare = edits.filter(([kind]) => /case's|future|rate/.test(kind));
  const [what, edit] = dice.pick(...edits, ...rare, ...rare, ...rare);
  const detail = edit();
  const [warm, cold] = [await outputsIn("warm"), await outputsIn("cold")];
  const stale = differing(warm, cold);
  if (stale.length > 0)
    trial.report(`after an edit to ${what} (${detail}), these differ: ${stale.slice(0, 5).join(", ")}`);
  return differing(before, cold).length > 0;
}

/** A study that reads every kind of file, with a few of the later stages. */
function studyInFiles(seed, dice) {
  const { chance, between, pick } = dice;
  const study = randomStudy(seed, { switching: 0.1 });
  const { scenario, files } = study;
  if (chance(0.4)) addFutures(study, dice);

  const { load } = scenario.demands.lights;
  const loads = (factor) => [["kw"], ...scenario.series[load].values.map((kw) => [(kw * factor).toFixed(3)])];
  Object.assign(files, { "load.csv": loads(1), "case-load.csv": loads(0.8) });
  scenario.series[load] = { file: "load.csv" };

  files["heaters.csv"] = [
    ["model", "maker", "size", "capex.per_unit"],
    ...["A", "B"].map((maker) => [`${maker}1`, maker, between(5, 15), between(100, 900)]),
  ];
  const catalogue = { file: "heaters.csv", where: { maker: "A" } };
  scenario.converters.heater = {
    input: "gas",
    outputs: { heat: 1.4 },
    life: 10,
    catalogue,
    sites: scenario.sites && ["north"],
  };

  const [path, cell] = pick(
    ["converters.heater.catalogue.where.maker", "B"],
    ["converters.heater.catalogue.where.maker", "B"],
    [`series.${load}.file`, "case-load.csv"],
    files["rate.json"] ? ["markets.grid.tariff.file", "case-rate.json"] : ["finance.discount_rate", 0.11],
  );
  if (cell === "case-rate.json") files[cell] = { ...files["rate.json"], fixedmonthlycharge: 5 };
  if (cell !== "case-load.csv") delete files["case-load.csv"];
  files["cases.csv"] = [
    ["case", path, "markets.main.buy.price"],
    ["offer", cell, between(0.04, 0.1)],
  ];

  const gas = (times) => ({ "markets.main.buy.price": { times } });
  const later = [
    { do: "sensitivity", from: "best", design: "kept", vary: gas([1.2]) },
    { do: "table", from: "best", caption: "Costs.", rows: ["variant"], values: [{ metric: "cost" }] },
    { do: "report", from: "best", title: "The plan" },
    ...(study.steps > 4
      ? []
      : [
          { do: "verify", from: "best" },
          { do: "monte_carlo", from: "best", draws: 2, vary: gas({ min: 0.8, max: 1.2 }) },
        ]),
  ];
  const hasCases = chance(0.5);
  study.stages = { later: hasCases ? { do: "sensitivity", from: "best", cases: "cases.csv" } : pick(...later) };
  if (!hasCases) for (const name of Object.keys(files)) if (name.startsWith("case")) delete files[name];
  if (chance(0.25)) study.stages.paper = { do: "report", from: ["best", "later"] };
  if (study.stages.later.do === "report") delete study.stages.paper;
  return study;
}

/** The places of all numbers in a tree, or of those under these keys. */
function numbersIn(tree, isWanted = () => true, trail = []) {
  return Object.entries(tree).flatMap(([key, value]) => {
    const path = [...trail, key].join(".");
    if (typeof value === "object") return numbersIn(value, isWanted, [...trail, key]);
    return Number(value) > 0 && value !== true && isWanted(path) ? [{ holder: tree, key, path }] : [];
  });
}

// These take only whole numbers, or must stay in step with another.
const RIGID = /format|units|years|project_life|term|months|buy_at_most|choices|load_levels|schedule|range|\.max$/;

/** Each edit by its kind, where the study has the thing to edit. An edit says what it did. */
function editsTo(files, { pick, between }) {
  const { "scenario.yaml": scenario, "pipeline.yaml": pipeline } = files;
  const { variants } = scenario;
  const { stages } = pipeline;
  const lower = (tree, isWanted = (path) => !RIGID.test(path)) => {
    const places = tree ? numbersIn(tree, isWanted) : [];
    if (places.length === 0) return undefined;
    return () => {
      const { holder, key, path } = pick(...places);
      holder[key] = Number((holder[key] * between(0.85, 0.95)).toPrecision(4));
      return path;
    };
  };
  const assign = (holder, changes) => () => {
    Object.assign(holder, changes);
    return JSON.stringify(changes);
  };
  const ownPrice = pick({ "markets.main.buy.price": 0.15 }, { "converters.boiler.outputs.heat": 0.7 });
  // Tiers that differ between a month's periods are refused.
  const isTiered = files["rate.json"]?.energyratestructure[0].length > 1;
  const keepsRateValid = (path) => !RIGID.test(path) && !(isTiered && path.startsWith("energyratestructure"));
  const labelled = pick(
    ...equipmentOf(scenario).map(({ spec }) => spec),
    scenario.markets.grid,
    scenario.carriers.heat,
  );
  const caseFile = files["case-load.csv"] ?? files["case-rate.json"];
  const hasMakerB = files["cases.csv"]?.[1][1] === "B";
  // The baseline itself stays as it was, but no longer follows a future or a sweep there.
  const pinned = Object.keys(variants.other?.set ?? {}).find((path) => /^(markets|demands).*(price|load)$/.test(path));
  const pin = (path) =>
    assign(variants.today, { set: { [path]: path.split(".").reduce((at, key) => at[key], scenario) } });
  return {
    "what the baseline takes from a future": pinned && scenario.baseline === "today" && pin(pinned),
    "what the baseline takes from a sweep": stages.later.vary && pin("markets.main.buy.price"),
    "a number": lower(scenario, (path) => !RIGID.test(path) && !/^(series|variants)/.test(path)),
    "a market": lower(scenario.markets),
    finance: lower(scenario.finance),
    "a series": lower(scenario.series),
    "a future": lower(variants.other),
    "the baseline's changes": scenario.baseline === "today" && assign(variants.today, { set: ownPrice }),
    "the baseline": assign(scenario, { baseline: scenario.baseline === "today" ? "base" : "today" }),
    "a future's baseline": variants.other && assign(variants.other, { baseline: "likely" }),
    "a label": assign(labelled, { label: "Another name" }),
    "a variant's label": assign(variants.other ?? variants.today, { label: "Another name" }),
    "a stage's label": assign(pick(stages.best, stages.later), { label: "Another name" }),
    "the words": assign(scenario, pick({ name: "Another name" }, { currency: "EUR" })),
    "the order of keys": () => {
      files["scenario.yaml"] = JSON.parse(JSON.stringify(scenario), backwards);
      return "backwards";
    },
    "a data file": lower(files["load.csv"]),
    "a catalogue": lower(files["heaters.csv"][1]),
    "a case's row of a catalogue": hasMakerB && lower(files["heaters.csv"][2]),
    "a rate": lower(files["rate.json"], keepsRateValid),
    "a table of cases": lower(files["cases.csv"]),
    "a case's file": lower(caseFile, keepsRateValid),
    "a stage's numbers": lower(stages, (path) => /limits|across|vary/.test(path)),
    "a stage's settings": assign(stages.best, pick({ dispatch: false }, { limits: { loss_of_supply: 0.02 } })),
    "a stage's name": () => {
      const name = pick("best", "later", "data");
      pipeline.stages = JSON.parse(JSON.stringify(stages).replaceAll(`"${name}"`, '"anew"'));
      return name;
    },
  };
}

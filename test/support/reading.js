import { readScenario } from "../../src/scenario/read.js";
import { DataStore } from "../../src/study/data-store.js";
import { folderWith } from "./study.js";

export function load(series, time, files = {}) {
  const folder = folderWith({ ...files, "scenario.yaml": { format: 1, time, series } });
  return new DataStore().dataset(readScenario(folder.path("scenario.yaml")).resolve("base"));
}

export function read(content, keys = {}, time = {}) {
  const { calendar, series } = load({ it: { file: "data.csv", ...keys } }, time, { "data.csv": content });
  return {
    start: new Date(calendar.start).toISOString().slice(0, 16),
    minutes: calendar.step / 60_000,
    values: [...series.it.values].map((value) => Number(value.toPrecision(10))),
    filled: series.it.filled,
  };
}

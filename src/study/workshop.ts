import { hashOf } from "../config/hash.js";
import type { Days } from "../days/days.js";
import { makeTimeline, type Timeline } from "../days/timeline.js";
import type { Scenario } from "../scenario/scenario.js";
import { DataFiles } from "../series/files.js";
import { type Dataset, dataIngredients, loadDataset } from "../series/load.js";

const MOST_KEPT = 24;

/** Keeps the most recently used entries, so that a long sweep over the data does not fill the memory. */
function recent<T>(store: Map<string, T>, key: string, make: () => T): T {
  const value = store.get(key) ?? make();
  store.delete(key);
  store.set(key, value);
  if (store.size > MOST_KEPT) store.delete(store.keys().next().value ?? key);
  return value;
}

/** Loads each dataset and lays out each timeline once, however many variants and points share it. */
export class Workshop {
  readonly files = new DataFiles();
  private readonly datasets = new Map<string, Dataset>();
  private readonly timelines = new Map<string, Timeline>();

  dataset(scenario: Scenario): Dataset {
    return recent(this.datasets, this.dataKey(scenario), () => loadDataset(scenario, this.files));
  }

  timeline(scenario: Scenario, days: Days | undefined): Timeline {
    const { time, finance } = scenario.value;
    const horizon = { years: finance?.years ?? 1, standsForYear: time?.stands_for === "year" };
    const key = JSON.stringify([this.dataKey(scenario), horizon, days]);
    return recent(this.timelines, key, () => makeTimeline(this.dataset(scenario), days, horizon));
  }

  /** A scenario as a cache key sees it: with each file's content in place of its path. */
  ingredients(scenario: Scenario): object {
    return { ...scenario.value, ...dataIngredients(scenario, this.files), time: scenario.value.time };
  }

  private dataKey(scenario: Scenario): string {
    return hashOf(dataIngredients(scenario, this.files));
  }
}

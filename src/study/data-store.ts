// Loads each dataset and timeline once for all stages.

import { hashOf } from "../basics/hash.js";
import { recent } from "../basics/memo.js";
import type { Days } from "../days/days.js";
import { makeTimeline, type Timeline } from "../days/timeline.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import { DataFiles, type Files } from "../series/files.js";
import { type Dataset, dataKeyParts, loadDataset, withContent } from "../series/load.js";
import { MOST_STEPS } from "../series/samples.js";
import { checkUses } from "../series/uses.js";

const MOST_KEPT = 24;

/** A scenario's data. All that it gives follows from the scenario and the content of the files that it names. */
export interface Data {
  readonly files: Files;
  dataset(scenario: Scenario): Dataset;
  timeline(scenario: Scenario, days: Days | undefined): Timeline;
  /** A store for data that are needed only for a while, and go with it. */
  apart(): Data;
}

/** Loads each dataset and lays out each timeline once, however many variants and points share it. */
export class DataStore implements Data {
  readonly files: DataFiles;
  private readonly datasets = new Map<string, Dataset>();
  private readonly keys = new WeakMap<object, string>();
  private readonly timelines = new Map<string, Timeline>();

  /** It takes from `known` the files that are open there. */
  constructor(known?: DataFiles) {
    this.files = new DataFiles(known);
  }

  apart(): DataStore {
    return new DataStore(this.files);
  }

  dataset(scenario: Scenario): Dataset {
    const dataset = recent(this.datasets, this.dataKey(scenario), MOST_KEPT, () => loadDataset(scenario, this.files));
    checkUses(scenario, dataset);
    return dataset;
  }

  timeline(scenario: Scenario, days: Days | undefined): Timeline {
    const { time, finance } = scenario.value;
    const horizon = { years: finance?.years ?? 1, standsForYear: time?.stands_for === "year" };
    if (this.dataset(scenario).calendar.count * horizon.years > MOST_STEPS) {
      throw faultAt(
        scenario,
        ["finance", "years"],
        `makes more than ${MOST_STEPS} steps in all. Use fewer years, or a longer time.step.`,
      );
    }
    const key = JSON.stringify([this.dataKey(scenario), horizon, days]);
    return recent(this.timelines, key, MOST_KEPT, () => makeTimeline(this.dataset(scenario), days, horizon));
  }

  /** A scenario as a cache key sees it: with each file's content in place of its path. */
  keyParts(scenario: Scenario): object {
    return { ...withContent(scenario, this.files), ...dataKeyParts(scenario, this.files), time: scenario.value.time };
  }

  private dataKey(scenario: Scenario): string {
    const key = this.keys.get(scenario.value) ?? hashOf(dataKeyParts(scenario, this.files));
    this.keys.set(scenario.value, key);
    return key;
  }
}

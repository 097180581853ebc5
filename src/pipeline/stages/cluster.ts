import { DAY, showDuration } from "../../config/duration.js";
import { remember } from "../../config/memo.js";
import { counted } from "../../config/numbers.js";
import { sortedEntries } from "../../config/tree.js";
import { clusterDays, dayOfItsOwn, peakDays } from "../../days/cluster.js";
import { DayGrid } from "../../days/days.js";
import { type Clustered, dayTables } from "../../report/day-tables.js";
import { faultAt, requireName, type Scenario } from "../../scenario/scenario.js";
import type { Dataset } from "../../series/load.js";
import type { ClusterSettings } from "../settings/data.js";
import { byVariant, type Stage, type Step } from "../stage.js";

/** The series that are some demand's load. */
function loadsOf({ value: { demands, series = {} } }: Scenario): string[] {
  const named = sortedEntries(demands).flatMap(([, { load }]) =>
    typeof load === "object" ? (load.by_year ?? [load.value]) : [load],
  );
  return Object.keys(series)
    .filter((name) => named.includes(name))
    .sort();
}

export const cluster: Stage<ClusterSettings> = {
  takes: ["load"],

  check({ settings, variants, source, path }, { family }) {
    for (const variant of variants) {
      const known = Object.keys(family.resolve(variant).value.series ?? {});
      for (const [index, name] of (settings.series ?? []).entries())
        requireName(source, [...path, "series", index], name, "series", known);
    }
  },

  reads: (step, { family }) =>
    byVariant(step, (variant) => ({
      loads: loadsOf(family.resolve(variant)),
      zone: family.resolve(variant).value.time?.zone,
    })),

  run(step, { family, workshop }) {
    const known = new Map<Dataset, Map<string, Clustered>>();
    const results = byVariant(step, (variant) => {
      const scenario = family.resolve(variant);
      const [dataset, loads] = [workshop.dataset(scenario), loadsOf(scenario)];
      return remember(
        remember(known, dataset, () => new Map<string, Clustered>()),
        JSON.stringify(loads),
        () => pickDays(step, dataset, loads),
      );
    });
    const summary = Object.values(results).map(({ days: { typical }, grid }) => {
      const peaks = typical.filter((day) => day.extreme).length;
      return `${counted(typical.length - peaks, "typical day")}${peaks ? ` and ${counted(peaks, "peak day")}` : ""} for ${counted(grid.dates.length, "day")}`;
    });
    return {
      value: byVariant(step, (variant) => results[variant].days),
      tables: dayTables(step.variants.map((variant) => [variant, results[variant]])),
      summary: [...new Set(summary)],
    };
  },
};

function pickDays(
  { settings, source, path }: Step<ClusterSettings>,
  dataset: Dataset,
  loads: readonly string[],
): Clustered {
  const { calendar, series } = dataset;
  if (DAY % calendar.step !== 0 || calendar.step % 60_000 !== 0) {
    throw faultAt(
      source,
      path,
      `needs steps of whole minutes that divide a day, but the step is ${showDuration(calendar.step)}. Change time.step.`,
    );
  }
  if (calendar.count * calendar.step < DAY - 3_600_000)
    throw faultAt(source, path, "needs at least a day of data. Build straight from the load stage.");
  const grid = new DayGrid(calendar);
  const valuesOf = (names: readonly string[]) => names.map((name) => series[name].values);
  const peaks = (settings.peaks ?? true) ? peakDays(grid, valuesOf(loads)) : [];
  const options = { count: settings.days, seed: settings.seed ?? 1, restarts: settings.restarts ?? 30 };
  const groups = clusterDays(grid, valuesOf(settings.series ?? Object.keys(series).sort()), peaks, options);
  return {
    grid,
    dataset,
    days: { starts: grid.starts, typical: [...groups, ...peaks.map((day) => dayOfItsOwn(grid, day))] },
  };
}

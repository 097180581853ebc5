import { remember } from "../basics/memo.js";
import { counted } from "../basics/numbers.js";
import { showPath } from "../basics/tree.js";
import { loadsOf } from "../days/loads.js";
import { checkDaySettings, pickDays } from "../days/picking.js";
import type { ClusterSettings } from "../pipeline/settings/data.js";
import { byVariant, csvFiles, type Stage } from "../pipeline/stage.js";
import { requireName } from "../scenario/scenario.js";
import type { Dataset } from "../series/load.js";
import { type Clustered, dayTables } from "../tables/day-tables.js";

export const cluster: Stage<ClusterSettings> = {
  takes: ["load"],

  writes: csvFiles("days", "calendar", "profiles", "errors"),

  check(step, { family }) {
    checkDaySettings(step);
    for (const variant of step.variants) {
      const known = Object.keys(family.resolve(variant).value.series ?? {});
      for (const [index, name] of (step.settings.series ?? []).entries())
        requireName(step.source, [...step.path, "series", index], name, "series", known);
    }
  },

  reads: (step, { family }) => byVariant(step, (variant) => ({ loads: loadsOf(family.resolve(variant)) })),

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
    const { series, method, represent } = step.settings;
    const idle = series && method === "calendar" && represent !== "real_day";
    const tables = dayTables(step.variants.map((variant) => [variant, results[variant]]));
    return {
      value: byVariant(step, (variant) => results[variant].days),
      tables,
      summary: [...new Set(summary)],
      caveats: idle ? [`${showPath(step.path)}.series has no effect on mean days of the calendar.`] : [],
    };
  },
};

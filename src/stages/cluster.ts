import { remember } from "../basics/memo.js";
import { counted } from "../basics/numbers.js";
import type { DaySettings } from "../days/keys.js";
import { type Clustered, checkDaySettings, pickDays } from "../days/pick-days.js";
import { byVariant, type StageKind } from "../pipeline/stage.js";
import { requireName } from "../scenario/scenario.js";
import type { Dataset } from "../series/load.js";
import { dayTables } from "../tables/day-tables.js";
import { csvFiles } from "../tables/table.js";

export const cluster: StageKind<DaySettings> = {
  takes: ["load"],
  prepares: true,

  writes: csvFiles("days", "calendar", "profiles", "errors"),

  check(stage, { scenarios }) {
    checkDaySettings(stage);
    for (const variant of stage.variants) {
      const known = Object.keys(scenarios.resolve(variant).value.series ?? {});
      for (const [index, name] of (stage.settings.series ?? []).entries())
        requireName(stage.source, [...stage.path, "series", index], name, "series", known);
    }
  },

  run(stage, { view }) {
    const known = new Map<Dataset, Map<string, Clustered>>();
    const results = byVariant(stage, (variant) => {
      const [dataset, { loads }] = [view("dataset", variant), view("loads", variant)];
      return remember(
        remember(known, dataset, () => new Map<string, Clustered>()),
        JSON.stringify(loads),
        () => pickDays(stage, dataset, loads),
      );
    });
    const summary = Object.values(results).map(({ days: { typical }, grid }) => {
      const peaks = typical.filter((day) => day.extreme).length;
      return `${counted(typical.length - peaks, "typical day")}${peaks ? ` and ${counted(peaks, "peak day")}` : ""} for ${counted(grid.dates.length, "day")}`;
    });
    const { series, method, represent } = stage.settings;
    const idle = series && method === "calendar" && represent !== "real_day";
    const tables = dayTables(stage.variants.map((variant) => [variant, results[variant]]));
    return {
      value: byVariant(stage, (variant) => results[variant].days),
      tables,
      summary: [...new Set(summary)],
      caveats: idle ? [`stages.${stage.name}.series has no effect on mean days of the calendar.`] : [],
    };
  },
};

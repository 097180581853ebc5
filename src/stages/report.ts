import { basename } from "node:path";
import { DAY } from "../basics/duration.js";
import { versions } from "../basics/installation.js";
import { counted } from "../basics/numbers.js";
import { sortedEntries } from "../basics/tree.js";
import { caveatsOf, narrowed, readsForShowing, styleOf } from "../pipeline/showing.js";
import { byVariant, type Stage, type StageKind, stagesBefore } from "../pipeline/stage.js";
import type { Facts } from "../report/answer.js";
import type { Chapter } from "../report/chapter.js";
import type { Provenance } from "../report/provenance.js";
import { withBaselines } from "../scenario/read.js";
import type { Scenario } from "../scenario/scenario.js";
import { yearsCovered } from "../series/calendar.js";
import { filePathsOf } from "../series/files.js";
import type { DataStore } from "../study/data-store.js";
import type { Study } from "../study/study.js";
import type { ReportSettings } from "./report.keys.js";

function provenanceOf(stage: Stage, { scenarios, data }: Study): Provenance {
  const resolved = withBaselines(scenarios, stage.variants).map(scenarios.resolve);
  const files = resolved.flatMap((scenario) => filesOf(scenario, data));
  const withoutFolders = (value: object) =>
    JSON.parse(
      JSON.stringify(value, (key, item) =>
        key === "file" ? (Array.isArray(item) ? item.map((path) => basename(path)) : basename(String(item))) : item,
      ),
    );

  return {
    versions: versions(),
    files: [...new Map(files.map((row) => [row.join(), row])).values()],
    scenarios: Object.fromEntries(resolved.map(({ variant, value }) => [variant, withoutFolders(value)])),
    stages: solvingStagesOf(stage),
  };
}

const solvingStagesOf = (stage: Stage): Record<string, object> =>
  Object.fromEntries(
    stagesBefore(stage)
      .filter(({ kind }) => kind.takes !== "any")
      .map((each) => [each.name, { do: each.do, from: each.inputs[0]?.name, ...(each.settings as object) }]),
  );

const filesOf = (scenario: Scenario, { files }: DataStore): string[][] =>
  sortedEntries(scenario.value.series).flatMap(([name, spec]) =>
    filePathsOf(name, spec).flatMap((path) =>
      files.at(scenario, path).map((file) => [name, basename(file.path), file.hash.slice(0, 16)]),
    ),
  );

function factsOf(variant: string, { scenarios, data }: Study): Facts {
  const scenario = scenarios.resolve(variant);
  const { time, finance, markets = {} } = scenario.value;
  const { calendar } = data.dataset(scenario);
  const span =
    time?.stands_for || yearsCovered(calendar) === 1
      ? "a year"
      : `over ${counted((calendar.count * calendar.step) / DAY, "day")}`;
  return {
    period: finance?.years ? `over ${counted(finance.years, "year")}, discounted` : span,
    energyPeriod: finance?.years ? "in the first year" : span,
    baseline: scenarios.baselineOf(variant),
    markets: Object.keys(markets),
  };
}

export const report: StageKind<ReportSettings> = {
  takes: "any",

  writes: ["report.html"],
  severalInputs: true,
  reports: true,
  reads: (stage, study) => ({
    ...readsForShowing(stage, study),
    name: study.scenarios.name,
    // The page lists these, so it is out of date when they change, even if no result does.
    scenarios: withBaselines(study.scenarios, stage.variants).map((variant) =>
      study.data.keyParts(study.scenarios.resolve(variant)),
    ),
    files: withBaselines(study.scenarios, stage.variants).flatMap((variant) =>
      filesOf(study.scenarios.resolve(variant), study.data),
    ),
    stages: solvingStagesOf(stage),
  }),
  async run(stage, context) {
    const { toPage } = await import("../report/page.js");
    const chapters = context.inputs.map((input): Chapter => {
      const { value, forReport, files, summary, warnings } = input;
      const after = stagesBefore(input.stage).map(({ name, do: does }) => ({ name, does }));
      return {
        ...narrowed(stage, input),
        does: input.stage.do,
        settings: input.stage.settings as object,
        after,
        value,
        forReport,
        files,
        summary,
        warnings,
      };
    });
    const page = await toPage({
      title: stage.settings.title ?? context.scenarios.name ?? "Cogent report",
      chapters,
      caveats: caveatsOf(context),
      style: styleOf(stage, context),
      facts: byVariant(stage, (variant) => factsOf(variant, context)),
      provenance: provenanceOf(stage, context),
    });
    return { value: undefined, tables: {}, files: { "report.html": page } };
  },
};

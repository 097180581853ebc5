import { basename } from "node:path";
import { DAY } from "../basics/duration.js";
import { versions } from "../basics/installation.js";
import { counted } from "../basics/numbers.js";
import { sortedEntries } from "../basics/tree.js";
import type { ReportSettings } from "../pipeline/settings/showing.js";
import { byVariant, type Stage, type Step, type Surroundings } from "../pipeline/stage.js";
import { caveatsOf, narrowed, readsForShowing, styleOf } from "../pipeline/stages/shared/showing.js";
import type { Facts } from "../report/answer.js";
import type { Chapter } from "../report/chapter.js";
import type { Provenance } from "../report/provenance.js";
import { withBaselines } from "../scenario/read.js";
import { yearsCovered } from "../series/calendar.js";

const stepsBefore = ({ inputs }: Step): Step[] => [...new Set([...inputs, ...inputs.flatMap(stepsBefore)])];

function provenanceOf(step: Step, { family, workshop }: Surroundings): Provenance {
  const scenarios = withBaselines(family, step.variants).map(family.resolve);
  const files = scenarios.flatMap((scenario) =>
    sortedEntries(scenario.value.series).flatMap(([name, { file }]) =>
      file === undefined
        ? []
        : [[name, basename(file), workshop.files.at(scenario, ["series", name, "file"]).hash.slice(0, 16)]],
    ),
  );
  const withoutFolders = (value: object) =>
    JSON.parse(
      JSON.stringify(value, (key, item) => (key === "file" && typeof item === "string" ? basename(item) : item)),
    );
  const solving = stepsBefore(step).filter(({ stage }) => stage.takes !== "any");
  return {
    versions: versions(),
    files: [...new Map(files.map((row) => [row.join(), row])).values()],
    scenarios: Object.fromEntries(scenarios.map(({ variant, value }) => [variant, withoutFolders(value)])),
    stages: Object.fromEntries(
      solving.map((each) => [each.name, { do: each.do, from: each.inputs[0]?.name, ...(each.settings as object) }]),
    ),
  };
}

function factsOf(variant: string, { family, workshop }: Surroundings): Facts {
  const scenario = family.resolve(variant);
  const { time, finance, markets = {} } = scenario.value;
  const { calendar } = workshop.dataset(scenario);
  const span =
    time?.stands_for || yearsCovered(calendar) === 1
      ? "a year"
      : `over ${counted((calendar.count * calendar.step) / DAY, "day")}`;
  return {
    period: finance?.years ? `over ${counted(finance.years, "year")}, discounted` : span,
    energyPeriod: finance?.years ? "in the first year" : span,
    baseline: family.baselineOf(variant),
    markets: Object.keys(markets),
  };
}

export const report: Stage<ReportSettings> = {
  takes: "any",

  writes: ["report.html"],
  severalInputs: true,
  reads: (step, surroundings) => ({
    ...readsForShowing(step, surroundings),
    name: surroundings.family.name,
    provenance: provenanceOf(step, surroundings),
  }),
  async run(step, running) {
    const { toPage } = await import("../report/page.js");
    const chapters = running.inputs.map((input): Chapter => {
      const { value, exhibit, files, summary, warnings } = input;
      const after = stepsBefore(input.step).map(({ name, do: does }) => ({ name, does }));
      return {
        ...narrowed(step, input),
        does: input.step.do,
        settings: input.step.settings as object,
        after,
        value,
        exhibit,
        files,
        summary,
        warnings,
      };
    });
    const page = await toPage({
      title: step.settings.title ?? running.family.name ?? "Cogent report",
      chapters,
      caveats: caveatsOf(running),
      style: styleOf(step, running),
      facts: byVariant(step, (variant) => factsOf(variant, running)),
      provenance: provenanceOf(step, running),
    });
    return { value: undefined, tables: {}, files: { "report.html": page } };
  },
};

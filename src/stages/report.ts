import { basename } from "node:path";
import { versions } from "../basics/installation.js";
import { withoutFolders } from "../files/names.js";
import { caveatsOf, checkLocale, narrowed, styleOf, wordsFor } from "../pipeline/presentation.js";
import { type Stage, type StageContext, type StageKind, stagesBefore } from "../pipeline/stage.js";
import type { ReportInputs } from "../report/inputs.js";
import type { Provenance } from "../report/sections/method.js";
import { bylineOf, logoOf, paragraphsOf } from "../report/title-block.js";
import { withBaselines } from "../scenario/read.js";
import { filePathsIn } from "../series/files.js";
import { baselineScenario } from "../study/compare/baseline.js";
import type { Study } from "../study/context.js";
import { Numbers } from "../tables/words/numbers.js";
import type { ReportSettings } from "./report.keys.js";

function provenanceOf(stage: Stage, { scenarios, data }: Study): Provenance {
  const resolved = withBaselines(scenarios, stage.variants).map(scenarios.resolve);
  const files = resolved.flatMap((scenario) =>
    filePathsIn(scenario.value).flatMap((path) => data.files.at(scenario, path)),
  );
  const solving = stagesBefore(stage).filter(({ kind }) => kind.takes !== "any");
  return {
    versions: versions(),
    files: [...new Map(files.map(({ path, hash }) => [hash, [basename(path), hash.slice(0, 16)] as const])).values()],
    scenarios: Object.fromEntries(resolved.map(({ variant, value }) => [variant, withoutFolders(value)])),
    stages: Object.fromEntries(
      solving.map((each) => [
        each.name,
        withoutFolders({ do: each.do, from: each.inputs[0]?.name, ...(each.settings as object) }),
      ]),
    ),
  };
}

async function reportInputsOf(stage: Stage<ReportSettings>, context: StageContext): Promise<ReportInputs> {
  const { acrossOf, stageResultsOf, leadOf } = await import("../report/inputs.js");
  const { scenarios, data, inputs } = context;
  const outlineOf = ({ name, do: does, settings }: Stage) => ({ name, does, settings: settings as object });
  const allResults = inputs.map((input) => ({
    ...narrowed(stage, input),
    ...outlineOf(input.stage),
    after: stagesBefore(input.stage).map(outlineOf),
    value: input.value,
    files: input.files,
  }));
  const { lead, sizing } = leadOf(allResults, (variant) => scenarios.baselineOf(variant) === variant);
  const scenario = scenarios.resolve(lead?.variant ?? stage.variants[0]);
  const across = lead && acrossOf(stageResultsOf(lead));
  const style = styleOf({ ...stage, variants: [...new Set([scenario.variant, ...stage.variants])] }, context);
  return {
    ...{ allResults, style, lead, sizing, scenario },
    caveats: caveatsOf(context),
    numbers: new Numbers(style.locale),
    dataset: data.dataset(scenario),
    baseline: baselineScenario(scenarios, { variant: scenario.variant, options: { across } }),
    wordsAt: (path, own = scenario) => wordsFor(own, context, style)(path),
  };
}

export const report: StageKind<ReportSettings> = {
  takes: "any",
  writes: ["report.html", "report.xlsx"],
  severalInputs: true,

  check(stage, { data }) {
    checkLocale(stage);
    logoOf(stage, data.files);
  },

  async run(stage, context) {
    const [{ toPage }, { workbookOf }] = await Promise.all([
      import("../report/page.js"),
      import("../report/workbook.js"),
    ]);
    const { settings } = stage;
    const reportInputs = await reportInputsOf(stage, context);
    const [title, byline] = [settings.title ?? context.scenarios.name ?? "Energy study", bylineOf(settings)];
    const page = toPage(reportInputs, provenanceOf(stage, context), {
      title,
      byline,
      logo: logoOf(stage, context.data.files),
      paragraphs: paragraphsOf(settings.paragraphs),
    });
    return {
      value: undefined,
      tables: {},
      files: { "report.html": page, "report.xlsx": workbookOf(reportInputs, [title, byline]) },
    };
  },
};

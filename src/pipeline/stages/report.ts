import type { ReportSettings } from "../settings/showing.js";
import { caveatsOf, narrowed, readsForShowing, styleOf } from "../showing.js";
import type { Stage } from "../stage.js";

export const report: Stage<ReportSettings> = {
  takes: "any",
  severalInputs: true,

  reads: (step, surroundings) => ({
    ...readsForShowing(step, surroundings),
    name: surroundings.family.name,
  }),

  async run(step, running) {
    const { toPage } = await import("../../report/page/page.js");
    const chapters = running.inputs.map((input) => {
      const { value, files, summary, warnings } = input;
      return { ...narrowed(step, input), does: input.step.do, value, files, summary, warnings };
    });
    const title = step.settings.title ?? running.family.name ?? "Cogent report";
    const page = await toPage({
      title,
      chapters,
      caveats: caveatsOf(running),
      style: styleOf(step, running),
    });
    return { value: undefined, tables: {}, files: { "report.html": page } };
  },
};

import { hoursIn, milliseconds, showDuration } from "../basics/duration.js";
import { tidy } from "../basics/numbers.js";
import { survival } from "../figures/decision-plots.js";
import { toSvg } from "../figures/svg-document.js";
import { checkWithout } from "../model/describe/outages.js";
import { describeSystem } from "../model/model.js";
import { styleOf } from "../pipeline/presentation.js";
import { setupOf } from "../pipeline/solving-result.js";
import type { Stage, StageContext, StageKind } from "../pipeline/stage.js";
import { successorsOf } from "../scenario/dangling-references.js";
import { BASE, faultAt, sectionOf } from "../scenario/scenario.js";
import { type PointPlans, plansAsked } from "../study/questions/survival/plans.js";
import { type Survival, survivalOf } from "../study/questions/survival/survival.js";
import { questionToRepeat } from "../study/questions/sweep/repeat-question.js";
import { designsIn, planIn } from "../tables/designs.js";
import { unpacked } from "../tables/packed.js";
import { describeSurvival, type PointSurvival, survivalTables } from "../tables/survival-tables.js";
import { csvFiles, recordsOf } from "../tables/table.js";
import { Numbers } from "../tables/words/numbers.js";
import type { OutageSettings } from "./outage.keys.js";

const NO_RESERVE =
  'The stores keep no reserve, so each start has only what ordinary operation happens to leave. With the outage under the scenario\'s "outages", they keep one.';

/** These hand on no question, so their designs and levels are read from their tables. */
const writesLevels = ({ do: does, settings }: Stage): boolean | undefined =>
  ["verify", "simulate", "search"].includes(does)
    ? ((settings as { dispatch?: boolean }).dispatch ?? does === "simulate")
    : undefined;

async function plansOf({ inputs: [from] }: Stage, context: StageContext, variant: string): Promise<PointPlans[]> {
  const { scenarios, data, inputs } = context;
  if (writesLevels(from) !== undefined) {
    const scenario = scenarios.resolve(variant);
    return [...designsIn(inputs[0].tables, variant)].map(([point, design]) => {
      const system = describeSystem(scenario, data.timeline(scenario, undefined), { design });
      return { point, periods: [{ system, plan: planIn(inputs[0].tables, variant, point, system) }] };
    });
  }
  const setup = setupOf(context);
  return plansAsked(context, { variant, days: setup.days[variant], question: questionToRepeat({}, setup) });
}

export const outage: StageKind<OutageSettings> = {
  takes: ["build", "optimise", "pareto", "choose", "verify", "simulate", "search"],
  writes: [...csvFiles("survival", "worst_start", "starts"), "survival.svg"],

  check({ settings, variants, inputs: [from], source, path }, { scenarios }) {
    for (const scenario of variants.map(scenarios.resolve)) {
      // A variant may do without something that is to fail in the others.
      const known = [BASE, ...variants]
        .map(scenarios.resolve)
        .find(({ value }) => settings.without.every((name) => sectionOf(value, name)));
      checkWithout(source, [...path, "without"], settings.without, known ?? scenario);
      if (writesLevels(from) !== undefined && scenario.value.finance?.periods)
        throw faultAt(
          source,
          [...path, "from"],
          `cannot take a pathway from ${from.name}. Name the stage that sizes it.`,
        );
      if (writesLevels(from) === false && Object.keys(scenario.value.stores ?? {}).length > 0)
        throw faultAt(
          source,
          [...path, "from"],
          `needs the stores' levels. Give the stage ${from.name} "dispatch: true".`,
        );
    }
  },

  vet({ settings, variants, source, path }, { scenarios, data }) {
    for (const { step } of variants.map((variant) => data.dataset(scenarios.resolve(variant)).calendar))
      if (milliseconds(settings.up_to) < step)
        throw faultAt(source, [...path, "up_to"], `is shorter than a step. Give at least ${showDuration(step)}.`);
  },

  async run(stage, context) {
    const { without, up_to: upTo } = stage.settings;
    const all: PointSurvival[] = [];
    const { scenarios } = context;
    const warnings = new Set(
      stage.variants.flatMap((variant) =>
        without.flatMap((name) => {
          const successors = successorsOf(name, scenarios.resolve(BASE).value, scenarios.resolve(variant).value);
          const spared = successors.filter((other) => !without.includes(other));
          return spared.length > 0
            ? `The variant "${variant}" has no ${name} to lose, and ${spared.join(" and ")} go on working. To try it without those, give it a stage of its own.`
            : [];
        }),
      ),
    );
    for (const variant of stage.variants)
      for (const { point, periods } of await plansOf(stage, context, variant)) {
        const found: Survival[] = [];
        for (const { system, plan } of periods) {
          const own = await context.progress.doing("trying an outage from every start", () =>
            survivalOf(system, plan, without, hoursIn(upTo), context.solver),
          );
          found.push(own);
          const hours = tidy(own.most * own.timeline.steps[0].hours);
          if (hours < tidy(hoursIn(upTo))) warnings.add(`Outages are tried in whole steps, so up to ${hours} h.`);
          const hasStore = system.stores.some(({ asset }) => plan.sizes[asset.id].size > 0);
          if (hasStore && system.outages.length === 0 && own.lasted.some((steps) => steps < own.most))
            warnings.add(NO_RESERVE);
        }
        all.push({ variant, point, periods: found });
      }

    const named = (own: PointSurvival) =>
      [stage.variants.length > 1 && own.variant, all.length > stage.variants.length && `point ${own.point}`]
        .filter(Boolean)
        .join(", ");
    const summary = all.map((own) => [named(own), describeSurvival(own)].filter(Boolean).join(": "));
    const tables = survivalTables(all);
    const figure = survival(styleOf(stage, context), recordsOf(unpacked(tables).survival));
    return {
      value: undefined,
      tables,
      summary,
      warnings: [...warnings],
      files: { "survival.svg": toSvg(figure, new Numbers(), "The chance of lasting an outage") },
    };
  },
};

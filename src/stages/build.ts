import { hashOf } from "../basics/hash.js";
import type { Days } from "../days/days.js";
import { byVariant, csvFiles, type Stage, type Step, type Surroundings } from "../pipeline/stage.js";
import type { Setup } from "../pipeline/stages/shared/solving.js";
import { type Family, withBaselines } from "../scenario/read.js";
import { faultAt } from "../scenario/scenario.js";
import { checkScenario } from "../study/check.js";

function scenariosOf({ variants }: Step, { family, workshop }: Surroundings): object {
  const all = withBaselines(family, variants);
  return Object.fromEntries(
    all.map((variant) => [
      variant,
      {
        ...workshop.ingredients(family.resolve(variant)),
        baseline: family.baselineOf(variant),
        dropped: family.droppedIn(variant),
      },
    ]),
  );
}

function idleFinance(family: Family, variant: string): string[] {
  const { value } = family.resolve(variant);
  const weighed = /"(grant|replacement|residual|yearly_change|yearly_factors|by_year)"/.test(JSON.stringify(value));
  const compared = family.variants.some((other) => family.baselineOf(other) !== undefined);
  return value.finance?.project_life && !weighed && !compared
    ? ['finance.project_life has no effect without a "baseline" to compare with.']
    : [];
}

/** Problems are cheap to build and large to store, so this stage checks them and hands on the recipe. */
export const build: Stage = {
  takes: ["load", "cluster"],

  writes: csvFiles("model"),

  reads: scenariosOf,

  run(step, running) {
    const { family, workshop, inputs } = running;
    const days = byVariant(step, (variant) => (inputs[0].value as Record<string, Days> | undefined)?.[variant]);

    const scenarios = step.variants.map(family.resolve);
    const rows = scenarios.map((scenario) => {
      const baseline = family.resolve(family.baselineOf(scenario.variant) ?? scenario.variant);
      const frame = (of: typeof scenario) =>
        hashOf([workshop.dataset(of).calendar, of.value.time?.stands_for, of.value.finance?.years]);
      if (frame(baseline) !== frame(scenario)) {
        throw faultAt(
          baseline,
          ["baseline"],
          `covers another time than the variant "${scenario.variant}", so the two cannot be compared. Give them the same \`time\` and finance.years.`,
        );
      }
      const { steps, periods, years } = workshop.timeline(scenario, days[scenario.variant]);
      return [scenario.variant, years, periods.length / years, steps.length];
    });
    const doubts = step.variants.flatMap((variant) =>
      withBaselines(family, [variant]).flatMap((each) => [
        ...family.droppedIn(each),
        ...checkScenario(family.resolve(each), workshop, { days: days[variant] }),
        ...idleFinance(family, each),
      ]),
    );
    const value: Setup = { days, scenarios: hashOf(scenariosOf(step, running)) };
    return {
      value,
      tables: { model: { columns: ["variant", "years", "periods", "steps"], rows } },
      caveats: doubts,
    };
  },
};

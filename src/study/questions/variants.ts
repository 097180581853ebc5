// Asks one question of each variant of a stage.

import { remember } from "../../basics/memo.js";
import { sum } from "../../basics/numbers.js";
import { metricUnit } from "../../scenario/scenario.js";
import { type Indicator, type IndicatorValue, npvOf } from "../compare/indicators.js";
import { regretsOf } from "../compare/regret.js";
import { valueOfForesight, valueOfWaiting } from "../compare/value-of-planning.js";
import type { StudyContext } from "../context.js";
import { Case } from "../optimise/case/case.js";
import { FutureView } from "../optimise/case/future-view.js";
import type { IndexWeights } from "../optimise/case/indices.js";
import { EXPECTED } from "../optimise/case/limits.js";
import type { SolveOptions } from "../optimise/case/options.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import { type Point, pointsOf, type VariantPoints } from "./points.js";
import { ask, type Question } from "./question.js";
import type { Setup } from "./setup.js";
import { answerCase, subjectOf } from "./solve-case.js";

/** The setup that it gives hands the question on. */
export async function askVariants(
  context: StudyContext,
  setup: Setup,
  variants: readonly string[],
  question: Question,
) {
  const { goal, options } = question;
  const indices: Record<string, IndexWeights> = {};
  const waiting = new Map<CaseSolution, Promise<IndicatorValue>>();
  const askVariant = async (variant: string): Promise<VariantPoints> => {
    const asked = { variant, days: setup.days[variant], question };
    // A future's own optimum is solved while they are solved together, and the cache then has it.
    if (options.across?.[variant] && "objective" in goal && Object.keys(options.limits).length === 0)
      subjectOf(context, { ...asked, question: { goal, options: { ...options, across: undefined } } })
        .then((alone) => ask({ goal, options }, alone))
        .catch(() => {});
    const answer = await answerCase(context, asked);
    indices[variant] = await answer.subject.indices.known();
    const found = await pointsOf(variant, answer, "objective" in goal);
    const metric = "objective" in goal ? goal.objective : goal.front.objectives[0];
    const unit = metricUnit(answer.subject.system.scenario.value, metric);
    const regrets = options.across?.[variant] && (await regretsOf(context, answer));
    const indicatorsOf = async ({ number }: Point): Promise<Indicator[]> => {
      const [{ subject }, solution] = [answer, answer.answer.points[number - 1]];
      const figures: Record<string, IndicatorValue> = {};
      if (regrets) figures.regret = regrets.get(solution) ?? "the future has no optimum of its own";
      if (solution.totals && subject.system.pathway) {
        if (subject instanceof FutureView)
          figures.value_of_waiting = await remember(waiting, solution, () => valueOfWaiting(subject.joint, solution));
        if (subject instanceof Case && options.foresight === "none")
          figures.value_of_foresight = await valueOfForesight(subject, solution);
      }
      return Object.entries(figures).map(([name, figure]) => ({ name, unit, figure }));
    };
    const points = found.points.map(async (point) => ({ ...point, indicators: await indicatorsOf(point) }));
    return { ...found, points: await Promise.all(points) };
  };

  return {
    found: withMeans(await Promise.all(variants.map(askVariant)), options.across),
    setup: { ...setup, question, indices },
  };
}

/** Adds the weighted means of regret and NPV to each future's points. */
function withMeans(found: readonly VariantPoints[], across: SolveOptions["across"] = {}): readonly VariantPoints[] {
  const futures = found.filter(({ variant }) => across[variant]);
  if (futures.length < Object.keys(across).length) return found;
  const total = sum(futures.map(({ variant }) => across[variant].weight));
  const meanOf = (index: number, figureOf: (point: Point) => unknown) =>
    sum(futures.map(({ variant, points }) => (across[variant].weight / total) * Number(figureOf(points[index]))));
  const means = futures[0]?.points.map(({ costed, indicators = [] }, index) =>
    [
      {
        name: `${EXPECTED}regret`,
        unit: indicators[0].unit,
        figure: meanOf(index, (point) => point.indicators?.[0].figure),
      },
      {
        name: `${EXPECTED}npv`,
        unit: costed?.system.scenario.value.currency ?? "",
        figure: meanOf(index, (point) => point.costed && npvOf(point.costed, point.baseline?.costed)),
      },
    ].filter(({ figure }) => !Number.isNaN(figure)),
  );
  return found.map((own) =>
    futures.includes(own)
      ? {
          ...own,
          points: own.points.map((point, index) => ({
            ...point,
            indicators: [...(point.indicators ?? []), ...means[index]],
          })),
        }
      : own,
  );
}

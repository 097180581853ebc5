// Runs each design of a variant under every draw.

import { counted, range } from "../../../basics/numbers.js";
import type { PlacedSettings } from "../../../files/yaml.js";
import { faultAt, metricUnit } from "../../../scenario/scenario.js";
import type { Change } from "../../../scenario/vary.js";
import { withChanges } from "../../../scenario/vary.js";
import { solveBaseline } from "../../compare/baseline.js";
import { compare, npvOf } from "../../compare/indicators.js";
import { isTooClose, npvRangeOf, TOO_CLOSE } from "../../compare/npv-range.js";
import { baselineBeside } from "../../compare/rescheduling.js";
import type { StudyContext } from "../../context.js";
import { caseOf } from "../../optimise/case/case-of.js";
import { countedMap } from "../../progress.js";
import type { Point, VariantPoints } from "../points.js";
import { baselineOf } from "../points.js";
import { ask } from "../question.js";
import type { Setup } from "../setup.js";
import type { SolveSettings } from "../solve-settings.js";
import type { RepeatedQuestion } from "./repeat-question.js";
import { repeatables } from "./repeat-question.js";
import type { DesignRisk, DrawMetrics } from "./risk.js";
import { riskIndicators, withRegrets } from "./risk.js";
import type { VariedInput } from "./variation.js";

const MOST_SOLVES = 1_000_000;

export const changesIn = (varied: readonly VariedInput[], draw: number): Change[] =>
  varied.map(({ amounts, ...input }) => ({ ...input, amount: amounts[draw] }));

/** How many solves fell short of a proof, and in how many draws a limit gave way, or the baseline had no solution. */
interface DrawCounts {
  stopped: number;
  limitsRelaxed: number;
  incomparable: number;
  /** The draws in which the gaps leave the sign of an NPV open. */
  tooClose: number;
}

/** Its points are the designs with nothing changed. */
export async function runDraws(
  context: StudyContext,
  setup: Setup,
  variant: string,
  { settings, source, path }: PlacedSettings<SolveSettings>,
  varied: readonly VariedInput[],
): Promise<{ found: VariantPoints; risks: DesignRisk[] }> {
  const all = await repeatables(context, variant, { setup, settings, keep: true });
  const count = varied[0].amounts.length;
  const solves = count * (all.length + Number(context.scenarios.baselineOf(variant) !== undefined));
  if (solves > MOST_SOLVES)
    throw faultAt(
      source,
      path,
      `would take ${counted(solves, "solve")}, and the limit is a million. Use fewer draws, or fewer designs.`,
    );

  const troubles = { stopped: 0, limitsRelaxed: 0, incomparable: 0, tooClose: 0 };
  const draws = await countedMap(
    context.progress,
    "draws",
    range(count),
    Math.ceil(context.width / all.length),
    (draw) => runDraw(context, all, changesIn(varied, draw), troubles),
  );

  const spec = context.scenarios.resolve(variant).value;
  const unitOf = (metric: string) => metricUnit(spec, metric === "npv" || metric === "regret" ? "cost" : metric);
  const risks = all.map(({ design = 1 }, index) => {
    // Percentiles of only those draws that the baseline can serve would mislead.
    const results = draws.map(
      (draw) => draw[index] && (troubles.incomparable > 0 ? { ...draw[index], npv: undefined } : draw[index]),
    );
    return { variant, point: design, results, indicators: riskIndicators(results, unitOf("cost")), unitOf };
  });
  const baseline = await baselineOf(all[0].asked.similar.baseline);
  const pointOf = async ({ point, results, indicators }: DesignRisk, index: number): Promise<Point> => {
    const { subject, answer } = all[index].asked.similar;
    const [solution] = answer.points;
    const warnings = warningsOf(results.filter((result) => !result).length, count, troubles);
    return {
      number: point,
      status: solution.status,
      gap: solution.gap,
      costGap: subject.costGap(solution),
      costed: await subject.costed(solution),
      baseline,
      indicators,
      warnings,
    };
  };
  const points = await Promise.all(risks.map(pointOf));
  const requests = points.map(({ number }) => ({ point: number, settings: [["design", number] as const] }));
  return { found: { variant, points, requests }, risks };
}

/** The baseline, which all designs share, and each design, under one set of changes. */
async function runDraw(
  context: StudyContext,
  all: readonly RepeatedQuestion[],
  changes: readonly Change[],
  troubles: DrawCounts,
): Promise<DrawMetrics[]> {
  const [{ asked: first }] = all;
  const scenario = withChanges(context.scenarios.resolve(first.variant), changes);
  const runDesign = async ({ asked: { days, question, kept, similar, terms } }: RepeatedQuestion) => {
    const subject = caseOf(context, scenario, days, question.options, kept, terms);
    const [solution] = (await ask(question, subject, similar.answer)).points;
    return { solution, costed: await subject.costed(solution), costGap: subject.costGap(solution) };
  };
  const [solved, designs] = await Promise.all([
    solveBaseline(context, { ...first, changes, options: first.question.options }),
    Promise.all(all.map(runDesign)),
  ]);
  let baseline = solved;
  for (const { costed, costGap } of designs)
    baseline = baseline && costed ? await baselineBeside(baseline, costed, costGap) : baseline;
  const before = await baseline?.subject.costed(baseline.solution);
  const statuses = [...designs, baseline].map((each) => each?.solution.status);
  troubles.stopped += statuses.filter(
    (status) => status === "time_limit" || status === "best_found" || status === "no_solution",
  ).length;
  troubles.limitsRelaxed += Number(designs.some(({ solution }) => solution.limitsRelaxed));
  troubles.incomparable += Number(baseline !== undefined && !before);
  const baselineGap = baseline?.subject.costGap(baseline.solution) ?? 0;
  troubles.tooClose += Number(
    designs.some(
      ({ costed, costGap }) =>
        costed &&
        before &&
        costGap + baselineGap > 0 &&
        isTooClose(npvRangeOf(costed, compare(costed, before), costGap, baselineGap)),
    ),
  );
  const results = designs.map(({ costed }) => {
    const npv = costed && npvOf(costed, before);
    return costed && (npv === undefined ? costed.totals : { ...costed.totals, npv });
  });
  return withRegrets({ results, baselineCost: before?.totals.cost });
}

function warningsOf(
  failed: number,
  count: number,
  { stopped, limitsRelaxed, incomparable, tooClose }: DrawCounts,
): string[] {
  return [
    failed > 0 &&
      `It has no solution in ${failed} of ${count} draws, which count as losses and are left out of the percentiles.`,
    limitsRelaxed > 0 &&
      `In ${counted(limitsRelaxed, "draw")}, a design cannot keep its point's limits, and is run as near to them as it can be.`,
    incomparable > 0 &&
      `The baseline has no solution in ${incomparable} of ${count} draws, so NPV is not summed up. Give it room to serve them.`,
    tooClose > 0 &&
      `In ${tooClose} of ${count} draws, a gain or a loss is ${TOO_CLOSE}, so the chance of a loss is as uncertain. Give the stage a smaller gap.`,
    stopped > 0 &&
      `The time limit or rounding stopped ${counted(stopped, "solve")} short of a proof, so some draws are overstated or missing.`,
  ].filter((warning) => warning !== false);
}

import pMap from "p-map";
import { counted, range } from "../basics/numbers.js";
import type { MonteCarloSettings } from "../pipeline/settings/risk.js";
import type { Running, Stage, Step } from "../pipeline/stage.js";
import { type Finding, pointOf } from "../pipeline/stages/shared/findings.js";
import { resultOf, solvingFiles } from "../pipeline/stages/shared/result.js";
import { caseOf, checkMetrics, referenceOf, solveBaseline } from "../pipeline/stages/shared/solving.js";
import { questionToRepeat, type Repeatable, repeatables, unannounced } from "../pipeline/stages/shared/sweep.js";
import { checkVaried, idleInputs, variedBy, vetCases } from "../pipeline/stages/shared/varying.js";
import { faultAt, metricUnit } from "../scenario/scenario.js";
import { type Change, withChanges } from "../scenario/vary.js";
import type { Outcome } from "../study/case/case.js";
import { compare } from "../study/indicators.js";
import { ask } from "../study/question.js";
import { type Result, riskIndicators, withRegrets } from "../study/sweep/risk.js";
import { type Distribution, latinDraws } from "../study/sweep/sampling.js";
import type { Varied } from "../study/sweep/variation.js";
import { type Gamble, riskSummary, riskTables } from "../tables/risk-tables.js";

const MOST_SOLVES = 1_000_000;

function drawnBy(step: Step<MonteCarloSettings>): Varied[] {
  const { draws = 200, seed = 1 } = step.settings;
  return variedBy(step, (distribution: Distribution, dotted) => {
    const { min = 0, max = 0, likeliest = min } = "min" in distribution ? distribution : {};
    if (min > likeliest || likeliest > max)
      throw faultAt(step.source, [...step.path, "vary", dotted], "needs min, likeliest and max in rising order.");
    return latinDraws(distribution, draws, seed, dotted);
  });
}

const changesIn = (varied: readonly Varied[], draw: number): Change[] =>
  varied.map(({ amounts, ...input }) => ({ ...input, amount: amounts[draw] }));

export const monteCarlo: Stage<MonteCarloSettings> = {
  takes: ["optimise", "pareto", "choose"],
  check(step, surroundings) {
    checkMetrics(step, surroundings);
    checkVaried(step, surroundings, drawnBy(step), true);
  },
  vet(step, surroundings) {
    const varied = drawnBy(step);
    vetCases(
      step,
      surroundings,
      varied,
      range(varied[0].amounts.length).map((draw) => changesIn(varied, draw)),
    );
  },
  writes: solvingFiles("samples", "draws", "risk"),
  async run(step, running) {
    const varied = drawnBy(step);
    const played = await Promise.all(step.variants.map((variant) => play(step, running, variant, varied)));
    const result = resultOf(
      running,
      played.map(({ finding }) => finding),
      undefined,
      idleInputs(step, running, varied, true),
    );
    const gambles = played.flatMap((each) => each.gambles);
    return { ...result, tables: { ...result.tables, ...riskTables(gambles, varied) }, summary: riskSummary(gambles) };
  },
};

/** Runs each design of a variant under every draw. Its points are those designs with nothing changed. */
async function play(
  step: Step<MonteCarloSettings>,
  running: Running,
  variant: string,
  varied: readonly Varied[],
): Promise<{ finding: Finding; gambles: Gamble[] }> {
  const { series } = await repeatables(running, { variant, question: questionToRepeat(step, running), keep: true });
  const count = varied[0].amounts.length;
  const solves = count * (series.length + Number(running.family.baselineOf(variant) !== undefined));
  if (solves > MOST_SOLVES)
    throw faultAt(
      step.source,
      step.path,
      `would take ${counted(solves, "solve")}, and the limit is a million. Use fewer draws, or fewer designs.`,
    );
  running.expect(solves);

  const troubles = { stopped: 0, eased: 0, incomparable: 0 };
  const drawOnce = async (draw: number) => {
    const changes = changesIn(varied, draw);
    const { baseline, runs } = await runDesigns(unannounced(running), series, changes);
    troubles.stopped += [...runs, baseline].filter(
      ({ status }) => status === "time_limit" || status === "best_found" || status === "no_solution",
    ).length;
    troubles.eased += Number(runs.some(({ eased }) => eased));
    troubles.incomparable += Number(baseline.status !== undefined && !baseline.outcome);
    return withRegrets({
      results: runs.map(({ outcome }) => figuresOf(outcome, baseline.outcome)),
      baselineCost: baseline.outcome?.totals.cost,
    });
  };
  const draws = await pMap(range(count), drawOnce, { concurrency: Math.ceil(running.width / series.length) });

  const unchanged = await runDesigns(unannounced(running), series, []);
  const reference = await referenceOf(series[0].inquiry.similar.baseline);
  const spec = running.family.resolve(variant).value;
  const unitOf = (metric: string) => metricUnit(spec, metric === "npv" || metric === "regret" ? "cost" : metric);
  const gambles = series.map(({ design = 1 }, index) => {
    // Percentiles of only those draws that the baseline can serve would mislead.
    const results = draws.map(
      (draw) => draw[index] && (troubles.incomparable > 0 ? { ...draw[index], npv: undefined } : draw[index]),
    );
    return { variant, point: design, results, indicators: riskIndicators(results, unitOf("cost")), unitOf };
  });
  const points = gambles.map(({ point, results, indicators }, index) => {
    const failed = results.filter((result) => !result).length;
    const warnings = [
      ...(failed > 0
        ? [
            `It has no solution in ${failed} of ${count} draws, which count as losses and are left out of the percentiles.`,
          ]
        : []),
      ...(troubles.eased > 0
        ? [
            `In ${counted(troubles.eased, "draw")}, a design cannot keep its point's limits, and is run as near to them as it can be.`,
          ]
        : []),
      ...(troubles.incomparable > 0
        ? [
            `The baseline has no solution in ${troubles.incomparable} of ${count} draws, so NPV is not summed up. Give it room to serve them.`,
          ]
        : []),
      ...(troubles.stopped > 0
        ? [
            `The time limit or rounding stopped ${counted(troubles.stopped, "solve")} short of a proof, so some draws are overstated or missing.`,
          ]
        : []),
    ];
    return pointOf({ number: point, ...unchanged.runs[index], baseline: reference, indicators, warnings }, false);
  });
  const requests = points.map(({ number }) => ({ point: number, settings: [["design", number] as const] }));
  return { finding: { variant, points, requests }, gambles };
}

/** The baseline, which all designs share, and each design, under one set of changes. */
async function runDesigns(running: Running, series: readonly Repeatable[], changes: readonly Change[]) {
  const [{ inquiry: first }] = series;
  const scenario = withChanges(running.family.resolve(first.variant), changes);
  const runDesign = async ({ inquiry: { days, question, kept, similar } }: Repeatable) => {
    const subject = caseOf(running, scenario, days, question.options, kept);
    const [solved] = (await ask(question, subject, similar.answer)).points;
    return { status: solved.status, gap: solved.gap, eased: solved.eased, outcome: await subject.outcome(solved) };
  };
  const [baseline, runs] = await Promise.all([
    solveBaseline(running, { ...first, changes, options: first.question.options }),
    Promise.all(series.map(runDesign)),
  ]);
  return {
    baseline: { status: baseline?.solved.status, outcome: await baseline?.subject.outcome(baseline.solved) },
    runs,
  };
}

function figuresOf(outcome: Outcome | undefined, baseline: Outcome | undefined): Result {
  const npv = outcome && baseline && compare(outcome, baseline).indicators.find(({ name }) => name === "npv")?.figure;
  return outcome && (typeof npv === "number" ? { ...outcome.totals, npv } : outcome.totals);
}

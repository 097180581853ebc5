import { counted, showNumber, sum } from "../basics/numbers.js";
import { DayGrid, type Days } from "../days/days.js";
import { describeSystem } from "../model/describe.js";
import { LOSS_OF_SUPPLY } from "../model/system/system.js";
import type { VerifySettings } from "../pipeline/settings/solving.js";
import type { Running, Stage } from "../pipeline/stage.js";
import { type Finding, type Point, pointOf, requestsOf } from "../pipeline/stages/shared/findings.js";
import { resultOf, solvingFiles } from "../pipeline/stages/shared/result.js";
import {
  caseOf,
  inquire,
  type Reference,
  referenceOf,
  setupOf,
  solveBaseline,
  solveOptions,
} from "../pipeline/stages/shared/solving.js";
import { designOf } from "../pipeline/stages/shared/sweep.js";
import type { Outcome } from "../study/case/case.js";
import { showStep } from "../study/case/diagnosis.js";
import type { Indices } from "../study/case/indices.js";
import type { Optimum } from "../study/optimiser.js";
import type { Question } from "../study/question.js";
import {
  brokenLimits,
  type Operation,
  operateDesign,
  shortfallsOf,
  withFailingDays,
} from "../study/verify/operation.js";
import { billRows, comparisonRows, unmetRows } from "../tables/verification-tables.js";

const MOST_ROUNDS = 30;

export const verify: Stage<VerifySettings> = {
  takes: ["optimise", "pareto", "choose"],

  writes: solvingFiles("comparison", "unmet", "bills"),

  async run(step, running) {
    const { days, question } = setupOf(running);
    const verifyVariant = async (variant: string): Promise<Finding> => {
      const { answer, subject } = await inquire(running, {
        variant,
        days: days[variant],
        question: question as Question,
      });
      const options = solveOptions(step.settings, question?.options);
      const baseline = await referenceOf(await solveBaseline(running, { variant, days: undefined, options }));
      const verifyPoint = async (solved: Optimum, index: number) => {
        const estimate = answer.requests.some(({ point }) => point === solved) && (await subject.outcome(solved));
        return estimate
          ? [
              await verified(running, step.settings, {
                variant,
                number: index + 1,
                solved,
                estimate,
                baseline,
                indices: subject.indices,
              }),
            ]
          : [];
      };
      return {
        variant,
        points: (await Promise.all(answer.points.map(verifyPoint))).flat(),
        requests: requestsOf(answer),
      };
    };
    return resultOf(running, await Promise.all(step.variants.map(verifyVariant)), undefined);
  },
};

interface Subject {
  readonly variant: string;
  readonly number: number;
  readonly solved: Optimum;
  readonly estimate: Outcome;
  readonly baseline: Reference;
  readonly indices: Indices;
}

/** Runs a point's design on all the data. To refine it, adds the days that it fails on and sizes it again. */
async function verified(running: Running, settings: VerifySettings, subject: Subject): Promise<Point> {
  const { family, workshop, solver, expect } = running;
  const { question, days: allDays } = setupOf(running);
  const { gap, seconds } = solveOptions(settings, question?.options);
  const request = { ...subject.solved.request, floor: undefined, gap, seconds };
  const scenario = family.resolve(subject.variant);
  const first = allDays[subject.variant];
  let { estimate } = subject;
  let days: Days | undefined = first;

  for (let round = 1; ; round++) {
    const design = designOf(estimate);
    const systemOf = (mayFallShort: boolean) =>
      describeSystem(scenario, workshop.timeline(scenario, undefined), { design, mayFallShort });
    const operation = await operateDesign({ systemOf, solver, indices: subject.indices, expect }, request);
    const failing = operation.outcome && fails(operation.outcome, request) ? shortfallsOf(operation.outcome) : [];
    const added = (days?.typical ?? [])
      .filter((day) => !first?.typical.some(({ name }) => name === day.name))
      .map(({ name }) => name);
    const finish = (why?: string) =>
      describe(
        subject,
        estimate,
        operation,
        [
          ...(added.length > 0 ? [`It was sized again with these days added: ${added.join(", ")}.`] : []),
          ...(why ? [why] : []),
        ],
        settings,
      );
    if (!settings.refine) return finish();
    if (failing.length === 0)
      return finish(operation.outcome && added.length > 0 ? "Refining stopped because no day fails." : undefined);

    days = days && withFailingDays(new DayGrid(workshop.dataset(scenario).calendar, days.starts), days, failing);
    if (!days)
      return finish(
        "Refining stopped because no new day appears: each day that fails is a typical day already. Shorter steps, or carry_over on the stores, may help.",
      );
    if (round === MOST_ROUNDS) return finish(`Refining stopped after ${MOST_ROUNDS} rounds, with days still failing.`);
    const resized = caseOf(
      running,
      scenario,
      days,
      { gap, seconds, limits: {} },
      { indices: subject.indices },
      estimate.system.metrics.includes(LOSS_OF_SUPPLY),
    );
    expect(1);
    const solved = await resized.solve(request);
    const outcome = await resized.outcome(solved);
    if (!outcome)
      return finish(`Refining stopped because no design serves the failing days within the limits (${solved.status}).`);
    estimate = outcome;
  }
}

function fails({ totals }: Outcome, { limits }: Optimum["request"]): boolean {
  return (totals[LOSS_OF_SUPPLY] ?? 0) > (limits.find(({ on }) => LOSS_OF_SUPPLY in on)?.max ?? 0) * (1 + 1e-6) + 1e-10;
}

function describe(
  { number, solved, baseline }: Subject,
  estimate: Outcome,
  operation: Operation,
  story: readonly string[],
  { dispatch = false }: VerifySettings,
): Point {
  const { outcome, gap, notes } = operation;
  if (!outcome) return pointOf({ number, status: operation.status, warnings: notes }, false);
  const shortfalls = shortfallsOf(outcome);
  const [worst] = shortfalls.toSorted((a, b) => b.kw - a.kw);
  const hours = sum([...new Set(shortfalls.map(({ step }) => step))].map((step) => step.hours));
  const kwh = sum(shortfalls.map(({ kw, step }) => kw * step.hours));
  const troubles = [
    ...(worst && fails(outcome, solved.request)
      ? [
          `On all the data it leaves ${showNumber(kwh)} kWh unmet in ${counted(hours, "hour")}; the worst is ${showNumber(worst.kw)} kW of ${worst.flow.carrier} on ${showStep(outcome.system, worst.step)}.`,
        ]
      : []),
    ...brokenLimits(outcome, solved.request.limits).map(
      ({ name, value, max }) =>
        `On all the data, ${name} is ${showNumber(value)}, above its limit of ${showNumber(max)}.`,
    ),
  ];
  const indicators = [
    { name: "unmet_energy", figure: kwh, unit: "kWh" },
    { name: "unmet_hours", figure: hours, unit: "h" },
  ];
  const status = troubles.length > 0 ? "violates_limits" : operation.status;
  const point = pointOf(
    { number, status, gap, outcome, baseline, indicators, warnings: [...troubles, ...story, ...notes] },
    dispatch,
  );
  return {
    ...point,
    rows: {
      ...point.rows,
      comparison: comparisonRows(estimate, outcome),
      unmet: unmetRows(outcome, shortfalls),
      bills: billRows(outcome),
    },
  };
}

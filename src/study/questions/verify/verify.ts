// Runs the designs of an earlier stage on all the data. To refine one, adds the days that it fails on and sizes it again.

import { groupBy } from "../../../basics/memo.js";
import { counted, showNumber, sum } from "../../../basics/numbers.js";
import { DayGrid, type Days } from "../../../days/days.js";
import { showStep } from "../../../days/timeline.js";
import { withoutCapital } from "../../../model/describe/yearly-limits.js";
import { describeSystem } from "../../../model/model.js";
import { LOSS_OF_SUPPLY } from "../../../model/system/charges.js";
import { designOf } from "../../../model/system/pathway.js";
import type { CostedPlan } from "../../../model/system/plan.js";
import { showPeriod, yearsBefore } from "../../../scenario/periods.js";
import { waivableRules } from "../../../scenario/rule-names.js";
import type { Scenario } from "../../../scenario/scenario.js";
import { effortOf, type Request } from "../../../solver/job.js";
import { weighted } from "../../../solver/problem/objectives.js";
import { solveBaseline } from "../../compare/baseline.js";
import { baselineBeside } from "../../compare/rescheduling.js";
import type { StudyContext } from "../../context.js";
import { caseOf } from "../../optimise/case/case-of.js";
import { costGapOf } from "../../optimise/case/gap.js";
import type { Indices } from "../../optimise/case/indices.js";
import { signOf } from "../../optimise/case/limits.js";
import type { SolveOptions } from "../../optimise/case/options.js";
import { withFewestWaived } from "../../optimise/waive-rules.js";
import { baselineOf, numberedRequests, type Point, requestedSolutions, type VariantPoints } from "../points.js";
import type { Question } from "../question.js";
import type { Setup } from "../setup.js";
import { answerCase } from "../solve-case.js";
import { type SolveSettings, solveOptions } from "../solve-settings.js";
import { brokenLimits, type Operation, operateDesign } from "./operation.js";
import { type Shortfall, shortfallsOf, withFailingDays } from "./shortfalls.js";

const MOST_ROUNDS = 30;

type VerifySettings = SolveSettings & { readonly refine?: boolean };

/** With the scenario's rules that had to be let go. */
type CheckedOperation = Operation & { readonly waived: readonly string[] };

interface SizedDesign {
  readonly scenario: Scenario;
  readonly days: Days | undefined;
  readonly estimate: CostedPlan;
  readonly request: Request;
  readonly indices: Indices;
  readonly foresight: SolveOptions["foresight"];
}

export async function verifyDesigns(
  context: StudyContext,
  setup: Setup,
  variant: string,
  settings: VerifySettings,
): Promise<VariantPoints> {
  const [days, question] = [setup.days[variant], setup.question as Question];
  const options = solveOptions(settings, question.options);
  const [{ answer, subject, notes = [] }, solved] = await Promise.all([
    answerCase(context, { variant, days, question }),
    solveBaseline(context, { variant, days: undefined, options }),
  ]);
  const [scenario, asSolved] = [context.scenarios.resolve(variant), await baselineOf(solved)];
  const points = await Promise.all(
    requestedSolutions(answer).map(async ({ solution, number }): Promise<Point[]> => {
      const estimate = await subject.costed(solution);
      if (!estimate) return [];
      const request = { ...subject.requestAlone(solution), floor: undefined, ...effortOf(options) };
      const sized = { scenario, days, estimate, request, indices: subject.indices, foresight: options.foresight };
      const run = await verified(context, sized, settings.refine ?? false);
      // What the sizing left open is open still. On the same steps, its bound holds here too.
      const [ofSizing, ofRunning] = [subject.costGap(solution), run.costGap ?? 0];
      const above = days ? ofRunning : Number(run.costed?.modelledCost) - estimate.modelledCost;
      const point = { ...run, costGap: Math.max(ofRunning, ofSizing > 0 ? ofSizing + above || 0 : 0) };
      const rival = solved && point.costed && (await baselineBeside(solved, point.costed, point.costGap));
      const baseline = rival && rival !== solved ? await baselineOf(rival) : asSolved;
      return [{ ...point, warnings: [...point.warnings, ...notes], number, baseline }];
    }),
  );
  return { variant, points: points.flat(), requests: numberedRequests(answer) };
}

async function verified(context: StudyContext, first: SizedDesign, refine: boolean): Promise<Omit<Point, "number">> {
  const { data, solver, progress } = context;
  const { scenario, request, indices, foresight } = first;
  let { days, estimate } = first;
  for (let round = 1; ; round++) {
    const design = designOf(estimate);
    const { countsRenewables, yearlyLimits } = estimate.system.terms;
    const systemWithout = (waived: readonly string[]) => (mayFallShort: boolean) =>
      describeSystem(scenario, data.timeline(scenario, undefined), {
        design,
        mayFallShort,
        countsRenewables,
        yearlyLimits,
        waived,
      });
    const running = withoutCapital(request);
    const { result, waived } = await withFewestWaived(
      waivableRules(scenario),
      (rules) => operateDesign({ systemOf: systemWithout(rules), solver, indices, progress }, running),
      // Demand comes before the site's own rules.
      ({ status, costed }) =>
        status === "infeasible" ? Infinity : costed && fails(costed, request) ? costed.totals[LOSS_OF_SUPPLY] : 0,
    );
    const operation = { ...result, waived };
    const failing = operation.costed && fails(operation.costed, request) ? shortfallsOf(operation.costed) : [];
    const added = (days?.typical ?? [])
      .map(({ name }) => name)
      .filter((name) => !first.days?.typical.some((day) => day.name === name));
    const finish = (why?: string) =>
      pointOf(estimate, operation, running, [
        ...(added.length > 0 ? [`It was sized again with these days added: ${added.join(", ")}.`] : []),
        ...(why ? [why] : []),
      ]);
    if (!refine) return finish();
    if (!days && round === 1) return finish("refine has no effect, since the design was sized on all steps.");
    if (failing.length === 0) return finish(whyNotRefined(operation, running, added.length > 0));

    days = days && withFailingDays(new DayGrid(data.dataset(scenario).calendar, days.starts), days, failing);
    if (!days)
      return finish(
        "Refining stopped because no new day appears: each day that fails is a typical day already. Shorter steps, or carry_over on the stores, may help.",
      );
    if (round === MOST_ROUNDS) return finish(`Refining stopped after ${MOST_ROUNDS} rounds, with days still failing.`);
    const options = { ...effortOf(request), limits: {}, foresight };
    const resized = caseOf(context, scenario, days, options, { indices }, estimate.system.terms);

    const solution = await resized.solve(request);
    const costed = await resized.costed(solution);
    if (!costed)
      return finish(
        `Refining stopped because no design serves the failing days within the limits (${solution.status}). Give the stores carry_over, or size on all the data.`,
      );
    estimate = costed;
  }
}

function whyNotRefined(
  { costed, waived }: CheckedOperation,
  { limits }: Request,
  wasRefined: boolean,
): string | undefined {
  if (costed && (waived.length > 0 || brokenLimits(costed, limits).length > 0))
    return "refine adds only days with unmet demand, and there are none. Size on all the data to keep the rest.";
  return costed && wasRefined ? "Refining stopped because no day fails." : undefined;
}

function fails({ totals }: CostedPlan, { limits }: Request): boolean {
  return (totals[LOSS_OF_SUPPLY] ?? 0) > (limits.find(({ on }) => LOSS_OF_SUPPLY in on)?.max ?? 0) * (1 + 1e-6) + 1e-10;
}

function pointOf(
  estimate: CostedPlan,
  operation: CheckedOperation,
  request: Request,
  story: readonly string[],
): Omit<Point, "number"> {
  const { costed, gap, notes } = operation;
  if (!costed) return { status: operation.status, warnings: notes };
  const shortfalls = shortfallsOf(costed);
  const [worst] = shortfalls.toSorted((a, b) => b.kw - a.kw);
  const hoursOf = ({ step, system }: Shortfall) =>
    step.hours *
    (system.scenario.period ? (step.weight * system.scenario.period.count) / system.timeline.yearShare : 1);
  const steps = groupBy(shortfalls, ({ step, system }) => `${yearsBefore(system.scenario)} ${step.index}`);
  const hours = sum([...steps.values()].map(([first]) => hoursOf(first)));
  const kwh = sum(shortfalls.map((shortfall) => shortfall.kw * hoursOf(shortfall)));
  const { period } = worst?.system.scenario ?? {};
  const troubles = [
    ...(worst && fails(costed, request)
      ? [
          `On all the data it leaves ${showNumber(kwh)} kWh unmet in ${counted(hours, "hour")}${period ? " over all years" : ""}; the worst is ${showNumber(worst.kw)} kW of ${worst.flow.carrier} on ${showStep(worst.system, worst.step)}${period ? `, as in ${showPeriod(period)}` : ""}.`,
        ]
      : []),
    ...brokenLimits(costed, request.limits).map(
      ({ name, value, max }) =>
        `On all the data, ${name} is ${showNumber(signOf(name) * value)}, ${signOf(name) > 0 ? "above" : "below"} its limit of ${showNumber(signOf(name) * max)}.`,
    ),
    ...operation.waived.map((rule) => `On all the data it cannot keep the rule ${rule}, and is run without it.`),
  ];
  const indicators = [
    { name: "unmet_energy", figure: kwh, unit: "kWh" },
    { name: "unmet_hours", figure: hours, unit: "h" },
  ];
  const status = troubles.length > 0 ? "violates_limits" : operation.status;
  const objective = weighted(request.minimise[0], costed.totals);
  const costGap = costGapOf({ request }, gap === undefined ? Infinity : gap * Math.abs(objective));
  return { status, gap, costGap, costed, estimate, indicators, warnings: [...troubles, ...story, ...notes] };
}

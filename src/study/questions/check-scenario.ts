import { InputError } from "../../basics/errors.js";
import { hashOf } from "../../basics/hash.js";
import type { Days } from "../../days/days.js";
import { coversAYear, makeTimeline } from "../../days/timeline.js";
import { warningsAbout } from "../../model/describe/warnings.js";
import { buildModel, describeSystem } from "../../model/model.js";
import { operatedIn } from "../../model/system/system.js";
import type { ScenarioFile } from "../../scenario/read.js";
import { basicMetrics, faultAt, metricUnit, type Scenario } from "../../scenario/scenario.js";
import { baselineScenario } from "../compare/baseline.js";
import type { Study } from "../context.js";
import type { Data } from "../data-store.js";

/** Throws at what the equations refuse, which is the same on one step as on all. */
export function checkEquations(scenario: Scenario, data: Data): void {
  const { calendar, series } = data.dataset(scenario);
  const oneStep = makeTimeline({ calendar: { ...calendar, count: 1 }, series }, undefined, {
    years: 1,
    standsForYear: false,
  });
  // An outage starts at a time that one step does not have, and its equations are the ordinary ones.
  buildModel(describeSystem({ ...scenario, value: { ...scenario.value, outages: undefined } }, oneStep));
}

/**
 * Throws at what is wrong with a scenario and its data, and gives warnings about what is doubtful. Given the `steps`
 * that it is to run on, it warns of those too.
 */
export function checkScenario(scenario: Scenario, data: Data, steps?: { days: Days | undefined }): string[] {
  const whole = describeSystem(scenario, data.timeline(scenario, undefined));
  if (whole.pathway && !coversAYear(whole.timeline))
    throw faultAt(scenario, ["finance", "periods"], "need a year of data, or time.stands_for: year.");
  checkEquations(scenario, data);
  const system = steps?.days ? describeSystem(scenario, data.timeline(scenario, steps.days)) : whole;
  return [...new Set(operatedIn(system).flatMap((own) => warningsAbout(own, steps !== undefined)))];
}

function idleFinance(scenarios: ScenarioFile, variant: string): string[] {
  const { value } = scenarios.resolve(variant);
  const isCompared = scenarios.variants.some((other) => scenarios.baselineOf(other) !== undefined);
  return value.finance?.loan && !isCompared
    ? ['finance.loan has no effect without a "baseline", against which the cash flow is drawn up.']
    : [];
}

/** Checks a variant and its baseline on these days, and gives the warnings of both. */
export function checkVariant({ scenarios, data }: Study, variant: string, days: Days | undefined): string[] {
  const [own, baseline] = [scenarios.resolve(variant), baselineScenario(scenarios, { variant })];
  const warningsOf = (each: Scenario) => [
    ...scenarios.droppedIn(each.variant),
    ...checkScenario(each, data, { days }),
    ...idleFinance(scenarios, each.variant),
  ];
  if (!baseline || baseline.variant === variant) return warningsOf(own);
  const written = scenarios.resolve(baseline.variant);
  checkComparable(own, written, data);
  if (hashOf(written.value.finance) === hashOf(baseline.value.finance)) return [own, baseline].flatMap(warningsOf);
  const revalued = `The baseline of ${variant} is valued with that variant's finance, not its own.`;
  const warnings = warningsOf(own);
  try {
    return [...warnings, ...warningsOf(baseline), revalued];
  } catch (error) {
    if (!(error instanceof InputError && error.problem.includes("finance."))) throw error;
    throw new InputError(error.place, `${error.problem} ${revalued}`);
  }
}

/** Refuses a baseline whose totals are of another time, or in other units. */
function checkComparable(own: Scenario, baseline: Scenario, data: Data): void {
  const timeOf = (of: Scenario) =>
    hashOf([data.dataset(of).calendar, of.value.time?.stands_for, of.value.finance?.years]);
  if (timeOf(baseline) !== timeOf(own))
    throw faultAt(
      baseline,
      ["baseline"],
      `covers another time than the variant "${own.variant}", so the two cannot be compared. Give them the same \`time\` and finance.years.`,
    );
  for (const metric of basicMetrics(own.value)) {
    const [unit, its] = [own, baseline].map(({ value }) => metricUnit(value, metric));
    if (unit && its && unit !== its)
      throw faultAt(
        baseline,
        ["baseline"],
        `counts ${metric} in ${its}, and the variant "${own.variant}" in ${unit}, so the two cannot be weighed. Use one unit in both.`,
      );
  }
}

import { hashOf } from "../basics/hash.js";
import type { Days } from "../days/days.js";
import { makeTimeline } from "../days/timeline.js";
import { buildModel } from "../model/build.js";
import { describeSystem } from "../model/describe.js";
import { warningsAbout } from "../model/warnings.js";
import type { ScenarioFile } from "../scenario/read.js";
import { baselineFor, withBaselines } from "../scenario/read.js";
import type { Scenario } from "../scenario/scenario.js";
import { faultAt } from "../scenario/scenario.js";
import type { DataStore } from "./data-store.js";
import type { Study } from "./study.js";

/** Throws at what the equations refuse, which is the same on one step as on all. */
export function checkEquations(scenario: Scenario, data: DataStore): void {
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
export function checkScenario(scenario: Scenario, data: DataStore, steps?: { days: Days | undefined }): string[] {
  const whole = describeSystem(scenario, data.timeline(scenario, undefined));
  checkEquations(scenario, data);
  const system = steps?.days ? describeSystem(scenario, data.timeline(scenario, steps.days)) : whole;
  return warningsAbout(system, steps !== undefined);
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
  const both = withBaselines(scenarios, [variant]);
  const [own, baseline = own] = both.map(scenarios.resolve);
  const timeOf = (of: Scenario) =>
    hashOf([data.dataset(of).calendar, of.value.time?.stands_for, of.value.finance?.years]);
  if (timeOf(baseline) !== timeOf(own))
    throw faultAt(
      baseline,
      ["baseline"],
      `covers another time than the variant "${variant}", so the two cannot be compared. Give them the same \`time\` and finance.years.`,
    );
  const valued = baselineFor(scenarios, variant) ?? baseline;
  return [
    ...[own, valued]
      .slice(0, both.length)
      .flatMap((each) => [
        ...scenarios.droppedIn(each.variant),
        ...checkScenario(each, data, { days }),
        ...idleFinance(scenarios, each.variant),
      ]),
    ...(valued === baseline ? [] : [`The baseline of ${variant} is valued with that variant's finance, not its own.`]),
  ];
}

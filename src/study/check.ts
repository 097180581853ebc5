import type { Days } from "../days/days.js";
import { makeTimeline } from "../days/timeline.js";
import { buildModel } from "../model/build.js";
import { describeSystem } from "../model/describe.js";
import { doubtsAbout } from "../model/warnings.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Workshop } from "./data-store.js";

/** Throws at what the equations refuse, which is the same on one step as on all. */
export function checkEquations(scenario: Scenario, workshop: Workshop): void {
  const { calendar, series } = workshop.dataset(scenario);
  const oneStep = makeTimeline({ calendar: { ...calendar, count: 1 }, series }, undefined, {
    years: 1,
    standsForYear: false,
  });
  buildModel(describeSystem(scenario, oneStep));
}

/**
 * Throws at what is wrong with a scenario and its data, and gives warnings about what is doubtful. Given the `steps`
 * that it is to run on, it warns of those too.
 */
export function checkScenario(scenario: Scenario, workshop: Workshop, steps?: { days: Days | undefined }): string[] {
  const whole = describeSystem(scenario, workshop.timeline(scenario, undefined));
  checkEquations(scenario, workshop);
  const system = steps?.days ? describeSystem(scenario, workshop.timeline(scenario, steps.days)) : whole;
  return doubtsAbout(system, steps !== undefined);
}

import { makeTimeline } from "../days/timeline.js";
import { buildModel } from "../model/build.js";
import { describeSystem } from "../model/describe.js";
import { doubtsAbout } from "../model/doubts.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Workshop } from "./workshop.js";

/** Throws at what is wrong with a scenario and its data, and gives warnings about what is doubtful. */
export function checkScenario(scenario: Scenario, workshop: Workshop): string[] {
  const system = describeSystem(scenario, workshop.timeline(scenario, undefined));
  // The equations refuse the same things on one step as on all.
  const { calendar, series } = workshop.dataset(scenario);
  const oneStep = makeTimeline({ calendar: { ...calendar, count: 1 }, series }, undefined, {
    years: 1,
    standsForYear: false,
  });
  buildModel(describeSystem(scenario, oneStep));
  return doubtsAbout(system);
}

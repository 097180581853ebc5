// Designs that are run under rules, as points.

import { showNumber } from "../../../basics/numbers.js";
import { describeSystem } from "../../../model/model.js";
import { LOSS_OF_SUPPLY } from "../../../model/system/charges.js";
import type { Design, Sized } from "../../../model/system/design.js";
import type { System, SystemOptions } from "../../../model/system/system.js";
import { faultAt, requireName } from "../../../scenario/scenario.js";
import { type Rule, rolesOf } from "../../../simulate/roles.js";
import { solveBaseline } from "../../compare/baseline.js";
import type { ForVariants, Study, StudyContext } from "../../context.js";
import { type IndexWeights, plainIndices, withIndices } from "../../optimise/case/indices.js";
import { type Baseline, baselineOf, type Point, type VariantPoints } from "../points.js";
import type { Setup } from "../setup.js";
import { solveOptions } from "../solve-settings.js";
import { simulated, statedSizes } from "./simulation.js";

export interface RuleSettings {
  readonly follow: Rule["follow"];
  readonly engines_carry?: "shortfall" | "whole_load";
  readonly electricity?: string;
  readonly heat?: string;
}

export const ruleOf = ({ follow, engines_carry, electricity = "electricity", heat = "heat" }: RuleSettings): Rule => ({
  follow,
  carriesAll: engines_carry === "whole_load",
  power: electricity,
  heat,
});

export function checkRule(
  { settings, variants, source, path }: ForVariants<RuleSettings>,
  { scenarios }: Study,
  onTypicalDays: boolean,
): void {
  if (onTypicalDays)
    throw faultAt(
      source,
      [...path, "from"],
      "is built on typical days, but the rules step through the calendar. Build straight from the load stage.",
    );
  if (settings.engines_carry && settings.follow === "heat")
    throw faultAt(source, [...path, "engines_carry"], "is not used by follow: heat. Remove it.");
  for (const variant of variants) {
    const carriers = Object.keys(scenarios.resolve(variant).value.carriers ?? {});
    requireName(source, [...path, "electricity"], ruleOf(settings).power, "carrier", carriers);
    if (settings.heat !== undefined) requireName(source, [...path, "heat"], settings.heat, "carrier", carriers);
  }
}

/** A variant on all its data, where demand may go unmet. */
export function systemToSimulate({ scenarios, data }: Study, variant: string, terms: SystemOptions = {}): System {
  const scenario = scenarios.resolve(variant);
  return describeSystem(scenario, data.timeline(scenario, undefined), { ...terms, mayFallShort: true });
}

/** Refuses a system that the rules cannot run. Only where the design is the scenario's own is that known beforehand. */
export function vetOwnDesign({ settings, variants }: ForVariants<RuleSettings>, study: Study): void {
  for (const variant of variants) {
    const system = systemToSimulate(study, variant);
    statedSizes(system, "fixed");
    rolesOf(system, ruleOf(settings));
  }
}

/** It meets the same future as the design that is run, if that was made for several. */
export const baselineToCompare = (context: StudyContext, variant: string, setup?: Setup): Promise<Baseline> =>
  solveBaseline(context, {
    variant,
    days: undefined,
    options: { ...solveOptions({}), across: setup?.question?.options.across },
  }).then(baselineOf);

interface SimulatedDesign {
  readonly number: number;
  readonly status: "simulated" | "optimal" | "best_found" | "violates_limits";
  readonly sizes: readonly Sized[];
  /** Whether the stage says how much demand may go unmet, so that it is no surprise. */
  readonly limitsUnmet?: boolean;
  readonly baseline: Baseline;
  /** Those that the design was chosen by. */
  readonly indices?: IndexWeights;
}

export function simulatedPoint(system: System, rule: Rule, run: SimulatedDesign): Point {
  const { number, status, sizes, baseline, indices = plainIndices(system) } = run;
  const { costed: plain, indicators } = simulated(system, rule, sizes);
  const costed = { ...plain, totals: withIndices(plain.totals, indices) };
  const unmet = costed.totals[LOSS_OF_SUPPLY];
  const warnings = [
    ...(status === "violates_limits" ? ["No design that was tried meets the limits. This is the nearest."] : []),
    ...(system.outages.length > 0
      ? ["The rules keep no reserve for the outages. A stage that does outage shows how long it would last."]
      : []),
    ...(!run.limitsUnmet && unmet > 1e-9 ? [`The rules leave ${showNumber(100 * unmet)} % of the demand unmet.`] : []),
  ];
  return { number, status, gap: status === "optimal" ? 0 : undefined, costed, indicators, baseline, warnings };
}

/** Runs each of these designs, by the number of its point. Where there is none, the scenario's own sizes are run. */
export async function simulateDesigns(
  context: StudyContext,
  setup: Setup,
  variant: string,
  settings: RuleSettings,
  designs: ReadonlyMap<number, Design | undefined> = new Map([[1, undefined]]),
): Promise<VariantPoints> {
  const [baseline, indices] = [await baselineToCompare(context, variant, setup), setup.indices?.[variant]];
  const points = [...designs].map(([number, design]) => {
    const system = systemToSimulate(context, variant, { design });
    const sizes = statedSizes(system, "fixed");
    return simulatedPoint(system, ruleOf(settings), { number, status: "simulated", sizes, baseline, indices });
  });
  return {
    variant,
    points,
    requests: points.map(({ number }) => ({ point: number, settings: [["follow", settings.follow]] })),
  };
}

import { showNumber } from "../../../basics/numbers.js";
import { describeSystem } from "../../../model/describe.js";
import { type Design, LOSS_OF_SUPPLY, type Sized, type System } from "../../../model/system/system.js";
import { faultAt, requireName } from "../../../scenario/scenario.js";
import type { Rule } from "../../../simulate/roles.js";
import { type IndexWeights, plainIndices, withIndices } from "../../../study/case/indices.js";
import { simulated } from "../../../study/rules/simulation.js";
import type { SimulateSettings } from "../../settings/simulating.js";
import type { Running, Step, Surroundings } from "../../stage.js";
import { type Point, pointOf } from "./findings.js";
import { type Reference, referenceOf, solveBaseline, solveOptions } from "./solving.js";

type RuleSettings = Pick<SimulateSettings, "follow" | "electricity" | "heat">;

export const ruleOf = ({ follow, electricity = "electricity", heat = "heat" }: RuleSettings): Rule => ({
  follow,
  power: electricity,
  heat,
});

export function checkRule(
  { settings, variants, source, path, inputs }: Step<RuleSettings>,
  { family }: Surroundings,
): void {
  if (inputs[0].do === "build" && inputs[0].inputs[0].do === "cluster") {
    throw faultAt(
      source,
      [...path, "from"],
      "is built on typical days, but the rules step through the calendar. Build straight from the load stage.",
    );
  }
  for (const variant of variants) {
    const carriers = Object.keys(family.resolve(variant).value.carriers ?? {});
    requireName(source, [...path, "electricity"], ruleOf(settings).power, "carrier", carriers);
    if (settings.heat !== undefined) requireName(source, [...path, "heat"], settings.heat, "carrier", carriers);
  }
}

/** A variant on all its data, where demand may go unmet. */
export function systemToSimulate({ family, workshop }: Surroundings, variant: string, design?: Design): System {
  const scenario = family.resolve(variant);
  return describeSystem(scenario, workshop.timeline(scenario, undefined), { design, mayFallShort: true });
}

export async function baselineToCompare(running: Running, variant: string): Promise<Reference> {
  return referenceOf(await solveBaseline(running, { variant, days: undefined, options: solveOptions({}) }));
}

interface Trial {
  readonly number: number;
  readonly status: "simulated" | "optimal" | "best_found" | "violates_limits";
  readonly sizes: readonly Sized[];
  readonly baseline: Reference;
  readonly dispatch: boolean;
  /** Those that the design was chosen by. */
  readonly indices?: IndexWeights;
}

export function simulatedPoint(
  system: System,
  rule: Rule,
  { number, status, sizes, baseline, dispatch, indices = plainIndices(system.scenario) }: Trial,
): Point {
  const { outcome: run, indicators } = simulated(system, rule, sizes);
  const outcome = { ...run, totals: withIndices(run.totals, indices) };
  const unmet = outcome.totals[LOSS_OF_SUPPLY];
  const warnings = [
    ...(status === "violates_limits" ? ["No design that was tried meets the limits. This is the nearest."] : []),
    ...(status === "simulated" && unmet > 1e-9
      ? [`The rules leave ${showNumber(100 * unmet)} % of the demand unmet.`]
      : []),
  ];
  return pointOf(
    { number, status, gap: status === "optimal" ? 0 : undefined, outcome, indicators, baseline, warnings },
    dispatch,
  );
}

import type { Days } from "../../../days/days.js";
import { describeSystem } from "../../../model/model.js";
import type { Design } from "../../../model/system/design.js";
import type { SystemOptions } from "../../../model/system/system.js";
import type { Scenario } from "../../../scenario/scenario.js";
import type { StudyContext } from "../../context.js";
import { Case } from "./case.js";
import type { Indices } from "./indices.js";
import { termsFor } from "./limits.js";
import type { SolveOptions } from "./options.js";

/** A design, with the indices that it was chosen by. */
export interface KeptDesign {
  readonly design?: Design;
  readonly indices?: Indices;
}

/** Demand may go unmet only where a limit says by how much. */
export function caseOf(
  { data, solver, progress }: StudyContext,
  scenario: Scenario,
  days: Days | undefined,
  options: SolveOptions,
  { design, indices }: KeptDesign = {},
  terms: SystemOptions = {},
): Case {
  const needed = termsFor(options.limits);
  const system = describeSystem(scenario, data.timeline(scenario, days), {
    design,
    ...terms,
    mayFallShort: terms.mayFallShort || needed.mayFallShort,
    countsRenewables: terms.countsRenewables || needed.countsRenewables,
    yearlyLimits: needed.yearlyLimits ?? terms.yearlyLimits,
  });
  return new Case(system, { solver, progress }, options, indices);
}

// What a component must provide.

import { showNumber } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import type { AuditRules } from "../audit/audit.js";
import type { Describer } from "../describe/describe.js";
import type { Formulator } from "../formulate/equations.js";
import type { Asset, Flow } from "../system/flows.js";
import type { Plan } from "../system/plan.js";

/** One kind of entry in a scenario. `Spec` is what the user writes, and `Part` the same in numbers, at one site. */
export interface Component<Spec = unknown, Part = unknown>
  extends Describer<Spec, Part>,
    Formulator<Part>,
    AuditRules<Part> {
  /** Its section's schema. Only the build loads it. */
  keys(): Promise<{ readonly section: object }>;
  /** For each flow that it gives: what keeps that from being larger in a step. */
  limitsIn?(part: Part, plan: Plan, step: Step): [Flow, string][];
}

export const reaches = (value: number, limit: number): boolean => value >= limit * (1 - 1e-6);

/** An asset's greatest size, under the key that sets it. */
export function showLargest({ min, max, fewest, most, unit }: Asset): string {
  return `${min === max && fewest === most ? "size" : "size.max"} ${showNumber(max * most)} ${unit}`;
}

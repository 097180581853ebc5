// What a component must provide.

import { showNumber } from "../../basics/numbers.js";
import { valueAt } from "../../basics/tree.js";
import type { Step } from "../../days/timeline.js";
import type { Section } from "../../scenario/scenario.js";
import type { Auditor } from "../audit/auditor.js";
import type { Equations } from "../rules/equations.js";
import type { Asset, Flow, Owner } from "../system/flows.js";
import type { Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import type { SystemBuilder } from "../system-builder.js";

/** One kind of entry in a scenario. `Spec` is what the user writes, and `Part` the same in numbers, at one site. */
export interface Component<Spec = unknown, Part = unknown> {
  readonly section: Section;
  /** Its section's schema. Only the build loads it. */
  keys(): Promise<{ readonly section: object }>;
  /** Registers its flows, assets and charges. One that is no more than charges has no parts, and needs nothing below. */
  describe(builder: SystemBuilder, name: string, spec: Spec): Part[];
  /** What its rows are called in an exported problem. */
  rowsOf?(part: Part): [kind: string, name: string];
  /** Gives each of its flows an expression, and writes its rows. */
  equations?(equations: Equations, part: Part): void;
  /** Checks the same rules on a plan, without the equations. */
  audit?(auditor: Auditor, part: Part): void;
  /** For each flow that it gives: what keeps that from being larger in a step. */
  limitsIn?(part: Part, plan: Plan, step: Step): [Flow, string][];
}

export const partsOf = (system: System, { section }: Component): readonly unknown[] =>
  (valueAt(system, [section]) ?? []) as readonly unknown[];

export const reaches = (value: number, limit: number): boolean => value >= limit * (1 - 1e-6);

/** An asset's greatest size, under the key that sets it. */
export function showLargest({ min, max, fewest, most, unit }: Asset): string {
  return `${min === max && fewest === most ? "size" : "size.max"} ${showNumber(max * most)} ${unit}`;
}

/** Whose a part is: that of its asset or, if it has none, of its first flow. */
export const ownerOf = (part: unknown): Owner =>
  [["asset"], ["flow"], ["buy", "flow"], ["sell", "flow"]].map((path) => valueAt(part, path)).find(Boolean) as Owner;

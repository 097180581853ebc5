// A system's components, whatever their kind.

import { valueAt } from "../../basics/tree.js";
import type { Section } from "../../scenario/scenario.js";
import { componentSections } from "../../scenario/scenario.js";
import type { Owner } from "./flows.js";
import type { System } from "./system.js";

export const partsOf = (system: System, section: Section): readonly unknown[] =>
  (valueAt(system, [section]) ?? []) as readonly unknown[];

/** Whose a part is: that of its asset or, if it has none, of its first flow. */
export const ownerOf = (part: unknown): Owner =>
  [["asset"], ["flow"], ["buy", "flow"], ["sell", "flow"]].map((path) => valueAt(part, path)).find(Boolean) as Owner;

/** The first section with parts that is not among these. A method that knows only some components must turn it down. */
export const sectionBeyond = (system: System, known: readonly Section[]): Section | undefined =>
  componentSections().find((section) => !known.includes(section) && partsOf(system, section).length > 0);

// The rules that a baseline or a given design may be let off, by the names that notes and `waived` use.

import { sortedEntries } from "../basics/tree.js";
import type { Scenario } from "./scenario.js";

export type RuleSection = "constraints" | "outages";

export const ruleName = (section: RuleSection, name: string): string => `${section}.${name}`;

export const isOutage = (rule: string): boolean => rule.startsWith(ruleName("outages", ""));

/** Where two cannot both be kept, the later one goes. */
export const waivableRules = ({ value }: Scenario): string[] =>
  (["constraints", "outages"] as const).flatMap((section) =>
    sortedEntries<unknown>(value[section]).map(([name]) => ruleName(section, name)),
  );

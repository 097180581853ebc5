// The rules that a baseline or a given design may be let off, by the names that notes and `waived` use.

import { sortedEntries } from "../basics/tree.js";
import type { Scenario } from "./scenario.js";

export type RuleSection = "reserves" | "constraints" | "outages";

export const ruleName = (section: RuleSection, name: string): string => `${section}.${name}`;

export const isOutage = (rule: string): boolean => rule.startsWith(ruleName("outages", ""));

/** Where two cannot both be kept, the later one goes. */
export const waivableRules = ({ value }: Scenario): string[] =>
  (["constraints", "reserves", "outages"] as const).flatMap((section) =>
    sortedEntries<object>(value[section]).flatMap(([name, spec]) =>
      section !== "reserves" || "need" in spec ? ruleName(section, name) : [],
    ),
  );

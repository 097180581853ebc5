// Labels are only for readers, so they are kept apart from all that is solved, and changing one solves nothing.

import { valueAt, withValue } from "../basics/tree.js";
import { componentSections } from "./scenario.js";
import { LABELLED } from "./schema/labelled.js";
import type { ScenarioSpec } from "./schema/scenario.js";

export function apartFromLabels(spec: ScenarioSpec): {
  value: ScenarioSpec;
  labels: Record<string, Record<string, string>>;
} {
  const kinds = { ...LABELLED, ...Object.fromEntries(componentSections().map((section) => [section, "component"])) };
  const labels: Record<string, Record<string, string>> = {};
  let value: unknown = spec;
  for (const [section, kind] of Object.entries(kinds)) {
    for (const name of Object.keys(valueAt(spec, [section]) ?? {})) {
      const label = valueAt(spec, [section, name, "label"]);
      if (typeof label !== "string") continue;
      labels[kind] = { ...labels[kind], [name]: label };
      value = withValue(value, [section, name, "label"], undefined);
    }
  }
  return { value: value as ScenarioSpec, labels };
}

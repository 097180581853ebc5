import { validate } from "../files/validate.js";
import type { Source } from "../files/yaml.js";
import type { Scenario } from "./scenario.js";
import { componentSections, faultAt, sectionOf } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";

export const validated = (source: Source): ScenarioSpec => validate<ScenarioSpec>("scenario", source);

/** Validates a changed scenario. */
export function finished(source: Source, variant: string): Scenario {
  const value = validated(source);
  for (const section of componentSections()) {
    for (const name of Object.keys(value[section] ?? {})) {
      if (name === "dump")
        throw faultAt(source, [section, name], "takes the name that results give to dumped energy. Choose another.");
      const first = sectionOf(value, name);
      if (first !== section)
        throw faultAt(source, [section, name], `has the same name as ${first}.${name}. Rename one.`);
    }
  }
  return { value, variant, at: source.at };
}

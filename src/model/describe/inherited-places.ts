// Errors about a catalogue's models point to where a key is written.

import { type Path, valueAt } from "../../basics/tree.js";
import type { Scenario } from "../../scenario/scenario.js";

/** A model's key that it inherits is found where its converter states it. */
export function withInheritedPlaces(scenario: Scenario): Scenario {
  const at = (path: Path) => {
    const inherited = [...path.slice(0, 2), ...path.slice(4)];
    const inherits =
      path[2] === "models" &&
      valueAt(scenario.value, path) === undefined &&
      valueAt(scenario.value, inherited) !== undefined;
    return scenario.at(inherits ? inherited : path);
  };
  return { ...scenario, at };
}

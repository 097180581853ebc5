// The parts of a system, with every series cut down to some steps.

import { remember } from "../../basics/memo.js";
import type { Step } from "../../days/timeline.js";
import { componentSections } from "../../scenario/scenario.js";
import { partsOf } from "../system/parts.js";
import type { System } from "../system/system.js";

type Series = Float64Array | Uint8Array;
export type Cutter = <T>(tree: T) => T;

const isStep = (tree: object): tree is Step => "period" in tree && "weight" in tree;

/** What holds no steps and no series stays the object that it is, and what is shared stays shared. */
export function cutterOf(
  { timeline }: System,
  cutSeries: (series: Series) => Series,
  stepFor: (step: Step) => Step = (step) => step,
): Cutter {
  const known = new Map<object, unknown>();
  const cut: Cutter = <T>(tree: T): T => {
    if (typeof tree !== "object" || tree === null || "id" in tree) return tree;
    if (isStep(tree)) return stepFor(tree) as T;
    return remember(known, tree, () => {
      if (tree instanceof Float64Array || tree instanceof Uint8Array)
        return tree.length === timeline.steps.length ? cutSeries(tree) : tree;
      const [keys, values] = [Object.keys(tree), Object.values(tree)];
      const inner = values.map(cut);
      if (inner.every((value, at) => value === values[at])) return tree;
      return Array.isArray(tree) ? inner : Object.fromEntries(keys.map((key, at) => [key, inner[at]]));
    }) as T;
  };
  return cut;
}

export const cutComponents = (system: System, cut: Cutter): Partial<System> =>
  Object.fromEntries(componentSections().map((section) => [section, cut(partsOf(system, section))]));

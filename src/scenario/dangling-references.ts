// Drops what refers to a component that a variant has removed.

import { type Path, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { ruleName } from "./rule-names.js";
import { sectionOf } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";

/** Takes out what refers to components that a variant has removed, so that the variant need not list it all. */
export function withoutReferences(spec: ScenarioSpec, removed: readonly string[]): ScenarioSpec {
  let tree: unknown = spec;
  const drop = (...path: Path) => {
    tree = withValue(tree, path, undefined);
  };
  /** Says whether the list has lost its last name. */
  const emptied = (...path: Path) => {
    const names = valueAt(tree, path) as string[] | undefined;
    const left = names?.filter((name) => !removed.includes(name));
    if (left) tree = withValue(tree, path, left);
    return left?.length === 0;
  };

  for (const [name, { of }] of sortedEntries(spec.ancillaries)) if (removed.includes(of)) drop("ancillaries", name);
  for (const name of Object.keys(spec.choices ?? {})) if (emptied("choices", name, "of")) drop("choices", name);
  for (const name of Object.keys(spec.outages ?? {})) if (emptied("outages", name, "without")) drop("outages", name);
  for (const name of Object.keys(spec.reserves ?? {})) if (emptied("reserves", name, "from")) drop("reserves", name);
  for (const [name, { sum }] of sortedEntries(spec.constraints)) {
    const gone = Object.keys(sum).filter((term) => removed.includes(componentIn(term)));
    for (const term of gone) drop("constraints", name, "sum", term);
    if (gone.length === Object.keys(sum).length) drop("constraints", name);
  }
  for (const [name, { cuts }] of sortedEntries(spec.measures)) {
    const gone = Object.keys(cuts).filter((demand) => removed.includes(demand));
    for (const demand of gone) drop("measures", name, "cuts", demand);
    if (gone.length === Object.keys(cuts).length) drop("measures", name);
  }
  for (const [name, { buy }] of sortedEntries(spec.markets)) {
    if (emptied("markets", name, "sell", "from")) drop("markets", name, ...(buy ? ["sell"] : []));
  }
  for (const name of Object.keys(spec.stores ?? {})) {
    if (emptied("stores", name, "charge", "from")) tree = withValue(tree, ["stores", name, "charge"], { max: 0 });
  }
  return tree as ScenarioSpec;
}

/** A constraint's term begins with its component, whose name may hold dots itself. */
function componentIn(term: string): string {
  return term.replace(/\.(power\.size|size|units|(in|out)(\..+)?)$/, "");
}

/** A rule loses the name of what a variant removes, and does not pass to what the variant brings in for it. */
export function lapsedBySwaps(before: ScenarioSpec, after: ScenarioSpec, variant: string): string[] {
  const mentions = [
    ...sortedEntries(after.outages).map(([name, { without }]) => ({ rule: ruleName("outages", name), names: without })),
    ...sortedEntries(after.constraints).map(([name, { sum }]) => ({
      rule: ruleName("constraints", name),
      names: Object.keys(sum).map(componentIn),
    })),
    ...sortedEntries(after.reserves).map(([name, { from }]) => ({ rule: ruleName("reserves", name), names: from })),
    ...sortedEntries(after.choices).map(([name, { of }]) => ({ rule: `choices.${name}`, names: of })),
  ];
  return mentions.flatMap(({ rule, names }) =>
    [...new Set(names)].flatMap((name) => {
      const successors = successorsOf(name, before, after).filter((other) => !names.includes(other));
      const lapses = names.every((each) => !sectionOf(after, each));
      return successors.length > 0
        ? `${rule} ${lapses ? "lapses" : "lapses in part"} in the variant "${variant}", which removes ${name}. It does not pass to ${successors.join(" or ")}. To keep it, name that in the rule, with the variant's \`set\`.`
        : [];
    }),
  );
}

/** Where a component is gone: those of its section that are new. */
export function successorsOf(name: string, before: ScenarioSpec, after: ScenarioSpec): string[] {
  const section = sectionOf(before, name);
  if (!section || sectionOf(after, name)) return [];
  return Object.keys(after[section] ?? {})
    .filter((other) => !sectionOf(before, other))
    .sort();
}

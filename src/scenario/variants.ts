// A variant as a list of edits to its scenario.

import type { Path } from "../basics/tree.js";
import { showPath, sortedEntries, valueAt } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import type { Origin } from "./overrides.js";
import { add, droppedBy, remove, set } from "./overrides.js";
import { faultAt, requireName } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";

export interface Edit {
  /** The variant that states it. */
  readonly variant: string;
  readonly kind: "remove" | "add" | "set";
  /** A dotted path or, to remove a component, its name. */
  readonly target: string;
  readonly value?: unknown;
  readonly origin: Origin;
}

/** A scenario in the making, with the keys that each `set` has dropped. */
export interface EditedScenario extends Source {
  readonly dropped?: readonly { readonly by: string; readonly paths: readonly Path[] }[];
}

/** Those of the variants that it is based on come first. */
export function editsOf(root: Source, spec: ScenarioSpec, name: string, waiting: readonly string[] = []): Edit[] {
  const variant = spec.variants?.[name] ?? {};
  const edit = (kind: Edit["kind"], key: string | number, target: string, value?: unknown): Edit => ({
    ...{ variant: name, kind, target, value },
    origin: (inside) => root.at(["variants", name, kind, key, ...inside]),
  });
  const inherited = (variant.based_on ?? []).flatMap((parent, index) => {
    const path = ["variants", name, "based_on", index];
    requireName(root, path, parent, "variant", Object.keys(spec.variants ?? {}));
    if ([...waiting, name].includes(parent)) throw faultAt(root, path, `leads back to "${parent}". Break the circle.`);
    return editsOf(root, spec, parent, [...waiting, name]);
  });
  return [
    ...inherited,
    ...(variant.remove ?? []).map((target, index) => edit("remove", index, target)),
    ...sortedEntries(variant.add).map(([target, value]) => edit("add", target, target, value)),
    ...sortedEntries(variant.set).map(([target, value]) => edit("set", target, target, value)),
  ];
}

export function withEdit(source: EditedScenario, { variant, kind, target, value, origin }: Edit): EditedScenario {
  if (kind === "set") return setNoting(source, `The variant "${variant}"`, target, value, origin);
  return { ...source, ...(kind === "add" ? add(source, target, value, origin) : remove(source, target, origin)) };
}

export function setNoting(
  source: EditedScenario,
  who: string,
  dotted: string,
  value: unknown,
  origin: Origin,
): EditedScenario {
  const dropped = [
    ...(source.dropped ?? []),
    { by: `${who} replaces all of ${dotted}`, paths: droppedBy(source, dotted, value) },
  ];
  return { ...set(source, dotted, value, origin), dropped };
}

export function warningsOfDropped({ value, dropped = [] }: EditedScenario): string[] {
  return dropped.flatMap(({ by, paths }) => {
    const gone = paths.filter((path) => valueAt(value, path) === undefined).map(showPath);
    return gone.length > 0
      ? `${by}, so these keys go: ${gone.sort().join(", ")}. To keep them, set each key by its own path.`
      : [];
  });
}

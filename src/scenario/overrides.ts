// `set`, `add` and `remove`, which keep the place that each key came from.

import { InputError, type Place } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import { isMapping, type Path, parsePath, showPath, valueAt, withValue } from "../basics/tree.js";
import { parseYaml, type Source } from "../files/yaml.js";
import { componentNames, componentSections, sectionOf } from "./scenario.js";

/** Tells where an override, or a key inside its value, was written. */
export type Origin = (inside: Path) => Place;

export const holdsNames = (section: string) =>
  [
    ...componentSections(),
    "series",
    "impacts",
    "indices",
    "carriers",
    "choices",
    "constraints",
    "outages",
    "variants",
  ].includes(section);

export function replaced(source: Source, path: Path, value: unknown, origin: Origin): Source {
  const covers = (other: Path) => path.every((key, index) => String(key) === String(other[index]));
  const isNew = (other: Path) =>
    valueAt(source.value, other) === undefined && other.every((key, index) => key === path[index]);
  return {
    value: withValue(source.value, path, value),
    at: (other) => (covers(other) || isNew(other) ? origin(other.slice(path.length)) : source.at(other)),
  };
}

function refuseMissing(source: Source, path: Path, origin: Origin, remedy = ""): void {
  const depth = path.findIndex((_, index) => valueAt(source.value, path.slice(0, index + 1)) === undefined);
  if (depth < 0) return;
  const parent = valueAt(source.value, path.slice(0, depth));
  const hint = suggest(String(path[depth]), isMapping(parent) ? Object.keys(parent) : []);
  throw new InputError(
    origin([]),
    `${showPath(path.slice(0, depth)) || "The scenario"} has no "${path[depth]}". ${hint}${remedy}`,
  );
}

export function existingPath(source: Source, dotted: string, origin: Origin): Path {
  const path = parsePath(source.value, dotted);
  refuseMissing(source, path, origin);
  return path;
}

/** A key may be new, but the component that it belongs to must exist. */
export function set(source: Source, dotted: string, value: unknown, origin: Origin): Source {
  const path = parsePath(source.value, dotted);
  if (holdsNames(path[0]))
    refuseMissing(source, path.slice(0, 2), origin, " A variant brings in a new one with `add`.");
  for (let depth = 1; depth < path.length; depth++) {
    const parent = valueAt(source.value, path.slice(0, depth));
    if (Array.isArray(parent)) refuseMissing(source, path.slice(0, depth + 1), origin);
    if (parent === undefined || typeof parent === "object") continue;
    throw new InputError(
      origin([]),
      `${showPath(path.slice(0, depth))} is ${JSON.stringify(parent)}, and has no keys. Set it as a whole.`,
    );
  }
  return replaced(source, path, value, origin);
}

/** The paths of the keys that go when this value is set, since a mapping is replaced and not merged. */
export function droppedBy(source: Source, dotted: string, value: unknown): Path[] {
  const lost = (path: Path, before: unknown, after: unknown): Path[] => {
    // A number in place of a range of sizes, or of a quantity's value, is plainly meant.
    if (!isMapping(before) || (!isMapping(after) && /^(size|units|area)$/.test(String(path.at(-1))))) return [];
    return Object.keys(before).flatMap((key) => {
      const kept = valueAt(after, [key]);
      if (kept !== undefined) return lost([...path, key], before[key], kept);
      return ["value", "by_year", "by_month"].includes(key) ? [] : [[...path, key]];
    });
  };
  const path = parsePath(source.value, dotted);
  return lost(path, valueAt(source.value, path), value);
}

export function add(source: Source, dotted: string, value: unknown, origin: Origin): Source {
  const [section, ...name] = dotted.split(".");
  if (!holdsNames(section) || name.length === 0) {
    throw new InputError(origin([]), `"${dotted}" must be a section and a new name, such as converters.turbine.`);
  }
  const path = [section, name.join(".")];
  if (valueAt(source.value, path) !== undefined)
    throw new InputError(origin([]), `${dotted} exists already. Change it with \`set\`.`);
  // A name may have a dot in it, so only the value or a key that is there shows that a path was meant.
  const isWithin = valueAt(source.value, [section, ...name.slice(0, 2)]) !== undefined || !isMapping(value);
  if (isWithin && valueAt(source.value, [section, name[0]]) !== undefined)
    throw new InputError(origin([]), `${section}.${name[0]} exists already. Give it a key with \`set\`.`);
  return replaced(source, path, value, origin);
}

export function remove(source: Source, name: string, origin: Origin): Source {
  const section = sectionOf(source.value, name);
  if (!section && !name.includes(".") && valueAt(source.value, [name]) === undefined) {
    throw new InputError(
      origin([]),
      `There is no component "${name}" to remove. ${suggest(name, componentNames(source.value))}`,
    );
  }
  const path = section ? [section, name] : existingPath(source, name, origin);
  return { value: withValue(source.value, path, undefined), at: source.at };
}

/** Reads `path=value` as given to `--set`; the value is YAML. */
export function parseAssignment(assignment: string): { dotted: string; value: unknown; origin: Origin } {
  const place = { file: `--set ${assignment}` };
  const [, dotted, written] = /^([^=]+)=(.+)$/s.exec(assignment) ?? [];
  if (!dotted) throw new InputError(place, "Write it as path=value, such as markets.grid.buy.price=0.25.");
  if (dotted.trim().startsWith("stages."))
    throw new InputError(place, "--set changes the scenario, not the pipeline. Edit the stage in its file.");
  return { dotted: dotted.trim(), value: parseYaml(written, place.file).value, origin: () => place };
}

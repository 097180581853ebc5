// Paths into the plain values that YAML gives: reading, replacing and merging.

import { isDeepStrictEqual } from "node:util";

/** Plain data as YAML gives it, and paths into it. */
export type Path = readonly (string | number)[];
export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(tree: unknown, path: Path): unknown {
  let node = tree;
  for (const key of path) {
    if (typeof node !== "object" || node === null || !Object.hasOwn(node, key)) return undefined;
    node = (node as Mapping)[key];
  }
  return node;
}

/** A copy with the value at the path replaced; `undefined` removes it. */
export function withValue(tree: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const child = withValue(valueAt(tree, [key]), rest, value);
  if (Array.isArray(tree))
    return tree.flatMap((item, i) => (i !== Number(key) ? [item] : child === undefined ? [] : [child]));
  const { [key]: _replaced, ...others } = isMapping(tree) ? tree : ({} as Mapping);
  return child === undefined ? others : { ...others, [key]: child };
}

/** Mappings merge key by key; anything else in `over` replaces what was there. */
export function merge(under: unknown, over: unknown): unknown {
  if (!isMapping(under) || !isMapping(over)) return over;
  const merged = Object.entries(over).map(([key, value]) => [key, merge(valueAt(under, [key]), value)]);
  return { ...under, ...Object.fromEntries(merged) };
}

/** Splits `a.b.c`. Names may hold dots themselves, so the longest key that the tree has wins. */
export function parsePath(tree: unknown, dotted: string): string[] {
  const words = dotted.split(".");
  const path: string[] = [];
  while (words.length > 0) {
    let count = words.length;
    while (count > 1 && valueAt(tree, [...path, words.slice(0, count).join(".")]) === undefined) count -= 1;
    path.push(words.splice(0, count).join("."));
  }
  return path;
}

export const showPath = (path: Path): string => path.join(".");

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Entries by name, so that the order of keys in a file never shows in a result. */
export function sortedEntries<T>(record: Readonly<Record<string, T>> | undefined): [string, T][] {
  return Object.entries(record ?? {}).sort(([a], [b]) => compareText(a, b));
}

export function listOf<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value as T];
}

export interface TreeChange {
  readonly path: Path;
  readonly before: unknown;
  readonly after: unknown;
}

/** The deepest places at which two trees differ. Lists of mappings are compared item by item, if they are as long. */
export function changesBetween(before: unknown, after: unknown, path: Path = []): TreeChange[] {
  const areAlike = isMapping(before)
    ? isMapping(after)
    : Array.isArray(before) && Array.isArray(after) && before.length === after.length && before.some(isMapping);
  if (!areAlike) return isDeepStrictEqual(before, after) ? [] : [{ path, before, after }];
  const keys = [...new Set([before, after].flatMap((tree) => Object.keys(tree as object)))].sort();
  return keys.flatMap((key) => changesBetween(valueAt(before, [key]), valueAt(after, [key]), [...path, key]));
}

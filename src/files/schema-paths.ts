// What a JSON schema allows at a path, and where else it allows a key.

import type { AnySchemaObject } from "ajv";
import { isMapping, type Path, valueAt } from "../basics/tree.js";

function formsOf(schema: unknown, root: AnySchemaObject): AnySchemaObject[] {
  if (!isMapping(schema)) return [];
  if (typeof schema.$ref === "string") return formsOf(valueAt(root, schema.$ref.split("/").slice(1)), root);
  return Array.isArray(schema.anyOf) ? schema.anyOf.flatMap((form) => formsOf(form, root)) : [schema];
}

/** Each form that a value at this path can take. */
export const formsAt = (root: AnySchemaObject, path: Path): AnySchemaObject[] =>
  path.reduce(
    (forms, key) =>
      forms.flatMap((form) => {
        const item = /^\d+$/.test(String(key)) ? form.items : undefined;
        return formsOf(valueAt(form.properties, [key]) ?? item ?? form.additionalProperties, root);
      }),
    formsOf(root, root),
  );

const keysAt = (root: AnySchemaObject, path: Path) => [
  ...new Set(formsAt(root, path).flatMap(({ properties = {} }) => Object.keys(properties))),
];

/** The places that lie so many keys below this one. */
const below = (root: AnySchemaObject, path: Path, depth: number): Path[] =>
  depth === 0 ? [path] : keysAt(root, path).flatMap((key) => below(root, [...path, key], depth - 1));

/** The same path with one key more or one less, as a store's `power.capex` is to its `capex`. */
function parallelTo(root: AnySchemaObject, path: Path): Path[] {
  const isKey = (of: Path, index: number) => keysAt(root, of.slice(0, index)).includes(String(of[index]));
  // A key of the schema must not be taken for a name of the user's, nor a name for a key.
  const keepsRoles = (other: Path, from: number) =>
    path.every((_, index) => index < from || isKey(path, index) === isKey(other, index + other.length - path.length));
  return path.flatMap((_, index) => {
    const longer = keysAt(root, path.slice(0, index)).map((key) => path.toSpliced(index, 0, key));
    const shorter = index < path.length - 1 && isKey(path, index) ? [path.toSpliced(index, 1)] : [];
    return [
      ...longer.filter((other) => keepsRoles(other, index)),
      ...shorter.filter((other) => keepsRoles(other, index + 1)),
    ];
  });
}

/**
 * The nearest places that take a key which is unknown at `path`: a parallel one, or else up to two levels above or
 * below. Never one beside it, since `upkeep` takes the keys of `capex` but means something else.
 */
export function homesOf(key: string, root: AnySchemaObject, path: Path): Path[] {
  const takesKey = (place: Path) => keysAt(root, place).includes(key);
  // A union may take the key here in another of its forms. Then the place is not at fault.
  if (takesKey(path)) return [];
  const away = (levels: number) => [
    ...(levels <= path.length ? [path.slice(0, -levels)] : []),
    ...below(root, path, levels),
  ];
  const nearestFirst = [parallelTo(root, path), away(1), away(2)];
  return nearestFirst.map((places) => places.filter(takesKey)).find((places) => places.length > 0) ?? [];
}

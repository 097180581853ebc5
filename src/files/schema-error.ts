import type { AnySchemaObject, ErrorObject } from "ajv";
import { InputError } from "../basics/errors.js";
import { tidy } from "../basics/numbers.js";
import { chooseFrom, nearest, suggest } from "../basics/suggest.js";
import { isMapping, type Path, showPath, valueAt } from "../basics/tree.js";
import { formsAt, homesOf } from "./schema-paths.js";
import { fullCheck } from "./schemas.js";
import { ourKeysFor } from "./usual-names.js";
import type { Source } from "./yaml.js";

/** The most telling of Ajv's errors about a value that does not fit its schema, in plain words. */
export function schemaError(name: string, source: Source, path: Path): InputError {
  const fits = fullCheck(name);
  fits(valueAt(source.value, path));
  const errors = fits.errors ?? [];
  const error = errors.reduce((best, next) => (rank(next, errors) > rank(best, errors) ? next : best));
  const at = [...path, ...pointerKeys(error.instancePath)];
  const subject = showPath(at) || "The file";
  if (error.keyword !== "additionalProperties") return new InputError(source.at(at), `${subject} ${explain(error)}`);
  const key = String(error.params.additionalProperty);
  const [root, inside] = [fits.schema as AnySchemaObject, at.slice(path.length)];
  const homes = homesOf(key, root, inside).map((home) => [...path, ...home]);
  const remedy =
    remedyForUsualName(source, [...at, key], (ours) => formsAt(root, [...inside, ...ours]).length > 0) ??
    remedyForKey(source, [...at, key], Object.keys(error.parentSchema?.properties ?? {}), homes);
  return new InputError(source.at([...at, key]), `${subject} has no key "${key}". ${remedy}`);
}

/**
 * Whether these keys are written beside the unknown one at `path`. A key that is set by its path, or from another file,
 * is meant to take the place of one that is there.
 */
function isWrittenBeside(source: Source, path: Path, keys: Path): boolean {
  const other = [...path.slice(0, -1), ...keys];
  const { file, text = "" } = source.at(path);
  const isThere = valueAt(source.value, other) !== undefined;
  return isThere && source.at(other).file === file && !text.includes(`.${path.at(-1)}`);
}

/** Gives our keys for an unknown one that is the field's name for them, or another tool's. */
function remedyForUsualName(source: Source, path: Path, isAllowed: (keys: Path) => boolean): string | undefined {
  const ours = ourKeysFor(String(path.at(-1)), path.slice(0, -1));
  if (!ours?.keys.every(isAllowed)) return undefined;
  const names = ours.keys.map((keys) => `"${showPath(keys)}"`).join(" and ");
  const remedy = ours.keys.every((keys) => isWrittenBeside(source, path, keys))
    ? `It belongs in ${names}, which you have already.`
    : `Did you mean ${names}?`;
  return ours.change ? `${remedy} ${ours.change}` : remedy;
}

/** Says where an unknown key belongs, or which key it may be a slip for. That is never one written beside it. */
function remedyForKey(source: Source, path: Path, allowed: readonly string[], homes: readonly Path[]): string {
  const [parent, key] = [path.slice(0, -1), String(path.at(-1))];
  if (/^\d+$/.test(key)) return "Write decimals with a point, and no commas in numbers.";
  const has = (place: Path, name: string) => valueAt(source.value, [...place, name]) !== undefined;
  const slip = nearest(key, allowed);
  if (homes.length > 0) {
    const open = homes.filter((home) => !has(home, key));
    const show = (places: readonly Path[]) =>
      places.map((home) => (home.length > 0 ? `under ${showPath(home)}` : "at the top level")).join(" or ");
    const move =
      open.length > 0
        ? `It belongs ${show(open)}.`
        : `It belongs ${show(homes)}, which has it already. Remove it here.`;
    return slip && !has(parent, slip) ? `${move} Or did you mean "${slip}"?` : move;
  }
  const isBeside = (name: string) => isWrittenBeside(source, path, [name]);
  if (slip && !isBeside(slip)) return suggest(key, [slip]);
  const free = allowed.filter((name) => !isBeside(name));
  return free.length > 0 ? chooseFrom(free) : "Remove it.";
}

function pointerKeys(pointer: string): string[] {
  const keys = pointer.split("/").slice(1);
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** A misspelt key explains a missing one; and of a union's forms, the one of the right type was meant. */
function rank(error: ErrorObject, all: readonly ErrorObject[]): number {
  if (error.instancePath === "/format") return 1000;
  const depth = pointerKeys(error.instancePath).length;
  if (error.keyword === "additionalProperties") return 100 + depth;
  if (error.keyword === "anyOf") return depth + 0.1;
  const inUnion = all.some((other) => other.keyword === "anyOf" && other.instancePath === error.instancePath);
  if (inUnion && (error.keyword === "type" || error.keyword === "const")) return 0;
  return depth + 0.5;
}

const TYPE_NAMES: Record<string, string> = {
  number: "a number",
  integer: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "a set of keys, such as {}",
};

function expected(schema: AnySchemaObject): string {
  if (schema.title) return schema.title;
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return `one of: ${schema.enum.join(", ")}`;
  if (schema.anyOf) return schema.anyOf.map(expected).join(" or ");
  return TYPE_NAMES[schema.type] ?? "something else";
}

function found(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "number") return String(value);
  return isMapping(value) ? "a set of keys" : JSON.stringify(value);
}

function explain({ keyword, params, data, parentSchema = {}, message }: ErrorObject): string {
  switch (keyword) {
    case "required": {
      const about = parentSchema.properties?.[params.missingProperty]?.description ?? "";
      return `needs the key "${params.missingProperty}". ${about}`.trim();
    }
    case "enum":
      return `cannot be ${found(data)}. ${suggest(String(data), params.allowedValues.map(String))}`;
    case "minimum":
    case "exclusiveMinimum":
    case "maximum":
    case "exclusiveMaximum": {
      const relation = { ">=": "at least", ">": "above", "<=": "at most", "<": "below" }[String(params.comparison)];
      const percentage = params.limit === 1 && Number(data) > 1 && Number(data) <= 100;
      const remedy = percentage ? ` Shares run from 0 to 1: for ${data} % write ${tidy(Number(data) / 100)}.` : "";
      return `must be ${relation} ${params.limit}, but is ${data}.${remedy}`;
    }
    case "minItems":
    case "minProperties":
      return `needs at least ${params.limit} ${params.limit === 1 ? "entry" : "entries"}.`;
    case "maxItems":
      return `takes at most ${params.limit} entries.`;
    case "uniqueItems":
      return `lists ${found(valueAt(data, [params.i]))} twice. Remove one.`;
    case "type":
    case "const":
    case "anyOf":
    case "pattern": {
      const comma = typeof data === "string" && /^-?\d+,\d+$/.test(data) ? " Write decimals with a point." : "";
      return `must be ${expected(parentSchema)}, but is ${found(data)}.${comma}`;
    }
    default:
      return `${message}.`;
  }
}

// A sweep's changes to a scenario.

import type { Place } from "../basics/errors.js";
import { InputError } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { range, tidy } from "../basics/numbers.js";
import { isMapping, type Path, parsePath, valueAt } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import { existingPath, type Origin, replaced, set } from "./overrides.js";
import { requireName, type Scenario } from "./scenario.js";
import { finished } from "./validated.js";

export interface Change {
  readonly path: string;
  readonly by: "times" | "values";
  readonly amount: number;
  readonly origin: Origin;
}

/** Such a change is to the question, and not to the scenario. */
export const isOnLimit = ({ path }: Pick<Change, "path">): boolean => /^(yearly_)?limits\./.test(path);

export function withChanges(scenario: Scenario, all: readonly Change[]): Scenario {
  const changes = all.filter((change) => !isOnLimit(change));
  return changes.length === 0 ? scenario : finished(changes.reduce<Source>(changed, scenario), scenario.variant);
}

/** A price stated per m³ stays per m³, whatever it is given. */
const withNewValue = (source: Source, dotted: string, value: unknown, origin: Origin): Source =>
  set(source, dotted, keepingUnit(source, dotted, value), origin);

function changed(source: Source, { path: dotted, by, amount, origin }: Change): Source {
  if (by === "values") return withNewValue(source, dotted, amount, origin);
  const path = existingPath(source, dotted, origin);
  return replaced(source, path, multiplied(source, path, amount, origin), origin);
}

function keepingUnit(source: Source, dotted: string, value: unknown): unknown {
  const now = valueAt(source.value, parsePath(source.value, dotted));
  if (!isQuantity(now)) return value;
  const { by_year: _byYear, by_month: _byMonth, times: _times, plus: _plus, ...rest } = now;
  return { ...rest, value };
}

const isQuantity = (value: unknown): value is Record<string, unknown> =>
  isMapping(value) && ["value", "by_year", "by_month"].some((key) => key in value);

function multiplied(source: Source, path: Path, factor: number, origin: Origin): unknown {
  const now = valueAt(source.value, path);
  const times = (value: unknown, otherwise: number) => tidy((typeof value === "number" ? value : otherwise) * factor);
  if (typeof now === "number") return times(now, 0);
  if (typeof now === "string" && valueAt(source.value, ["series", now])) return { value: now, times: factor };
  if (path[0] === "series" && path.length === 2 && isMapping(now))
    return { ...now, times: times(now.times, 1), plus: times(now.plus, 0) };
  if (isQuantity(now) && now.plus !== undefined)
    return { ...now, times: times(now.times, 1), plus: times(now.plus, 0) };
  if (path.at(-1) === "curve" && Array.isArray(now)) return now.map(([size, price]) => [size, times(price, 0)]);
  if (isQuantity(now) || (path.at(-1) === "tariff" && isMapping(now))) return { ...now, times: times(now.times, 1) };
  if (
    isMapping(now) &&
    /^(by_year|yearly_factors)$/.test(String(path.at(-1))) &&
    Object.values(now).every(Number.isFinite)
  )
    return Object.fromEntries(Object.entries(now).map(([year, each]) => [year, times(each, 0)]));
  if (Array.isArray(now) && now.every((each) => typeof each === "number")) return now.map((each) => times(each, 0));
  if (typeof now === "string" && now !== "unlimited")
    requireName(source, path, now, "series", Object.keys(valueAt(source.value, ["series"]) ?? {}));
  const inside = isMapping(now)
    ? ` Name one of its keys: ${Object.keys(now).join(", ")}.`
    : " Name a number or a series.";
  throw new InputError(origin([]), `${path.join(".")} cannot be multiplied.${inside}`);
}

/** The part of a path up to the key that sets a size, if it has one. */
export function sizingIn(path: readonly string[]): readonly string[] | undefined {
  const index = path.findIndex((key, depth) => depth >= 2 && ["size", "units", "area"].includes(key));
  return index < 0 ? undefined : path.slice(0, index + 1);
}

/** A baseline takes the same changes, except those to what it has removed, or has given a size of its own. */
export function applyingTo<C extends { readonly path: string }>(
  baseline: Source,
  scenario: Source,
  changes: readonly C[],
): C[] {
  return changes.filter(({ path: dotted }) => {
    const path = parsePath(scenario.value, dotted);
    const removed = (depth: number) =>
      valueAt(scenario.value, path.slice(0, depth)) !== undefined &&
      valueAt(baseline.value, path.slice(0, depth)) === undefined;
    const sized = sizingIn(path);
    if (sized && hashOf(valueAt(baseline.value, sized)) !== hashOf(valueAt(scenario.value, sized))) return false;
    return !range(path.length).some((index) => removed(index + 1));
  });
}

/** One row of a table of cases, for one variant. */
export interface CaseValues {
  readonly variant: string;
  readonly values: readonly { readonly path: string; readonly value: string | number | boolean }[];
  /** The row's. Files that it names are found from there. */
  readonly place: Place;
}

/** `own` is the row's variant as it is written, and `source` that or any other. */
export function withCaseValues(source: Source, own: Source, { values, place }: CaseValues): Source {
  // A key within something is set after the whole of it, whatever the order of the columns.
  const ordered = values.toSorted((a, b) => a.path.length - b.path.length);
  return applyingTo(source, own, ordered).reduce(
    (tree, { path, value }) => withNewValue(tree, path, value, () => place),
    source,
  );
}

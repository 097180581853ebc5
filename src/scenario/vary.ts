// A sweep's changes to a scenario.

import { InputError } from "../basics/errors.js";
import { tidy } from "../basics/numbers.js";
import { isMapping, type Path, parsePath, valueAt } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import { existingPath, type Origin, replaced, set } from "./overrides.js";
import { finished } from "./read.js";
import { requireName, type Scenario } from "./scenario.js";

export interface Change {
  readonly path: string;
  readonly by: "times" | "values";
  readonly amount: number;
  readonly origin: Origin;
}

export function withChanges(scenario: Scenario, changes: readonly Change[]): Scenario {
  return changes.length === 0 ? scenario : finished(changes.reduce<Source>(changed, scenario), scenario.variant);
}

/** A price stated per m³ stays per m³, whatever it is given. */
export const withNewValue = (source: Source, dotted: string, value: unknown, origin: Origin): Source =>
  set(source, dotted, keepingUnit(source, dotted, value), origin);

function changed(source: Source, { path: dotted, by, amount, origin }: Change): Source {
  if (by === "values") return withNewValue(source, dotted, amount, origin);
  const path = existingPath(source, dotted, origin);
  return replaced(source, path, multiplied(source, path, amount, origin), origin);
}

function keepingUnit(source: Source, dotted: string, value: unknown): unknown {
  const now = valueAt(source.value, parsePath(source.value, dotted));
  if (!isQuantity(now)) return value;
  const { by_year: _byYear, by_month: _byMonth, times: _times, ...rest } = now;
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
  if (isQuantity(now) || (path.at(-1) === "tariff" && isMapping(now))) return { ...now, times: times(now.times, 1) };
  if (Array.isArray(now) && now.every((each) => typeof each === "number")) return now.map((each) => times(each, 0));
  if (typeof now === "string" && now !== "unlimited")
    requireName(source, path, now, "series", Object.keys(valueAt(source.value, ["series"]) ?? {}));
  const inside = isMapping(now)
    ? ` Name one of its keys: ${Object.keys(now).join(", ")}.`
    : " Name a number or a series.";
  throw new InputError(origin([]), `${path.join(".")} cannot be multiplied.${inside}`);
}

// Says in words why a stage must run again.

import { hashOf } from "../basics/hash.js";
import { isMapping, type Path, showPath, valueAt } from "../basics/tree.js";
import type { KeyParts } from "./entry.js";
import type { Stage } from "./stage.js";

const MOST_NAMED = 3;

function show(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return text.length > 50 ? `${text.slice(0, 47)}…` : text;
}

function differences(before: unknown, now: unknown, path: Path): string[] {
  if (hashOf(before) === hashOf(now)) return [];
  if (isMapping(before) && isMapping(now)) {
    const keys = [...new Set([...Object.keys(before), ...Object.keys(now)])].sort();
    return keys.flatMap((key) => differences(valueAt(before, [key]), valueAt(now, [key]), [...path, key]));
  }
  if (before === undefined) return [`${showPath(path)}: added${isMapping(now) ? "" : ` as ${show(now)}`}`];
  if (now === undefined) return [`${showPath(path)}: removed`];
  if (show(before) === show(now)) return [`${showPath(path)}: changed`];
  return [
    `${showPath(path)}: ${String(now).startsWith("#") ? "its content changed" : `${show(before)} → ${show(now)}`}`,
  ];
}

/** Why a stage runs: what differs from the last time that it did. */
export function reasonToRun(stage: Stage, before: KeyParts | undefined, now: KeyParts): string {
  if (!before) return "it has not run yet";
  if (hashOf(before.versions) !== hashOf(now.versions)) return "Cogent or its solver has changed";
  // What a stage reads is filed by variant, and most changes are the same for all of them.
  const inReads = Object.keys(now.reads).flatMap((key) => {
    const [earlier, later] = [valueAt(before.reads, [key]), valueAt(now.reads, [key])];
    return earlier === undefined ? [] : differences(earlier, later, isMapping(later) ? [] : [key]);
  });
  const inInputs = stage.inputs
    .filter((_, index) => before.inputs[index] !== now.inputs[index])
    .map((input) => input.name);
  const changes = [...new Set([...differences(before.settings, now.settings, []), ...inReads])];
  if (changes.length > MOST_NAMED)
    return `${changes.slice(0, MOST_NAMED).join("; ")}; and ${changes.length - MOST_NAMED} more`;
  if (changes.length > 0) return changes.join("; ");
  if (inInputs.length > 0) return `it follows ${inInputs.join(", ")}`;
  return hashOf(before) === hashOf(now) ? "its cache entry is missing or damaged" : "what it reads has changed";
}

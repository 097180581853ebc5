// Says in words why a stage must run again.

import { hashOf } from "../basics/hash.js";
import type { Versions } from "../basics/installation.js";
import type { TreeChange } from "../basics/tree.js";
import { changesBetween, isMapping, type Path, showPath } from "../basics/tree.js";
import type { Read, Reads } from "./reads.js";
import type { Stage } from "./stage.js";

/** All that a stage's result depends on. Its hash is the stage's key. */
export interface KeyParts {
  readonly versions: Versions;
  readonly settings: object;
  readonly reads: Reads;
  /** The hash of each input's content, in the order of `from`. */
  readonly inputs: readonly string[];
}

const MOST_NAMED = 3;

function show(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return text.length > 50 ? `${text.slice(0, 47)}…` : text;
}

const differences = (before: unknown, now: unknown, path: Path): string[] =>
  changesBetween(before, now, path).map((change) => `${showPath(change.path)}: ${showChange(change)}`);

function showChange({ before, after }: TreeChange): string {
  if (before === undefined) return `added${isMapping(after) ? "" : ` as ${show(after)}`}`;
  if (after === undefined) return "removed";
  if (show(before) === show(after)) return "changed";
  return String(after).startsWith("#") ? "its content changed" : `${show(before)} → ${show(after)}`;
}

/** Nothing for the stage's own settings, which are compared by themselves. */
function subjectOf(read: Read): string | undefined {
  if ("stage" in read)
    return read.field === "settings" || read.field === "variants" ? undefined : `a stage's ${read.field}`;
  if ("file" in read) return read.file;
  if ("pattern" in read) return read.pattern;
  if ("script" in read) return read.script;
  if ("view" in read) return read.view === "variants" ? "variants" : "the scenario";
  if (read.within) return `a case of ${read.within.place.file}`;
  return { baselineOf: "baseline", name: "name", variants: "variants" }[read.scenarios as string] ?? "the scenario";
}

/** Why a stage runs: what differs from the last time that it did. */
export function whatChanged(stage: Stage, before: KeyParts, now: KeyParts): string {
  const inReads = Object.entries(now.reads).flatMap(([read, later]) => {
    const earlier = before.reads[read];
    const subject = subjectOf(JSON.parse(read));
    if (subject === undefined) return [];
    // Most changes to a scenario are the same in all its variants, so those are not named.
    return differences(earlier, later, isMapping(later) && isMapping(earlier) ? [] : [subject]);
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

// Which file each key of a scenario names. The scenarios in `run.json` hold no folders, and two files may share a name.

import { relative } from "node:path";
import type { Path } from "../basics/tree.js";
import { isMapping, showPath } from "../basics/tree.js";
import { withBaselines } from "../scenario/read.js";
import { fileAt } from "../scenario/scenario.js";
import type { Pipeline } from "./graph.js";

function pathsOfFiles(tree: unknown, path: Path = []): Path[] {
  const isFile = path.at(-1) === "file";
  if (Array.isArray(tree)) return isFile ? tree.map((_, index) => [...path, index]) : [];
  if (isMapping(tree)) return Object.entries(tree).flatMap(([key, inner]) => pathsOfFiles(inner, [...path, key]));
  return isFile && typeof tree === "string" ? [path] : [];
}

/** By variant and key, each from the results folder. */
export function namedFiles({ scenarios, variants }: Pipeline, folder: string): Record<string, Record<string, string>> {
  return Object.fromEntries(
    withBaselines(scenarios, variants).map((variant) => {
      const scenario = scenarios.resolve(variant);
      const named = pathsOfFiles(scenario.value).map((path) => [
        showPath(path),
        relative(folder, fileAt(scenario, path).file).replaceAll("\\", "/"),
      ]);
      return [variant, Object.fromEntries(named)];
    }),
  );
}

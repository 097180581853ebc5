// Finds the pipeline that a command has left out.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../basics/errors.js";

function solePipeline(): string {
  const listed = existsSync("pipelines") ? readdirSync("pipelines").map((name) => join("pipelines", name)) : [];
  const found = ["pipeline.yaml", ...listed.sort()].filter((file) => /\.ya?ml$/.test(file) && existsSync(file));
  if (found.length === 1) return found[0];
  throw new InputError(
    undefined,
    found.length > 0
      ? `Name the pipeline: ${found.join(", ")}.`
      : "There is no pipeline here. Name one, or write one with: cogent init",
  );
}

/** A command may leave the pipeline out where there is only one. A first word that is no file is then a stage. */
export function withPipeline<T>(
  first: string | undefined,
  stages: string[],
  options: T,
): [string, T & { stages: string[] }] {
  if (first !== undefined && (existsSync(first) || /[./\\]/.test(first))) return [first, { ...options, stages }];
  return [solePipeline(), { ...options, stages: first === undefined ? [] : [first, ...stages] }];
}

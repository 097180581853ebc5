import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../config/errors.js";

/** The pipeline that a command means when it names none. */
export function solePipeline(): string {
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

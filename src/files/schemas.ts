// The schemas as the build has written them out. Their TypeBox source is slow to import.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Options, ValidateFunction } from "ajv";
import { packageFile } from "../basics/installation.js";
import { remember } from "../basics/memo.js";
import { valueAt } from "../basics/tree.js";

const FILES = { scenario: "scenario.schema", pipeline: "pipeline.schema", components: "components" };
const [read, compiled] = [new Map<string, object>(), new Map<string, ValidateFunction>()];

export const generatedSchema = (name: keyof typeof FILES): object =>
  remember(read, name, () => JSON.parse(readFileSync(packageFile(`schemas/${FILES[name]}.json`), "utf8")));

/** A check that explains itself, for `scenario`, a pipeline's `outline`, or a `do`. It is slow to compile. */
export function fullCheck(name: string): ValidateFunction {
  return remember(compiled, name, () => {
    const { Ajv } = createRequire(import.meta.url)("ajv") as typeof import("ajv");
    const options: Options = {
      allErrors: true,
      verbose: true,
      strict: false,
      strictNumbers: true,
      validateSchema: false,
    };
    const schema =
      name === "scenario" ? generatedSchema(name) : valueAt(generatedSchema("pipeline"), ["definitions", name]);
    return new Ajv({ ...options, meta: false, code: { optimize: false } }).compile(schema as object);
  });
}

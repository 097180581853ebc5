import { createRequire } from "node:module";
import { IS_BUILT, packageFile } from "../basics/installation.js";
import { type Path, valueAt } from "../basics/tree.js";
import { schemaError } from "./schema-error.js";
import { fullCheck } from "./schemas.js";
import type { Source } from "./yaml.js";

const require = createRequire(import.meta.url);

/**
 * Gives the value at `path` once it fits the schema of that name: `scenario`, a pipeline's `outline`, or a `do`.
 * Ajv compiles the checks during the build, since that takes longer than a whole cached run.
 */
export function validate<T>(name: string, source: Source, path: Path = []): T {
  const value = valueAt(source.value, path);
  const fits: (value: unknown) => boolean = IS_BUILT
    ? require(packageFile(`dist/checks/${name}.cjs`))
    : fullCheck(name);
  if (fits(value)) return value as T;
  throw schemaError(name, source, path);
}

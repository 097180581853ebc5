// Where this copy of Cogent is, and which version.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A file shipped in the package, named from its root. */
export const packageFile = (name: string): string => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** Unit tests run the source as it is. */
export const IS_BUILT = !import.meta.url.endsWith(".ts");

export interface Versions {
  readonly cogent: string;
  /** A hash of the compiled code, since two builds can share a version number. */
  readonly code: string;
  readonly highs: string;
}

let known: Versions | undefined;

export function versions(): Versions {
  known ??= {
    cogent: versionIn(packageFile(".")),
    code: IS_BUILT ? readFileSync(packageFile("dist/fingerprint.txt"), "utf8") : "source",
    highs: versionIn(dirname(createRequire(import.meta.url).resolve("highs"))),
  };
  return known;
}

function versionIn(folder: string): string {
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) return versionIn(dirname(folder));
  return (JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version;
}

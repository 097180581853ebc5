// The files that a script is made of, found without running it.

import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { decodeText } from "../files/text.js";
import type { DataFile, Files } from "../series/files.js";

const require = createRequire(import.meta.url);

export interface ScriptCode {
  /** The script first. */
  readonly files: readonly DataFile[];
  /** The version of each package that it imports. */
  readonly packages: Readonly<Record<string, string>>;
  /** Those of its files that import a path which is worked out as they run. */
  readonly unforeseeable: readonly string[];
}

/** Nothing stands for an import that is no plain text. */
function importsIn(text: string): (string | undefined)[] {
  const required = [...text.matchAll(/\brequire\((?:\s*["']([^"']+)["']\s*\))?/g)].map(([, name]) => name);
  try {
    const [imports] = (require("es-module-lexer") as typeof import("es-module-lexer")).parse(text);
    return [
      ...imports.flatMap((own) =>
        own.specifier === null ? [] : ["glob" in own && own.glob ? undefined : own.specifier],
      ),
      ...required,
    ];
  } catch {
    // Running it will say where its syntax is wrong.
    return required;
  }
}

function localFile(name: string, from: string): string | undefined {
  const attempts = [() => fileURLToPath(new URL(name, pathToFileURL(from))), () => createRequire(from).resolve(name)];
  for (const attempt of /^(\.|\/|file:)/.test(name) ? attempts : name.startsWith("#") ? attempts.slice(1) : []) {
    try {
      if (statSync(attempt()).isFile()) return attempt();
    } catch {}
  }
  return undefined;
}

function versionOf(name: string, folder: string): string | undefined {
  const manifest = join(folder, "node_modules", /^(@[^/]+\/)?[^/]*/.exec(name)?.[0] ?? "", "package.json");
  if (existsSync(manifest)) return String(JSON.parse(readFileSync(manifest, "utf8")).version);
  return dirname(folder) === folder ? undefined : versionOf(name, dirname(folder));
}

export function codeOf(script: DataFile, store: Files): ScriptCode {
  const [files, unforeseeable] = [new Set([script]), new Set<string>()];
  const packages: Record<string, string> = {};
  for (const { path, bytes } of files) {
    for (const name of path.endsWith(".json") ? [] : importsIn(decodeText(bytes))) {
      const local = name === undefined ? undefined : localFile(name, path);
      const version = name === undefined || local || name.startsWith(".") ? undefined : versionOf(name, dirname(path));
      if (name === undefined) unforeseeable.add(path);
      else if (local) files.add(store.open(resolve(local)));
      else if (version) packages[name] = version;
    }
  }
  return { files: [...files], packages, unforeseeable: [...unforeseeable] };
}

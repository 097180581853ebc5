// A results folder's datapackage.json, after the Frictionless Tabular Data Package.

import { readFileSync } from "node:fs";
import { compareText } from "../basics/tree.js";
import type { ScenarioFile } from "../scenario/read.js";
import { BASE } from "../scenario/scenario.js";
import type { Described } from "../tables/dictionary.js";

export const DATA_PACKAGE = "datapackage.json";

/** What a package says of one CSV file. */
export interface Resource {
  readonly path: string;
  readonly description?: string;
  readonly schema: { readonly fields: Described["fields"] };
}

export const resourcesOf = (stage: string, described: Readonly<Record<string, Described>>): Resource[] =>
  Object.entries(described).flatMap(([file, { description, fields }]) =>
    fields.length > 0 ? { path: `${stage}/${file}`, description, schema: { fields } } : [],
  );

/** Nothing, if it is not there or not Cogent's. */
export function resourcesIn(file: string): Resource[] | undefined {
  try {
    const { generator, resources } = JSON.parse(readFileSync(file, "utf8"));
    return generator === "Cogent"
      ? resources.map(({ path, description, schema }: Resource) => ({ path, description, schema }))
      : undefined;
  } catch {
    return undefined;
  }
}

export function dataPackageOf(resources: readonly Resource[], { name, resolve }: ScenarioFile): string {
  const taken = new Map<string, number>();
  const described = resources
    .toSorted((a, b) => compareText(a.path, b.path))
    .map(({ path, description, schema }) => {
      // The standard takes only these letters in a name.
      const stem = path
        .slice(0, -".csv".length)
        .toLowerCase()
        .replace("/", ".")
        .replace(/[^a-z0-9._-]/g, "_");
      taken.set(stem, (taken.get(stem) ?? 0) + 1);
      const own = taken.get(stem) === 1 ? stem : `${stem}.${taken.get(stem)}`;
      return JSON.stringify({
        name: own,
        path,
        profile: "tabular-data-resource",
        format: "csv",
        mediatype: "text/csv",
        encoding: "utf-8",
        description,
        schema,
      });
    });
  const head = JSON.stringify({
    profile: "tabular-data-package",
    name: "results",
    title: name,
    generator: "Cogent",
    currency: resolve(BASE).value.currency,
  });
  return `${head.slice(0, -1)},"resources":[\n${described.join(",\n")}\n]}\n`;
}

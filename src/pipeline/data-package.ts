// A results folder's datapackage.json, after the Frictionless Tabular Data Package.

import { readFileSync, statSync } from "node:fs";
import { compareText, isMapping } from "../basics/tree.js";
import type { ScenarioFile } from "../scenario/read.js";
import { BASE } from "../scenario/scenario.js";
import type { TableSchema } from "../tables/dictionary.js";

export const DATA_PACKAGE = "datapackage.json";

/** What a package says of one CSV file. */
export interface Resource {
  readonly path: string;
  readonly description?: string;
  readonly schema: { readonly fields: TableSchema["fields"] };
}

export const resourcesOf = (stage: string, described: Readonly<Record<string, TableSchema>>): Resource[] =>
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

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    return undefined;
  }
}

/** Whether it is a package of the user's own. One that is damaged is not. */
export function isUsersPackage(file: string): boolean {
  const held = statSync(file, { throwIfNoEntry: false })?.isFile() ? parsed(readFileSync(file, "utf8")) : undefined;
  return isMapping(held) && held.generator !== "Cogent";
}

/** Whether a package of Cogent's has keys or a layout that Cogent would not give it. */
export function isRewritten(text: string): boolean {
  const held = parsed(text);
  if (!isMapping(held)) return text.startsWith(OPENING);
  try {
    return text !== packageText(held.resources as Resource[], held.title, held.currency);
  } catch {
    return true;
  }
}

const OPENING = '{"profile":"tabular-data-package","name":"results",';

export const dataPackageOf = (resources: readonly Resource[], { name, resolve }: ScenarioFile): string =>
  packageText(resources, name, resolve(BASE).value.currency);

function packageText(resources: readonly Resource[], title: unknown, currency: unknown): string {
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
    title,
    generator: "Cogent",
    currency,
  });
  return `${head.slice(0, -1)},"resources":[\n${described.join(",\n")}\n]}\n`;
}

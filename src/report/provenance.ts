import { stringify } from "yaml";
import type { Versions } from "../basics/installation.js";
import type { Cell } from "../tables/table.js";
import { tableBlock } from "./blocks.js";
import { type Html, html } from "./html.js";

/** What the results were made from. It holds no path and no date, so equal studies give equal pages. */
export interface Provenance {
  readonly versions: Versions;
  /** Rows of series, file name and the hash of its content. */
  readonly files: readonly (readonly Cell[])[];
  readonly scenarios: Readonly<Record<string, object>>;
  readonly stages: Readonly<Record<string, object>>;
}

const MOST_LISTED = 48;

function folded(title: string, value: object): Html {
  const shortened = (_: unknown, item: unknown) =>
    Array.isArray(item) && item.length > MOST_LISTED ? `${item.length} values` : item;
  return html`<details><summary>${title}</summary><pre>${stringify(value, shortened, { sortMapEntries: true, aliasDuplicateObjects: false })}</pre></details>`;
}

export function provenanceBlock({ versions, files, scenarios, stages }: Provenance): Html {
  return html`<section id="the-inputs"><h2>Inputs and provenance</h2><p>Made by Cogent ${versions.cogent} (build ${versions.code}) with highs ${versions.highs}.</p>${files.length > 0 && tableBlock(["Series", "File", "Hash of its content"], files)}${Object.entries(scenarios).map(([variant, scenario]) => folded(`The scenario, as variant ${variant}`, scenario))}${folded("The stages", stages)}</section>`;
}

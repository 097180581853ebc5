// What every stage that shows results takes from its inputs.

import type { Style } from "../figures/marks.js";
import { componentColours } from "../figures/palette.js";
import { withBaselines } from "../scenario/read.js";
import { BASE } from "../scenario/scenario.js";
import type { Study } from "../study/study.js";
import { lazyTable } from "../tables/packed.js";
import type { Where } from "../tables/paper/keys.js";
import type { Query } from "../tables/paper/query.js";
import type { TableSource } from "../tables/paper/sources.js";
import type { Cell, Table } from "../tables/table.js";
import type { Input, Stage, StageContext } from "./stage.js";

export function styleOf(stage: Stage<{ labels?: Record<string, string> }>, { scenarios, variants }: Study): Style {
  return {
    labels: stage.settings.labels ?? {},
    variantLabels: Object.fromEntries(
      withBaselines(scenarios, stage.variants).map((variant) => [variant, scenarios.label(variant)]),
    ),
    colours: componentColours([BASE, ...variants].map((variant) => scenarios.resolve(variant).value)),
  };
}

/** An input's tables, with only the stage's variants, and those in the stage's order. */
export function narrowed({ variants }: Stage, input: Input): TableSource {
  const rank = (row: readonly Cell[]) => (row[0] === null ? 0 : variants.indexOf(String(row[0])));
  const inOrder = (table: Table) => table.rows.filter((row) => rank(row) >= 0).sort((a, b) => rank(a) - rank(b));
  const tables = Object.entries(input.tables).map(([name, table]) => [
    name,
    table.columns[0] === "variant" ? lazyTable(table.columns, () => inOrder(table)) : table,
  ]);
  return { name: input.stage.name, tables: Object.fromEntries(tables) };
}

export function queryOf(stage: Stage<{ where?: Where }>, { inputs }: StageContext): Query {
  return {
    sources: inputs.map((input) => narrowed(stage, input)),
    where: stage.settings.where,
    source: stage.source,
    path: stage.path,
  };
}

export const caveatsOf = ({ inputs }: StageContext): string[] => [...new Set(inputs.flatMap((input) => input.caveats))];

/** Stages that show results name their inputs, so the names are part of what they read. */
export const readsForShowing = (stage: Stage<{ labels?: Record<string, string> }>, study: Study): object => ({
  style: styleOf(stage, study),
  from: stage.inputs.map((input) => input.name),
});

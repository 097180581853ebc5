import type { Style } from "../../../figures/marks.js";
import { componentColours } from "../../../figures/palette.js";
import { withBaselines } from "../../../scenario/read.js";
import { BASE } from "../../../scenario/scenario.js";
import type { Where } from "../../../tables/paper/keys.js";
import type { Query } from "../../../tables/paper/query.js";
import type { TableSource } from "../../../tables/paper/sources.js";
import type { Input, Running, Step, Surroundings } from "../../stage.js";

export function styleOf(step: Step<{ labels?: Record<string, string> }>, { family, variants }: Surroundings): Style {
  return {
    labels: step.settings.labels ?? {},
    variantLabels: Object.fromEntries(
      withBaselines(family, step.variants).map((variant) => [variant, family.label(variant)]),
    ),
    colours: componentColours([BASE, ...variants].map((variant) => family.resolve(variant).value)),
  };
}

/** An input's tables, with only the step's variants, and those in the step's order. */
export function narrowed({ variants }: Step, input: Input): TableSource {
  const tables = Object.entries(input.tables).map(([name, { columns, rows }]) => {
    const rank = (row: (typeof rows)[number]) => (row[0] === null ? 0 : variants.indexOf(String(row[0])));
    return [
      name,
      {
        columns,
        rows: columns[0] === "variant" ? rows.filter((row) => rank(row) >= 0).sort((a, b) => rank(a) - rank(b)) : rows,
      },
    ];
  });
  return { name: input.step.name, tables: Object.fromEntries(tables) };
}

export function queryOf(step: Step<{ where?: Where }>, { inputs }: Running): Query {
  return {
    sources: inputs.map((input) => narrowed(step, input)),
    where: step.settings.where,
    source: step.source,
    path: step.path,
  };
}

export const caveatsOf = ({ inputs }: Running): string[] => [...new Set(inputs.flatMap((input) => input.caveats))];

/** Stages that show results name their inputs, so the names are part of what they read. */
export const readsForShowing = (
  step: Step<{ labels?: Record<string, string> }>,
  surroundings: Surroundings,
): object => ({
  style: styleOf(step, surroundings),
  from: step.inputs.map((input) => input.name),
});

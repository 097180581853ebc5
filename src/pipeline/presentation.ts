// What every stage that shows results takes from its inputs.

import type { Path } from "../basics/tree.js";
import { merge, parsePath, sortedEntries } from "../basics/tree.js";
import type { Style } from "../figures/marks.js";
import { withBaselines } from "../scenario/read.js";
import type { Scenario } from "../scenario/scenario.js";
import { BASE, faultAt } from "../scenario/scenario.js";
import { tariffFactorAt } from "../scenario/tariff-terms.js";
import type { Study } from "../study/context.js";
import { lazyTable } from "../tables/packed.js";
import type { Where } from "../tables/paper/keys.js";
import type { Naming, OwnLabels } from "../tables/paper/labels.js";
import { labelOf } from "../tables/paper/labels.js";
import type { Query } from "../tables/paper/query.js";
import type { TableSource } from "../tables/paper/sources.js";
import type { Cell, Table } from "../tables/table.js";
import type { InputWords } from "../tables/words/inputs.js";
import { inputWords } from "../tables/words/inputs.js";
import type { Input, Stage, StageContext, StageStudy } from "./stage.js";
import { stagesBefore } from "./stage.js";

type PresentationStage = Stage<object & { labels?: Record<string, string>; locale?: string }>;

/** All that can be known without the data. */
function styleFrom(stage: PresentationStage, { scenarios, view }: StageStudy): Style {
  const shown = withBaselines(scenarios, stage.variants);
  const all = [BASE, ...view("variants", null), ...shown];
  const appearances = all.map((variant) => view("appearance", variant));
  const own = shown.map(scenarios.labelsIn).reduceRight(merge, {}) as OwnLabels;
  const stages = stagesBefore(stage).flatMap(({ name, label }) => (label ? [[name, label]] : []));

  return {
    labels: stage.settings.labels ?? {},
    own: { ...own, stage: Object.fromEntries(stages) },
    isForReader: true,
    isBaseToday: stage.variants.some((variant) => scenarios.baselineOf(variant) === BASE),
    locale: stage.settings.locale,
    colours: view("colours", all),
    sections: Object.fromEntries(appearances.flatMap(({ sections }) => Object.entries(sections))),
    isSouthern: appearances[0].isSouthern,
  };
}

/** A scenario's key in a reader's words. */
export function wordsFor(scenario: Scenario, { data }: Study, naming: Naming): (path: Path) => InputWords {
  return (path) => ({
    ...inputWords(
      scenario.value,
      path,
      (kind, name) => labelOf(naming, kind, name),
      (name) => data.dataset(scenario).series[name]?.values,
    ),
    tariffFactor: tariffFactorAt(scenario, path),
  });
}

export function styleOf(stage: PresentationStage, study: StageStudy): Style {
  const style = styleFrom(stage, study);
  const shown = stage.variants.find((variant) => study.scenarios.baselineOf(variant) !== variant) ?? stage.variants[0];
  const varied = stagesBefore(stage).flatMap(({ settings }) =>
    sortedEntries((settings as { vary?: Record<string, object> }).vary),
  );
  const inputs = varied.map(([path]) => {
    const ways = new Set(varied.flatMap(([other, own]) => (other !== path ? [] : "times" in own ? "times" : "values")));
    const scenario = study.scenarios.resolve(shown);
    const words = wordsFor(scenario, study, style)(parsePath(scenario.value, path));
    return [
      path,
      {
        ...words,
        label: Object.hasOwn(style.labels, path) ? style.labels[path] : words.label,
        by: [...ways].sort().join(" or "),
      },
    ];
  });
  return { ...style, inputs: Object.fromEntries(inputs) };
}

export function checkLocale({ settings: { locale }, source, path }: PresentationStage): void {
  try {
    if (locale === undefined || Intl.NumberFormat.supportedLocalesOf(locale).length > 0) return;
  } catch {}
  throw faultAt(source, [...path, "locale"], "is not known. Write a language and a country, such as en-US or de-DE.");
}

/** An input's tables, with only the stage's variants, and those in the stage's order. */
export function narrowed({ variants }: Stage, input: Input): TableSource {
  // A script may put anything under `variant`.
  const rank = ([own]: readonly Cell[]) =>
    input.stage.variants.includes(String(own)) ? variants.indexOf(String(own)) : 0;
  const inOrder = (table: Table) => table.rows.filter((row) => rank(row) >= 0).sort((a, b) => rank(a) - rank(b));
  const tables = Object.entries(input.tables).map(([name, table]) => [
    name,
    table.columns[0] === "variant" ? lazyTable(table.columns, () => inOrder(table)) : table,
  ]);
  return {
    name: input.stage.name,
    tables: Object.fromEntries(tables),
    detailsByVariant: input.detailsByVariant,
    packed: input.packed,
  };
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

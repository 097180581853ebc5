import { InputError } from "../config/errors.js";
import { columnIndex, numberColumn, parseSheet, type Sheet } from "../config/sheet.js";
import { readBytes } from "../config/text.js";
import { merge, sortedEntries, valueAt, withValue } from "../config/tree.js";
import type { Source } from "../config/yaml.js";
import { faultAt, fileAt } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";

const TEXT_KEYS = /(^|\.)(input|rated|before|modes_run|min_up|min_down)$/;

/** Turns each converter's `catalogue` into `models`. A model written in the scenario adds to the row of its name. */
export function expandCatalogues(source: Source, spec: ScenarioSpec): Source {
  let expanded = source;
  for (const [name, { catalogue, models }] of sortedEntries(spec.converters)) {
    if (!catalogue) continue;
    const path = ["converters", name];
    const { file, place } = fileAt(source, [...path, "catalogue", "file"]);
    const whole = parseSheet(readBytes(file, place), file);
    const filters = sortedEntries(catalogue.where).map(([column, wanted]) => ({
      index: columnIndex(whole, column, place),
      wanted,
    }));
    const nameColumn = columnIndex(whole, "model", place);
    const listed = readModels(whole, [nameColumn, ...filters.map(({ index }) => index)]);
    const rowOf = new Map<string, number>();
    whole.rows.forEach((cells, row) => {
      if (!filters.every(({ index, wanted }) => cells[index] === wanted)) return;
      const model = cells[nameColumn];
      if (!model || rowOf.has(model))
        throw new InputError(whole.at(row), 'Each row needs a name of its own in the column "model".');
      rowOf.set(model, row);
    });
    if (rowOf.size === 0) throw faultAt(source, [...path, "catalogue"], "lists no model. Check the file, and `where`.");

    const all = merge(Object.fromEntries([...rowOf].map(([model, row]) => [model, listed[row]])), models ?? {});
    const before = expanded;
    expanded = {
      value: withValue(withValue(before.value, [...path, "catalogue"], undefined), [...path, "models"], all),
      at(other) {
        const inModels = other[0] === "converters" && other[1] === name && other[2] === "models";
        const row = inModels && valueAt(before.value, other) === undefined ? rowOf.get(String(other[3])) : undefined;
        return row === undefined ? before.at(other) : whole.at(row);
      },
    };
  }
  return expanded;
}

/** One set of keys a row. A blank cell leaves the converter's own value; columns named `note…` are for the reader. */
function readModels(sheet: Sheet, skipped: readonly number[]): unknown[] {
  let models: unknown[] = sheet.rows.map(() => ({}));
  sheet.header.forEach((key, column) => {
    if (skipped.includes(column) || /^note/i.test(key) || sheet.rows.every((cells) => !cells[column])) return;
    if (sheet.header.indexOf(key) !== column)
      throw new InputError(sheet.at(-1), `Two columns are named "${key}". Remove one.`);
    const values = TEXT_KEYS.test(key) ? sheet.rows.map((cells) => cells[column]) : numberColumn(sheet, column);
    models = models.map((model, row) =>
      sheet.rows[row][column] ? withValue(model, key.split("."), values[row]) : model,
    );
  });
  return models;
}

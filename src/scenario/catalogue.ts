// Reads a converter's models from a sheet.

import { InputError } from "../basics/errors.js";
import { range } from "../basics/numbers.js";
import { merge, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { type Decimal, isMissing, isNumber, numberColumn } from "../files/number-cells.js";
import { type Cells, columnIndex, parseSheet, plainName, type Sheet } from "../files/sheet.js";
import { readBytes } from "../files/text.js";
import type { Source } from "../files/yaml.js";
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
    const whole = parseSheet(readBytes(file, place), file, catalogue);
    const headerRow = Math.max(
      0,
      whole.rows.findIndex((cells) => cells.length > 1 && cells.some((cell) => plainName(cell) === "model")),
    );
    const header = whole.rows[headerRow];
    const nameColumn = columnIndex(header, "model", place);
    const filters = sortedEntries(catalogue.where).map(([column, wanted]) => ({
      index: columnIndex(header, column, place),
      wanted,
    }));
    // Notes, a row of units, repeats of the header and totals are no models.
    const isModel = (cells: Cells) =>
      cells.filter(Boolean).length > 1 &&
      (cells[nameColumn] !== "" || cells.some(isNumber)) &&
      cells.join() !== header.join() &&
      !/^total$/i.test(cells[nameColumn]);
    const rows = range(whole.rows.length).filter(
      (row) =>
        row > headerRow &&
        isModel(whole.rows[row]) &&
        filters.every(({ index, wanted }) => whole.rows[row][index] === wanted),
    );
    const listed = readModels(
      whole,
      headerRow,
      rows,
      [nameColumn, ...filters.map(({ index }) => index)],
      catalogue.decimal,
    );
    const rowOf = new Map<string, number>();
    for (const row of rows) {
      const model = whole.rows[row][nameColumn];
      if (!model || rowOf.has(model))
        throw new InputError(whole.at(row), 'Each row needs a name of its own in the column "model".');
      if (whole.rows[row].slice(header.length).some(Boolean))
        throw new InputError(
          whole.at(row),
          "This row has more cells than the header. A number with a comma in it needs quotes.",
        );
      rowOf.set(model, row);
    }
    if (rowOf.size === 0) throw faultAt(source, [...path, "catalogue"], "lists no model. Check the file, and `where`.");

    const all = merge(
      Object.fromEntries([...rowOf].map(([model, row]) => [model, listed[rows.indexOf(row)]])),
      models ?? {},
    );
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
function readModels(
  sheet: Sheet,
  headerRow: number,
  rows: readonly number[],
  skipped: readonly number[],
  decimal?: Decimal,
): unknown[] {
  const keys = sheet.rows[headerRow].map((key) =>
    key === key.toUpperCase() || !key.includes(".") ? plainName(key) : key.replace(/^[^.]+/, plainName),
  );
  let models: unknown[] = rows.map(() => ({}));
  keys.forEach((key, column) => {
    const cells = rows.map((row) => sheet.rows[row][column]);
    if (skipped.includes(column) || key.startsWith("note") || cells.every(isMissing)) return;
    if (keys.indexOf(key) !== column)
      throw new InputError(sheet.at(headerRow), `Two columns are named "${key}". Remove one.`);
    const unknown = rows.find((_, index) => isMissing(cells[index]) && !/^[-–—]*$/.test(cells[index] ?? ""));
    if (unknown !== undefined)
      throw new InputError(
        sheet.at(unknown),
        `"${sheet.rows[unknown][column]}" under "${key}" is no value. Give one, or leave the cell blank to take the converter's own.`,
      );
    if (!TEXT_KEYS.test(key) && !cells.some((cell) => /\d/.test(cell ?? "")))
      throw new InputError(
        sheet.at(headerRow),
        `The column "${key}" holds text, and is no key. To keep it as a remark, begin its name with "note".`,
      );
    const values = TEXT_KEYS.test(key) ? cells : numberColumn(sheet, rows, column, decimal);
    models = models.map((model, index) =>
      isMissing(cells[index]) ? model : withValue(model, key.split("."), values[index]),
    );
  });
  return models;
}

// Reads a converter's models from a sheet.

import { basename } from "node:path";
import type { Place } from "../basics/errors.js";
import { InputError } from "../basics/errors.js";
import { merge, showPath, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { isNumber } from "../files/number-cells.js";
import type { Cells, Sheet } from "../files/sheet.js";
import { columnIndex, firstRows, parseSheet, plainName } from "../files/sheet.js";
import { readBytes } from "../files/text.js";
import type { Source } from "../files/yaml.js";
import { keyColumns } from "./catalogue-columns.js";
import { faultAt, fileAt } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";

type Catalogue = NonNullable<NonNullable<ScenarioSpec["converters"]>[string]["catalogue"]>;

/** Turns each converter's `catalogue` into `models`. A model written in the scenario adds to the row of its name. */
export function expandCatalogues(source: Source, spec: ScenarioSpec): Source & { readonly notes: readonly string[] } {
  let expanded = source;
  const notes: string[] = [];
  for (const [name, { catalogue, models = {} }] of sortedEntries(spec.converters)) {
    if (!catalogue) continue;
    const path = ["converters", name];
    const { file, place } = fileAt(source, [...path, "catalogue", "file"]);
    const sheet = parseSheet(readBytes(file, place), file, catalogue);
    const { headerRow, rowOf, used } = modelRows(sheet, catalogue, place);
    if (rowOf.size === 0) throw faultAt(source, [...path, "catalogue"], "lists no model. Check the file, and `where`.");

    const rows = Int32Array.from(rowOf.values());
    const { columns, remarks } = keyColumns(sheet, headerRow, rows, used, spec, catalogue.decimal);
    const listed = [...rowOf.keys()].map((model, index) => [
      model,
      columns.reduce<unknown>(
        (own, { key, values }) => (values[index] === undefined ? own : withValue(own, key, values[index])),
        {},
      ),
    ]);
    const all = merge(Object.fromEntries(listed), models);
    if (remarks.length > 0)
      notes.push(
        `${basename(file)}: ${remarks.map((remark) => `"${remark}"`).join(", ")} ${remarks.length > 1 ? "are no keys, and are" : "is no key, and is"} left out.`,
      );
    for (const { key } of columns.filter((column) => valueAt(spec, [...path, ...column.key]) === undefined)) {
      const lacking = [...rowOf].filter(([model]) => valueAt(all, [model, ...key]) === undefined);
      const blanks = lacking.map(([model, row]) => `${basename(file)}:${sheet.lineOf(row)} (${model})`);
      if (blanks.length > 0)
        notes.push(
          `${showPath(key)} is blank at ${blanks.join(", ")}, and ${showPath(path)} states none, so there it is left out.`,
        );
    }
    const before = expanded;
    expanded = {
      value: withValue(withValue(before.value, [...path, "catalogue"], undefined), [...path, "models"], all),
      at(other) {
        const inModels = other[0] === "converters" && other[1] === name && other[2] === "models";
        const row = inModels && valueAt(before.value, other) === undefined ? rowOf.get(String(other[3])) : undefined;
        return row === undefined ? before.at(other) : sheet.at(row);
      },
    };
  }
  return { ...expanded, notes };
}

/** The row of each model, and the columns that were `used` to find them. */
function modelRows(sheet: Sheet, { where }: Catalogue, place: Place) {
  const all = firstRows(sheet, sheet.count);
  const headerRow = Math.max(
    0,
    all.findIndex((cells) => cells.length > 1 && cells.some((cell) => plainName(cell) === "model")),
  );
  const header = all[headerRow];
  const nameColumn = columnIndex(header, "model", place);
  const filters = sortedEntries(where).map(([column, wanted]) => ({
    index: columnIndex(header, column, place),
    wanted,
  }));
  // Notes, a row of units, repeats of the header and totals are no models.
  const isModel = (cells: Cells) =>
    cells.filter(Boolean).length > 1 &&
    (cells[nameColumn] !== "" || cells.some(isNumber)) &&
    cells.join() !== header.join() &&
    !/^total$/i.test(cells[nameColumn]);
  const rowOf = new Map<string, number>();
  for (const [row, cells] of all.entries()) {
    if (row <= headerRow || !isModel(cells) || !filters.every(({ index, wanted }) => cells[index] === wanted)) continue;
    const model = cells[nameColumn];
    if (!model || rowOf.has(model))
      throw new InputError(sheet.at(row), 'Each row needs a name of its own in the column "model".');
    if (cells.slice(header.length).some(Boolean))
      throw new InputError(
        sheet.at(row),
        "This row has more cells than the header. A number with a comma in it needs quotes.",
      );
    rowOf.set(model, row);
  }
  return { headerRow, rowOf, used: [nameColumn, ...filters.map(({ index }) => index)] };
}

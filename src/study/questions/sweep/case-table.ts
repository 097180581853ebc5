// A sweep's cases from the rows of a sheet, with a column for each path.

import type { Place } from "../../../basics/errors.js";
import { InputError } from "../../../basics/errors.js";
import { groupBy } from "../../../basics/memo.js";
import { range } from "../../../basics/numbers.js";
import { parsePath, valueAt } from "../../../basics/tree.js";
import type { Decimal } from "../../../files/number-cells.js";
import type { Sheet } from "../../../files/sheet.js";
import { validate } from "../../../files/validate.js";
import type { Source } from "../../../files/yaml.js";
import { set } from "../../../scenario/overrides.js";
import type { Data } from "../../data-store.js";
import { typedColumn } from "./case-cells.js";

export interface CaseRow {
  readonly name: string;
  readonly place: Place;
  /** A blank cell changes nothing. */
  readonly values: readonly { readonly path: string; readonly value: string | number | boolean }[];
  /** What is wrong with the row itself. */
  readonly fault?: InputError;
}

const NAME_COLUMN = /^(case|name)$/i;

export const isFilePath = (dotted: string): boolean => /\.file$/.test(dotted);

/** Refuses a header that no row could use. */
function checkHeader(sheet: Sheet, variants: readonly Source[]): void {
  const [header, place] = [sheet.row(0), sheet.at(0)];
  for (const [column, dotted] of header.entries()) {
    if (header.indexOf(dotted) < column && dotted)
      throw new InputError(place, `Two columns stand for "${dotted}". Remove one.`);
    if (NAME_COLUMN.test(dotted) || /^note/i.test(dotted) || dotted === "") continue;
    const [, entry = ""] = dotted.split(".");
    const scenario = variants.find(({ value }) => valueAt(value, [dotted.split(".")[0], entry])) ?? variants[0];
    const path = parsePath(scenario.value, dotted);
    if (path.length < 2 || /^(variants|baseline)$/.test(path[0]))
      throw new InputError(
        place,
        `The column "${dotted}" is no path in the scenario. Head it like markets.grid.buy.price, or "case" for the names, or begin it with "note".`,
      );
    // A key may be new, so only the schema can tell a misspelt one.
    try {
      validate(
        "scenario",
        set(scenario, dotted, valueAt(scenario.value, path) ?? 1, () => place),
      );
    } catch (error) {
      if (!(error instanceof InputError) || /has no (key )?"|has no keys/.test(error.problem)) throw error;
    }
  }
}

export function caseRowsOf(sheet: Sheet, variants: readonly Source[], decimal?: Decimal): CaseRow[] {
  checkHeader(sheet, variants);
  const header = sheet.row(0);
  const rows = range(sheet.count).filter((row) => row > 0 && sheet.row(row).some(Boolean));
  if (rows.length === 0)
    throw new InputError({ file: sheet.file }, "It lists no case. Give it a row for each, under the header.");
  const nameColumn = header.findIndex((name) => NAME_COLUMN.test(name));
  const named = rows.filter((row) => sheet.row(row)[nameColumn]);
  const [, twin] =
    [...groupBy(named, (row) => sheet.row(row)[nameColumn]).values()].find((same) => same.length > 1) ?? [];
  if (twin) throw new InputError(sheet.at(twin), "An earlier case has this name. Give each its own.");
  const columns = header.flatMap((path, column) =>
    column === nameColumn || /^note/i.test(path) || path === "" ? [] : { path, column },
  );
  const typed = columns.map(({ column }) => typedColumn(sheet, rows, column, variants, decimal));
  return rows.map((row, index) => {
    const [cells, place] = [sheet.row(row), sheet.at(row)];
    const own = columns.flatMap(({ path, column }, at) => (cells[column] ? { path, value: typed[at][index] } : []));
    const values = own.flatMap(({ path, value }) => (value instanceof InputError ? [] : { path, value }));
    const isTooLong = cells.some((cell, column) => cell && !header[column]);
    const fault = isTooLong
      ? new InputError(place, "This row has a cell under no heading. A number with a comma in it needs quotes.")
      : own.map(({ value }) => value).find((value) => value instanceof InputError);
    return { name: cells[nameColumn] || String(index + 1), place, values, fault };
  });
}

/** Makes them known as inputs, which no result may be written over. One that is missing will fail its own row. */
export function openFilesOf(rows: readonly CaseRow[], data: Data): void {
  for (const { values, place } of rows) {
    for (const { value } of values.filter(({ path }) => isFilePath(path))) {
      try {
        data.apart().files.at({ value, at: () => place }, []);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  }
}

// Finds the header of a charger's log, and its columns of arrival, departure and energy.

import { InputError, type Place } from "../../basics/errors.js";
import { range } from "../../basics/numbers.js";
import { sampleOf } from "../../files/delimited.js";
import { amountIn, isMissing, isNumber } from "../../files/number-cells.js";
import { type Cells, columnIndex, type Sheet } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import type { LogSpec } from "../../scenario/schema/sessions.js";
import { looksLikeDate, looksLikeTime, splitStamp, stampOfNumber } from "./dates.js";
import { wordsIn } from "./headings.js";
import { END_NAME, START_NAME } from "./times.js";

export interface LogColumns {
  readonly header: Cells;
  readonly rows: Int32Array;
  /** One with a date and a time, or one for each. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly energy: number;
  /** kWh for each 1 of that. */
  readonly factor: number;
}

/** Being plugged in comes first, since charging may begin later and end sooner. */
const NAMES = {
  from_column: [/arriv|ankunft|plug(ged)?.?in|\bconnect/i, START_NAME],
  to_column: [
    /depart|abfahrt|leav|plug(ged)?.?out|unplug|disconnect/i,
    new RegExp(`stop|finish|${END_NAME.source}`, "i"),
  ],
};

/** A spreadsheet's serial days, and seconds since 1970, are given as text too. */
function cellAsTime(sheet: Sheet, row: number, column: number): string {
  const cell = sheet.row(row)[column] ?? "";
  const stamp = isNumber(cell) && stampOfNumber(Number(cell.replace(",", ".")), sheet.workbook?.daysBehind);
  return stamp ? `${new Date(stamp.wall).toISOString().slice(0, 19)}${stamp.offset === 0 ? "Z" : ""}` : cell;
}

export function stampTextIn(sheet: Sheet, row: number, [date, time]: readonly number[]): string {
  const text = cellAsTime(sheet, row, date);
  return time === undefined ? text : `${text.replace(/[ T]0?0:00(:00)?$/, "")} ${sheet.row(row)[time]}`;
}

export function columnsOfLog(sheet: Sheet, spec: LogSpec, at: (key: string) => Place): LogColumns {
  const hasDate = (row: number) => sheet.row(row).some((_, column) => looksLikeDate(cellAsTime(sheet, row, column)));
  const isWide = (row: number) => sheet.row(row).filter(Boolean).length > 2;
  const holdsUnits = (row: number) => !isWide(row) && !hasDate(row) && sheet.row(row).some(unitIn);
  const isHeader = (row: number) => isWide(row) && !hasDate(row) && hasDate(row + (holdsUnits(row + 1) ? 2 : 1));
  const headerRow = range(Math.min(sheet.count, 100)).findLast(
    (row) => isHeader(row) && !sheet.row(row).some(isNumber),
  );
  if (headerRow === undefined)
    throw new InputError(
      { file: sheet.file },
      "It needs a header, and then a row for each session, such as: from,to,kWh and 2025-01-31 18:00,2025-02-01 07:00,24.5",
    );
  const header = sheet.row(headerRow);
  const first = range(headerRow + 1).find((row) => sheet.row(row).join() === header.join()) ?? headerRow;
  const isSession = (row: number) => {
    const cells = sheet.row(row);
    const isRemark = cells.filter(Boolean).length < 2 || /^(total|sum|gesamt)/i.test(cells.find(Boolean) ?? "");
    return row > first && cells.join() !== header.join() && (!isRemark || cells.some(looksLikeDate));
  };
  const rows = Int32Array.from(range(sheet.count).filter(isSession));
  const long = rows.find((row) => sheet.row(row).slice(header.length).some(Boolean));
  if (long !== undefined)
    throw new InputError(
      sheet.at(long),
      "This row has more cells than the header. A number with a comma in it needs quotes.",
    );
  const sample = sampleOf(rows);
  const holding = (fits: (row: number, column: number) => unknown) =>
    range(header.length).filter((column) => {
      const filled = sample.filter((row) => !isMissing(sheet.row(row)[column]));
      return filled.filter((row) => fits(row, column)).length > filled.length / 2;
    });
  const sole = (key: string, what: string, some: readonly number[]) => {
    if (some.length === 1) return some[0];
    const known = (some.length > 0 ? some.map((column) => header[column]) : header).join(", ");
    throw new InputError(
      at("file"),
      `Its header does not settle the column of ${what}. Name it with "${key}": ${known}.`,
    );
  };

  const dates = holding((row, column) => looksLikeDate(cellAsTime(sheet, row, column)));
  const stamps = holding((row, column) => splitStamp(cellAsTime(sheet, row, column))?.time).filter((own) =>
    dates.includes(own),
  );
  const times = holding((row, column) => looksLikeTime(sheet.row(row)[column])).filter(
    (column) => !/duration|dauer/i.test(header[column]),
  );
  const days = dates.filter((column) => !stamps.includes(column));
  const [from, to] = (["from_column", "to_column"] as const).map((key) => {
    const named = (some: readonly number[]) =>
      NAMES[key]
        .map((name) => some.filter((column) => name.test(wordsIn(header[column]))))
        .find((own) => own.length > 0) ?? [];
    const [stated, timed] = [spec[key], named([...stamps, ...times])];
    const what = key === "from_column" ? "arrivals" : "departures";
    const column =
      stated === undefined
        ? sole(key, what, timed.length > 0 ? timed : named(days))
        : columnIndex(header, stated, at(key));
    if (!times.includes(column)) return [column];
    const date = [named(days), days].find((own) => own.length === 1)?.[0];
    if (date !== undefined) return [date, column];
    throw new InputError(
      at(key),
      `The column "${header[column]}" has times of day, and no column has their dates. Write both, like 2025-01-31 18:00.`,
    );
  });

  const units = holdsUnits(first + 1) ? sheet.row(first + 1) : [];
  const unitOf = (column: number) =>
    amountIn(sheet.row(sample[0])[column])?.unit ??
    unitIn(units[column] ?? "") ??
    unitIn(header[column].replace(/(?<=Wh)(?=\p{Lu})/u, " "));
  const figures = holding((row, column) => isNumber(sheet.row(row)[column]) || amountIn(sheet.row(row)[column])).filter(
    (column) => ![...from, ...to].includes(column),
  );
  const energies = [
    figures.filter((column) => unitOf(column)?.kind === "energy"),
    figures.filter((column) => /energ|consum|verbrauch/i.test(header[column])),
    range(header.length).filter((column) => unitIn(header[column])?.kind === "energy"),
  ].find((own) => own.length > 0);
  const energy =
    spec.column === undefined
      ? sole("column", "energy", energies ?? figures)
      : columnIndex(header, spec.column, at("column"));
  const [own, stated] = [unitOf(energy), spec.unit === undefined ? undefined : unitIn(spec.unit)];
  if (own && stated && own.factor !== stated.factor)
    throw new InputError(
      at("unit"),
      `The unit is ${spec.unit}, but the column "${header[energy]}" says ${own.name}. Remove "unit".`,
    );
  const unit = spec.unit === undefined ? own : stated;
  if (unit?.kind !== "energy")
    throw new InputError(
      at("unit"),
      `The column "${header[energy]}" needs a unit of energy. State one, such as unit: kWh.`,
    );
  return { header, rows, from, to, energy, factor: unit.factor };
}

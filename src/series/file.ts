import { showDuration } from "../config/duration.js";
import { InputError, type Place } from "../config/errors.js";
import { columnIndex, numberColumn, type Sheet } from "../config/sheet.js";
import type { Clock } from "./clock.js";
import { MOST_STEPS, type Samples } from "./samples.js";
import { instantsOf, parseIso } from "./stamps.js";

const LOOKS_LIKE_TIME = /\d[-/.]\d+[-/.]\d|\d:\d\d/;

/** Reads the sum of some columns, on the file's own time stamps if it has any. */
export function readColumns(sheet: Sheet, names: readonly string[], clock: Clock, namedAt: Place): Samples {
  if (sheet.rows.length === 0) throw new InputError(sheet.at(-1), "This file has a header but no values.");
  const columns = names.map((name) => numberColumn(sheet, columnIndex(sheet, name, namedAt)));
  const totals = columns.reduce((total, column) => total.map((value, row) => value + column[row]));
  const place = { file: sheet.file };
  const timeColumn = sheet.rows[0].findIndex((cell) => LOOKS_LIKE_TIME.test(cell));
  if (timeColumn < 0) return { values: totals, place };

  const instants = readInstants(sheet, timeColumn, clock);
  const [start] = instants;
  if (instants.length === 1) return { start, values: totals, place };
  const step = instants.reduce(
    (least, instant, row) => (row ? Math.min(least, instant - instants[row - 1]) : least),
    Infinity,
  );
  const count = Math.round((instants[instants.length - 1] - start) / step) + 1;
  if (count > MOST_STEPS)
    throw new InputError(
      place,
      `Its stamps span ${count} steps of ${showDuration(step)}, which is too many. Check the first and last.`,
    );
  const values = new Float64Array(count).fill(Number.NaN);
  instants.forEach((instant, row) => {
    const index = (instant - start) / step;
    if (!Number.isInteger(index))
      throw new InputError(sheet.at(row), `This time is off the file's step of ${showDuration(step)}. Correct it.`);
    values[index] = totals[row];
  });
  return { start, step, values, place };
}

function readInstants(sheet: Sheet, column: number, clock: Clock): number[] {
  let last = -Infinity;
  return sheet.rows.map((cells, row) => {
    const refuse = (problem: string) => new InputError(sheet.at(row), `"${cells[column] ?? ""}" ${problem}`);
    const stamp = parseIso(cells[column] ?? "");
    if (!stamp) throw refuse("is not a time that Cogent reads. Write it as 2025-01-31T06:00.");
    const candidates = instantsOf(stamp, clock);
    if (candidates.length === 0)
      throw refuse(
        "falls in the hour that the clocks skip. If the file ignores summer time, give the series a fixed `zone`, such as UTC+1.",
      );
    const instant = candidates.find((candidate) => candidate > last);
    if (instant === undefined)
      throw refuse(
        "is no later than the row above. Sort the rows; if the clocks go back here, give the series its `zone`.",
      );
    last = instant;
    return instant;
  });
}

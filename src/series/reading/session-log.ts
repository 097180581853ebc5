// Reads a charger's log: a row for each session, with its arrival, its departure and its energy.

import { basename } from "node:path";
import { DAY, MINUTE } from "../../basics/duration.js";
import { InputError, type Place } from "../../basics/errors.js";
import { counted, range } from "../../basics/numbers.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import { isMissing, numberColumn } from "../../files/number-cells.js";
import type { Sheet } from "../../files/sheet.js";
import type { LogSpec } from "../../scenario/schema/sessions.js";
import { type Clock, instantNear } from "../clock.js";
import type { DataFile } from "../files.js";
import type { Fleet, Session } from "../fleet.js";
import { filtered } from "./columns.js";
import { splitStamp, type Written } from "./dates.js";
import { clockIn, zonesCalled } from "./headings.js";
import { columnsOfLog, type LogColumns, stampTextIn } from "./session-columns.js";
import { midnightsOf } from "./stamp-column.js";

const LONGEST_LIKELY_STAY = 14 * DAY;

export function readLog(files: readonly DataFile[], spec: LogSpec, clock: Clock, at: (key: string) => Place): Fleet {
  const [sessions, notes]: [Session[], string[]] = [[], []];
  const earlier = new Set<string>();
  for (const file of files) {
    const sheet = file.sheet(spec);
    const columns = columnsOfLog(sheet, spec, at);
    const { rows, own, skipped } = readRows(sheet, columns, spec, clock, at);
    const texts = rows.map((row) => sheet.row(row).join("\n"));
    const fresh = own.filter((_, index) => !earlier.has(texts[index]));
    for (const text of texts) earlier.add(text);
    for (const session of fresh) sessions.push(session);
    const name = basename(file.path);
    if (skipped > 0) notes.push(`leaves out ${counted(skipped, "row")} of ${name}, for lack of a time or an energy.`);
    if (fresh.length < own.length)
      notes.push(`counts ${counted(own.length - fresh.length, "row")} of ${name} once, which an earlier file has too.`);
  }
  return { sessions, notes };
}

function readRows(sheet: Sheet, columns: LogColumns, spec: LogSpec, clock: Clock, at: (key: string) => Place) {
  const { header, from, to, energy, factor } = columns;
  const all = filtered({ sheet, header, rows: columns.rows }, { spec, at });
  const read = numberColumn(sheet, all, energy, spec.decimal).values;
  const isWhole = (index: number) =>
    !Number.isNaN(read[index]) && ![...from, ...to].some((column) => isMissing(sheet.row(all[index])[column]));
  // A session that drew nothing needs no times.
  const wanted = range(all.length).filter((index) => read[index] !== 0);
  const lacking = wanted.find((index) => !isWhole(index));
  if (lacking !== undefined && !spec.incomplete)
    throw new InputError(
      sheet.at(all[lacking]),
      "This session lacks a time or its energy. Complete it, or leave out all such rows with incomplete: skip.",
    );
  const kept = wanted.filter(isWhole);
  const rows = kept.map((index) => all[index]);
  if (rows.length === 0)
    throw new InputError({ file: sheet.file }, "No row of it has two times and an energy above 0.");

  const stamps = rows.flatMap((row) => [from, to].map((own) => stampIn(sheet, row, own)));
  const wallsBy = (midnights: readonly number[]) => stamps.map(({ time = 0 }, index) => midnights[index] + time);
  const areStays = (midnights: readonly number[]) =>
    wallsBy(midnights).every(
      (wall, index, walls) => index % 2 === 0 || Math.abs(wall - walls[index - 1]) < LONGEST_LIKELY_STAY,
    );
  const { walls: midnights } = midnightsOf(
    stamps.map(({ date }) => date),
    spec.date_order,
    (index) => sheet.at(rows[index >> 1]),
    areStays,
  );
  const walls = wallsBy(midnights);
  const offsets = [from, to].map((own) => clockIn(own.map((column) => header[column]).join(" ")));
  const called = offsets.find((own) => typeof own === "string");
  if (called && stamps[0].offset === undefined && !spec.zone && !zonesCalled(called).includes(clock.name))
    throw new AmbiguousInput(at("file"), `Its times are in ${called}, which does not say whether the clocks change.`, {
      tries: zonesCalled(called).map((zone) => ({ zone })),
    });
  /** Of an hour that autumn repeats, an arrival takes the first and a departure the second. */
  const instantOf = (index: number, wall: number) => {
    const stated = offsets[index % 2];
    const offset = stamps[index].offset ?? (typeof stated === "number" ? stated * MINUTE : undefined);
    return offset === undefined ? (clock.instants(wall).at(-(index % 2)) ?? instantNear(clock, wall)) : wall - offset;
  };
  const sharesDate = to.length > 1 && to[0] === from[0];
  const own = rows.map((row, index): Session => {
    const [arrives, leaves] = [walls[2 * index], walls[2 * index + 1]];
    const session = {
      from: instantOf(2 * index, arrives),
      to: instantOf(2 * index + 1, sharesDate && leaves < arrives ? leaves + DAY : leaves),
      kwh: factor * read[kept[index]],
      source: `${basename(sheet.file)}:${sheet.lineOf(row)}`,
    };
    if (session.kwh < 0) throw new InputError(sheet.at(row), "This session's energy is negative. Correct it.");
    if (session.to < session.from)
      throw new InputError(sheet.at(row), "This session ends before it begins. Correct its times.");
    // Times are often cut to the minute.
    return { ...session, to: Math.max(session.to, session.from + MINUTE) };
  });
  return { rows, own, skipped: wanted.length - kept.length };
}

function stampIn(sheet: Sheet, row: number, columns: readonly number[]): Written {
  const text = stampTextIn(sheet, row, columns);
  const stamp = splitStamp(text);
  if (stamp) return stamp;
  throw new InputError(
    sheet.at(row),
    `"${text}" is not a date and time that Cogent can read. Correct it, for example to 2025-01-31 18:00.`,
  );
}

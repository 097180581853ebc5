import { DAY, HOUR, MINUTE } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { range } from "../../basics/numbers.js";
import type { Cells, Sheet } from "../../files/sheet.js";
import type { Stamp } from "../stamps.js";
import type { Location } from "../sun.js";
import type { Position } from "./times.js";

export interface WeatherFile {
  readonly format: string;
  readonly location: Location;
  /** Of its stamps, from UTC. */
  readonly offset: number;
  /** The file's own names, and Cogent's for the same columns. */
  readonly header: Cells;
  readonly common: Readonly<Record<string, number>>;
  readonly rows: readonly number[];
  readonly stamps: readonly Stamp[];
  readonly position?: Position;
  /** Where irradiance is that of an instant, not a mean: how long after each stamp that was. */
  readonly instantAfter?: number;
  /** Its months come from different years, and are put in one. */
  readonly typicalYear: boolean;
  /** By column: from this value up, it is missing. */
  readonly missingFrom?: Readonly<Record<number, number>>;
}

/** A year that starts on a Sunday and has no leap day. */
const TYPICAL_YEAR = 2017;
const TYPICAL_LEAP_YEAR = 2012;

const COMMON = {
  temperature: /^(T2m|Dry-bulb \(C\)|Temperature)$/,
  irradiance: /^(G\(h\)|GHI|GHI \(W\/m\^2\))$/,
  direct_irradiance: /^(Gb\(n\)|DNI|DNI \(W\/m\^2\))$/,
  diffuse_irradiance: /^(Gd\(h\)|DHI|DHI \(W\/m\^2\))$/,
  wind: /^(WS10m|Wspd \(m\/s\)|Wind Speed)$/,
};

type Parts = readonly [year: number, month: number, day: number, hour: number, minute: number];

interface Description
  extends Pick<WeatherFile, "format" | "location" | "header" | "position" | "instantAfter" | "missingFrom"> {
  readonly hoursAhead: number;
  readonly firstRow: number;
  readonly common?: WeatherFile["common"];
  partsOf(cells: Cells): Parts;
}

function describe({ rows }: Sheet): Description | undefined {
  const [first, second = []] = rows;
  const rowStarting = (name: RegExp) => rows.slice(0, 60).findIndex(([cell]) => name.test(cell));
  const numbers = (cells: Cells) => cells.map(Number) as unknown as Parts;
  const offset = /Irradiance Time Offset \(h\):\s*(-?[\d.]+)/.exec(rows.slice(0, 8).flat().join(" "))?.[1];
  if (first[0] === "LOCATION" && rowStarting(/^DATA PERIODS/) > 0) {
    const perHour = Number(rows[rowStarting(/^DATA PERIODS/)][2]);
    return {
      format: "EPW",
      instantAfter: offset === undefined ? undefined : Number(offset) * HOUR,
      location: { latitude: Number(first[6]), longitude: Number(first[7]) },
      // PVGIS writes its rows in UTC, whatever the header says.
      hoursAhead: offset !== undefined || (first[1] === "unknown" && first[4] === "ECMWF/ERA") ? 0 : Number(first[8]),
      header: range(35).map(() => ""),
      common: { temperature: 6, irradiance: 13, direct_irradiance: 14, diffuse_irradiance: 15, wind: 21 },
      missingFrom: { 6: 99.9, 13: 9999, 14: 9999, 15: 9999, 21: 999 },
      firstRow: rowStarting(/^DATA PERIODS/) + 1,
      position: "end",
      partsOf: ([year, month, day, hour, minute]) =>
        numbers([year, month, day, hour, perHour > 1 ? String(Number(minute) - 60) : "0"]),
    };
  }
  if (second[0] === "Date (MM/DD/YYYY)") {
    const partsOf = ([date, time]: Cells) =>
      numbers([date.split("/")[2], ...date.split("/").slice(0, 2), ...time.split(":")]);
    return {
      format: "TMY3",
      location: { latitude: Number(first[4]), longitude: Number(first[5]) },
      hoursAhead: Number(first[3]),
      header: second,
      firstRow: 2,
      position: "end",
      partsOf,
    };
  }
  if (first.includes("Latitude") && first.includes("Time Zone") && rows[2]?.[0] === "Year") {
    const stated = (name: string) => Number(second[first.indexOf(name)]);
    const partsOf = (cells: Cells) => numbers([...cells.slice(0, 4), cells[rows[2].indexOf("Minute")] ?? "0"]);
    return {
      format: "NSRDB",
      location: { latitude: stated("Latitude"), longitude: stated("Longitude") },
      hoursAhead: stated("Time Zone"),
      header: rows[2],
      firstRow: 3,
      instantAfter: rows[2].includes("Minute") ? 0 : undefined,
      partsOf,
    };
  }
  if (/^Latitude \(decimal degrees\)/.test(first[0]) && rowStarting(/^time/) > 0) {
    const stated = (cells: Cells) => Number(cells.join(" ").split(":")[1]);
    // The minutes are those of the satellite's image within the hour.
    const partsOf = ([stamp]: Cells) =>
      numbers([...(/^(\d{4})(\d\d)(\d\d):(\d\d)/.exec(stamp)?.slice(1) ?? [""]), "0"]);
    const minutes = Number(/:\d\d(\d\d)/.exec(rows[rowStarting(/^time/) + 1]?.[0] ?? "")?.[1] ?? 0);
    return {
      format: "PVGIS",
      instantAfter: minutes * MINUTE + Number(offset ?? 0) * HOUR,
      location: { latitude: stated(first), longitude: stated(second) },
      hoursAhead: 0,
      header: rows[rowStarting(/^time/)],
      firstRow: rowStarting(/^time/) + 1,
      position: "start",
      partsOf,
    };
  }
  return undefined;
}

/** EPW, TMY3, NSRDB and PVGIS files, known by their content. */
export function weatherFileOf(sheet: Sheet): WeatherFile | undefined {
  const description = describe(sheet);
  if (!description) return undefined;
  const { firstRow, partsOf, hoursAhead, header, format } = description;
  const rows = range(sheet.rows.length)
    .slice(firstRow)
    .filter((row) => /^\d/.test(sheet.rows[row][0]));
  const parts = rows.map((row) => partsOf(sheet.rows[row]));
  const broken = parts.findIndex((each) => each.length < 5 || each.some(Number.isNaN));
  if (rows.length === 0 || broken >= 0 || Number.isNaN(hoursAhead))
    throw new InputError(
      sheet.at(rows[broken] ?? 0),
      `This starts as a ${format} file, but its times cannot be read. Download it again.`,
    );

  const wallIn = (year: number, [, month, day, hour, minute]: Parts) =>
    Date.UTC(year, month - 1, day) + hour * HOUR + minute * MINUTE;
  const typicalYear =
    format === "TMY3" ||
    parts.some(
      (each, index) =>
        index > 0 &&
        Math.abs(wallIn(each[0], each) - wallIn(parts[index - 1][0], parts[index - 1])) >
          (format === "NSRDB" ? 2 : 1) * DAY,
    );
  const year = parts.some(([, month, day]) => month === 2 && day === 29) ? TYPICAL_LEAP_YEAR : TYPICAL_YEAR;
  const offset = hoursAhead * HOUR;
  const stamps = parts.map((each) => ({ wall: wallIn(typicalYear ? year : each[0], each), offset }));
  const named = Object.entries(COMMON).map(
    ([name, pattern]) => [name, header.findIndex((cell) => pattern.test(cell))] as const,
  );
  return {
    ...description,
    offset,
    rows,
    stamps,
    typicalYear,
    common: description.common ?? Object.fromEntries(named.filter(([, column]) => column >= 0)),
  };
}

import { indicesWhere } from "../../basics/arrays.js";
import { DAY, HOUR, MINUTE } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { range } from "../../basics/numbers.js";
import { listOf } from "../../basics/tree.js";
import { numberColumn } from "../../files/number-cells.js";
import type { Cells, Sheet } from "../../files/sheet.js";
import { columnIndex, firstRows, plainName } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import type { Stamp } from "../stamps.js";
import type { Location } from "../sun.js";
import type { Excerpt, Position, ReadRequest } from "./stamped.js";
import { added, stampedOf } from "./stamped.js";
import { TYPICAL_LEAP_YEAR, TYPICAL_YEAR } from "./yearless.js";

export interface WeatherFile {
  readonly format: string;
  readonly location: Location;
  /** Of its stamps, from UTC. */
  readonly offset: number;
  /** The file's own names, and Cogent's for the same columns. */
  readonly header: Cells;
  readonly common: Readonly<Record<string, number>>;
  readonly rows: Int32Array;
  readonly stamps: readonly Stamp[];
  readonly position?: Position;
  /** Where irradiance is that of an instant, not a mean: how long after each stamp that was. */
  readonly instantAfter?: number;
  /** Its months come from different years, and are put in one. */
  readonly typicalYear: boolean;
  /** By column: from this value up, it is missing. */
  readonly missingFrom?: Readonly<Record<number, number>>;
}

/** As PVGIS, TMY3, NSRDB and SAM name them. */
const COMMON = {
  temperature: /^(T2m|Dry-bulb \(C\)|(air )?Temperature|tdry|tamb|dry bulb( temp(erature)?)?|ambient( temp)?)$/i,
  irradiance: /^(G\(h\)|GHI?|GHI \(W\/m\^2\)|global( horizontal( irradiance)?)?)$/i,
  direct_irradiance: /^(Gb\(n\)|DNI?|DNI \(W\/m\^2\)|beam|direct( \(beam\))? normal( irradiance)?)$/i,
  diffuse_irradiance: /^(Gd\(h\)|DHI|df|DHI \(W\/m\^2\)|diffuse( horizontal( irradiance)?)?)$/i,
  wind: /^(WS10m|Wspd( \(m\/s\))?|Wind ?Speed|ws|windvel)$/i,
};

type Parts = readonly [year: number, month: number, day: number, hour: number, minute: number];

interface Description
  extends Pick<WeatherFile, "format" | "location" | "header" | "position" | "instantAfter" | "missingFrom"> {
  readonly hoursAhead: number;
  readonly firstRow: number;
  readonly common?: WeatherFile["common"];
  partsOf(cells: Cells): Parts;
}

function describe(sheet: Sheet): Description | undefined {
  const rows = firstRows(sheet, 62);
  const [first, second = []] = rows;
  const rowStarting = (name: RegExp) => rows.findIndex(([cell]) => name.test(cell));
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
  const [latitude, longitude, zone] = [/^lat(itude)?$/i, /^(lon|long|lng|longitude)$/i, /^(tz|time ?zone)$/i].map(
    (name) => Number(second[first.findIndex((cell) => name.test(cell))]),
  );
  const parts = [/^(year|yr)$/i, /^(month|mo)$/i, /^day$/i, /^(hour|hr)$/i, /^min(ute)?$/i].map((name) =>
    (rows[2] ?? []).findIndex((cell) => name.test(cell)),
  );
  if (!Number.isNaN(latitude + zone) && !parts.slice(0, 4).includes(-1)) {
    return {
      format: "NSRDB",
      location: { latitude, longitude },
      hoursAhead: zone,
      header: rows[2],
      firstRow: 3,
      instantAfter: parts[4] < 0 ? undefined : 0,
      partsOf: (cells) => numbers(parts.map((column) => cells[column] ?? "0")),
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

/** EPW, TMY3, PVGIS, and the form that NSRDB and SAM share, known by their content. */
export function weatherFileOf(sheet: Sheet): WeatherFile | undefined {
  const description = describe(sheet);
  if (!description) return undefined;
  const { firstRow, partsOf, hoursAhead, header, format } = description;
  const rows = indicesWhere(sheet.count, (row) => row >= firstRow && /^-?\d/.test(sheet.row(row)[0]));
  const parts = Array.from(rows, (row) => partsOf(sheet.row(row)));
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
          (format === "NSRDB" || (each[1] === 3 && each[0] === parts[index - 1][0]) ? 2 : 1) * DAY,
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

const UNITS: Partial<Record<string, string>> = {
  temperature: "°C",
  irradiance: "W/m2",
  direct_irradiance: "W/m2",
  diffuse_irradiance: "W/m2",
  wind: "m/s",
};

export function readWeather(sheet: Sheet, weather: WeatherFile, { spec, at }: ReadRequest): Excerpt {
  const { format, header, common, rows, stamps, location, typicalYear, missingFrom, offset, instantAfter } = weather;
  const names = listOf(spec.column);
  if (names.length === 0)
    throw new InputError(
      at("file"),
      `Say what to read from this ${format} file with "column": ${Object.keys(common).join(", ")}.`,
    );
  const all = [...header, ...Object.keys(common).filter((name) => !header.some((cell) => plainName(cell) === name))];
  const columns = names
    .map((name) => columnIndex(all, name, at("column")))
    .map((index) => (index < header.length ? index : common[all[index]]));
  const known = (column: number) =>
    numberColumn(sheet, rows, column, "point").values.map((value) =>
      value >= (missingFrom?.[column] ?? Infinity) || value <= -9900 ? Number.NaN : value + 0,
    );
  const unitOf = (column: number) =>
    unitIn(
      format === "PVGIS" && header[column] === "P"
        ? "W"
        : (UNITS[Object.keys(common).find((name) => common[name] === column) ?? ""] ?? ""),
    );
  return {
    rows: stampedOf(stamps, added(columns.map(known), {}).values, (index) => sheet.at(rows[index])),
    position: weather.position,
    units: columns.flatMap((column) => listOf(unitOf(column)).map((unit) => ({ unit, by: `the ${format} format` }))),
    names: names.map(String),
    found: [
      `${format} weather${typicalYear ? " for a typical year" : ""}, at ${location.latitude}° N, ${location.longitude}° E, on UTC${offset < 0 ? "" : "+"}${offset / HOUR}`,
    ],
    idle: ["where", "decimal", "date_order", "zone"],
    typicalYear,
    weather: { location, instantAfter },
  };
}

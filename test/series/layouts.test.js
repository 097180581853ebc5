import { expect, test } from "vitest";
import { read } from "../support/reading.js";

const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const two = (number) => String(number).padStart(2, "0");
const clock = (minutes) => `${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
const file = (header, rows) => [header, ...rows].join("\n");
/** 1, 2, 3, 1, 2, 3… so that no column looks like a register. */
const cycle = (index) => 1 + (index % 3);
const DAY = { start: "2025-01-13T00:00", minutes: 60, values: count(24, cycle) };
const hourly = (header, row) =>
  file(
    header,
    count(24, (hour) => row(hour, cycle(hour))),
  );
const wide = (names, values) => file(`Date,${names}`, [`2025-01-13,${values}`]);
const UNDATED = { column: "kW", start: "2025-01-13", step: "1h" };

test.each([
  [
    "two runs of columns, added",
    wide(
      [count(24, (h) => `Import ${h + 1}`), count(24, (h) => `Heat ${h + 1}`)],
      [count(24, (h) => cycle(h) - 1), count(24, () => 1)],
    ),
    { column: ["Import", "Heat"] },
  ],
  [
    "a run for each meter",
    wide(
      [1, 2].map((meter) => count(24, (h) => `Meter ${meter} H${h + 1}`)),
      [count(24, () => 9), DAY.values],
    ),
    { column: "Meter 2 H" },
  ],
  [
    "two blocks with the same names",
    wide(
      [0, 1].map(() => count(24, (h) => clock(60 * h))),
      [DAY.values, count(24, () => 9)],
    ),
    { column: "block 1" },
  ],
  [
    "columns sorted as text",
    wide(
      count(24, (h) => `H${h + 1}`).sort(),
      count(24, (h) => String(h + 1))
        .sort()
        .map((h) => cycle(h - 1)),
    ),
    {},
  ],
  ["a total with no dates", `${hourly("Hour,kW", (h, kw) => `${h},${kw}`)}\nAnnual total,48`, UNDATED],
  ["a total with no label", `${hourly("Hour,kW", (h, kw) => `${h},${kw}`)}\n,48`, UNDATED],
  [
    "a spreadsheet's error beside the values",
    hourly("other,kW", (h, kw) => `${h === 5 ? "#DIV/0!" : 7},${kw}`),
    UNDATED,
  ],
  [
    "blanks in the tariff not in use",
    hourly("Time,Day,Night", (h, kw) => `2025-01-13 ${clock(60 * h)},${h < 7 ? `,${kw}` : `${kw},`}`),
    { column: ["Day", "Night"], fill: "zero" },
  ],
  [
    "tariffs stacked",
    hourly(
      "Time,Register,kW",
      (h, kw) => `2025-01-13 ${clock(60 * h)},${h < 7 ? "night" : "day"},${kw}\n2025-01-13 ${clock(60 * h)},export,9`,
    ),
    { where: { Register: ["day", "night"] } },
  ],
  [
    "an offset in the header",
    hourly("Time (UTC +01:00),kW", (h, kw) => `2025-01-13 ${clock(60 * h + 60)},${kw}`),
    { stamps: "start" },
  ],
  [
    "UTC run into the header",
    hourly("HourUTC,kW", (h, kw) => `2025-01-13 ${clock(60 * h)},${kw}`),
    { zone: "Europe/Copenhagen" },
  ],
  [
    "a last interval at 00:00 of its own date",
    hourly("Date,Time,kW", (h, kw) => `2025-01-13,${clock((60 * h + 60) % 1440)},${kw}`),
    {},
  ],
  ["ends a minute early", hourly("Date,Time,kW", (h, kw) => `2025-01-13,${clock(60 * h + 59)},${kw}`), {}],
  ["stamps some seconds late", hourly("Time,kW", (h, kw) => `2025-01-13 ${clock(60 * h)}:0${h % 5},${kw}`), {}],
  [
    "a remark that says max",
    hourly("Time,kW,Remark", (h, kw) => `2025-01-13 ${clock(60 * h)},${kw},${h === 5 ? "Max demand" : ""}`),
    {},
  ],
  ["a supplier named Total", hourly("Time,kW,Supplier", (h, kw) => `2025-01-13 ${clock(60 * h)},${kw},Total Gas`), {}],
  [
    "ranges of whole hours",
    hourly("Date;Hours;SYS", (h, kw) => `2025-01-13;${two(h)} - ${two((h + 1) % 24)};${kw}`),
    {},
  ],
  ["times as four digits", hourly("Date,Time,kW", (h, kw) => `2025-01-13,${two(h)}00,${kw}`), {}],
  ["times as shares of a day", hourly("Date,Time,kW", (h, kw) => `45670,${(h / 24).toFixed(6)},${kw}`), {}],
  ["the date and hour run together", hourly("MESS_DATUM,kW", (h, kw) => `20250113${two(h)},${kw}`), {}],
  [
    "times with no year, and a stated start",
    hourly("Date/Time,kW", (h, kw) => `01/13  ${two(h + 1)}:00:00,${kw}`),
    UNDATED,
  ],
])("a file with %s", (_, content, keys) => {
  expect(read(content, keys)).toMatchObject(DAY);
});

test.each([
  [
    "periods from 0",
    file(
      "Date,Period,kW",
      count(48, (period) => `2025-01-13,${period},${cycle(period)}`),
    ),
    { minutes: 30, start: DAY.start },
  ],
  [
    "an hour and a quarter",
    file(
      "Date,Hour,Interval,kW",
      count(96, (q) => `2025-01-13,${1 + (q >> 2)},${1 + (q % 4)},${cycle(q)}`),
    ),
    { minutes: 15, values: count(96, cycle) },
  ],
  [
    "ends named in camel case",
    file("IntervalEnd,kW", ["2025-01-13 05:00,1", "2025-01-13 06:00,2"]),
    { start: "2025-01-13T04:00" },
  ],
])("a file with %s", (_, content, expected) => {
  expect(read(content)).toMatchObject(expected);
});

test("a column of hours of sun is no time of day", () => {
  expect(read(file("Date,Sun hours,kW", ["2025-01-13,3,1", "2025-01-14,3,2"]), { column: "kW" }).start).toBe(DAY.start);
});

test("a register read at the end of each interval gains in that interval, and keeps its gain across a gap", () => {
  const rows = [10, 11, "unavailable", 15].map(
    (kwh, hour) => `2025-01-13 0${hour}:00,2025-01-13 0${hour + 1}:00,${kwh}`,
  );
  expect(read(file("Start,End,End reading", rows), { cumulative: true, fill: "zero" })).toMatchObject({
    start: "2025-01-13T01:00",
    values: [1, 2, 2],
  });
});

const quarters = (header, cell) =>
  file(
    header,
    count(8, (q) => `2025-01-13 ${clock(15 * q)},${cycle(q)}${cell}`),
  );

test.each([
  ["kWh named in a column of its own", quarters("Time,USAGE,UNITS", ",kWh"), {}, /Add unit: kWh/],
  ["kWh named in a title", `Unit:,kWh\n${quarters("Time,Usage", "")}`, {}, /Add unit: kWh/],
  ["rows that contradict the unit", quarters("Time,USAGE,UNITS", ",Wh"), { unit: "kWh" }, /says Wh/],
  [
    "a clock that may or may not change",
    quarters("Time (CET),kW", ""),
    {},
    /in CET.*zone: Europe\/Berlin\n +zone: UTC\+1/s,
  ],
  [
    "one of 24 numbered columns",
    wide(
      count(24, (flat) => `Flat ${flat + 1}`),
      DAY.values,
    ),
    { column: "Flat 1" },
    /write column: 2/,
  ],
  [
    "a step that changes",
    file(
      "Time,kWh",
      [...count(20, (h) => 60 * h), ...count(16, (q) => 1200 + 15 * q)]
        .map((minute, row) => `2025-01-13 ${clock(minute)},${cycle(row)}`)
        .concat(count(30, (q) => `2025-01-14 ${clock(15 * q)},1`)),
    ),
    { unit: "kWh", fill: "linear" },
    /where its step changes/,
  ],
  [
    "a register with a glitch",
    file(
      "Time,kW",
      count(96, (q) => `2025-01-13 ${clock(15 * q)},${q === 40 ? 0 : 12_000 + q}`),
    ),
    {},
    /cumulative: true/,
  ],
  [
    "an empty row among undated values",
    hourly("other,kW", (h, kw) => (h === 5 ? "," : `7,${kw}`)),
    UNDATED,
    /may be a missing value/,
  ],
  [
    "a row lost from numbered values",
    hourly("Hour,kW", (h, kw) => (h === 5 ? "," : `${h},${kw}`)),
    UNDATED,
    /skips some before this one/,
  ],
  ["NEM12 with no channel", "100,NEM12,202501130000\n300,20250113,1,2", {}, /NEM12/],
])("%s is refused", (_, content, keys, message) => {
  expect(() => read(content, keys)).toThrow(message);
});

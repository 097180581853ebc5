import { existsSync, readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { range } from "../../src/basics/numbers.js";
import { asOptions } from "../../src/cli/inspect.js";
import { inspectFiles } from "../../src/series/inspect.js";
import { nem12, randomMeterFile } from "../support/meter-files.js";
import { load, read } from "../support/reading.js";
import { folderWith, shared, testWithShared } from "../support/study.js";

const inspected = (files, keys) => inspectFiles(files, keys, asOptions("--zone"));

test.each(range(150))("random export %d: what inspect prints, pasted in, loads the true values", (seed) => {
  const { start, minutes, values, keys, files } = randomMeterFile(seed + 1);
  const folder = folderWith(Object.fromEntries(files.map((text, index) => [`part-${index}.dat`, text])));
  const { calendar, series } = load({ it: inspected([folder.path("part-*.dat")], keys).entry });
  expect([calendar.start, calendar.step / 60_000, series.it.filled]).toEqual([start, minutes, 0]);
  expect([...series.it.values]).toEqual(values.map((kw) => expect.closeTo(kw, 6)));
});

const LAYOUTS = existsSync(shared()) ? JSON.parse(readFileSync(shared("layouts/expected.json"), "utf8")) : [];

testWithShared("for each known layout, inspect needs at most a column, a clock and a register", () => {
  for (const { file, keys, steps, mean, tolerance = 1e-3 } of LAYOUTS.filter(({ keys }) => !keys.kwh_per_m3)) {
    const told = Object.fromEntries(Object.entries(keys).filter(([key]) => ["column", "zone", "where"].includes(key)));
    const { entry, advice } = inspected([shared("layouts", file)], told);
    const asked = advice.some((line) => line.includes("names no unit")) ? { unit: keys.unit } : {};
    const { values } = load({ it: { ...entry, ...asked } }).series.it;
    const own = values.reduce((a, b) => a + b) / values.length;
    expect([file, values.length, Math.abs(own / mean - 1) < tolerance]).toEqual([file, steps, true]);
  }
});

const two = (number) => String(number).padStart(2, "0");
const day = (date, hours, valueAt = (hour) => 1 + (hour % 3), header = "time,kWh") =>
  [header, ...hours.map((hour) => `${date} ${two(hour)}:00,${valueAt(hour)}`)].join("\n");
const BERLIN = { zone: "Europe/Berlin", unit: "kWh" };
const notesOf = (content, keys) =>
  load({ it: { file: "data.csv", ...keys } }, {}, { "data.csv": content }).series.it.notes;

describe("the clocks", () => {
  test("the hour after spring may be labelled in winter time", () => {
    expect(read(day("2025-03-30", [0, 1, 2, 4, 5]), BERLIN).values).toEqual([1, 2, 3, 2, 3]);
    expect(read(day("2025-03-30", [1, 2, 3, 5, 6]), { ...BERLIN, stamps: "end" }).values).toEqual([2, 3, 1, 3, 1]);
  });

  test.each([
    ["starts", [0, 1, 2, 3, 4], 2, {}],
    ["ends on the old clock", [1, 2, 3, 4, 5], 3, { stamps: "end" }],
    ["ends on the new clock", [1, 2, 3, 4, 5], 2, { stamps: "end" }],
  ])("a zero that fills up the skipped hour is left out, among %s", (_, hours, filler, keys) => {
    const content = day("2025-03-30", hours, (hour) => (hour === filler ? 0 : 7));
    expect([read(content, { ...BERLIN, ...keys }).values, notesOf(content, { ...BERLIN, ...keys })]).toEqual([
      [7, 7, 7, 7],
      [expect.stringContaining("rows of zeros")],
    ]);
  });

  test("a night of zeros proves nothing, unless the series states its zone", () => {
    const content = day("2025-03-30", range(6), (hour) => Number(hour > 4));
    expect(() => read(content, {}, { zone: "Europe/Berlin" })).toThrow(/zone: UTC\+1\n +zone: Europe\/Berlin/);
    expect(read(content, BERLIN).values).toHaveLength(5);
  });

  test("one row for the repeated hour keeps its energy, or its power", () => {
    const content = day("2025-10-26", [1, 2, 3], (hour) => 2 * hour, "time,use");
    expect([read(content, BERLIN), read(content, { ...BERLIN, unit: "kW" })]).toMatchObject([
      { values: [2, 2, 2, 6], filled: 1 },
      { values: [2, 4, 4, 6], filled: 1 },
    ]);
    expect(notesOf(content, BERLIN)).toEqual([expect.stringMatching(/only once.*zone: UTC\+1/)]);
  });

  test.each([
    ["ignores summer time", day("2025-03-30", range(6)), BERLIN, /Add zone: UTC\+1,/],
    ["skips an hour", day("2025-03-09", [0, 1, 3, 4]), {}, /Add zone: America\/New_York,/],
    ["repeats an hour", day("2025-10-26", [0, 1, 1, 2], () => 5), {}, /Add zone: Europe\/London,/],
  ])("a file that %s is told the zone that reads it", (_, content, keys, message) => {
    expect(() => read(content, keys)).toThrow(message);
  });

  test("a leap year without 29 February is filled, and says so", () => {
    const rows = ["2,28", "3,1"].flatMap((date, index) =>
      range(24).map((hour) => `2020,${date},${hour},${hour + index}`),
    );
    const content = ["lat,lon,tz", "33.4,-112,-7", "yr,mo,day,hr,tdry", ...rows].join("\n");
    expect(read(content, { column: "temperature" })).toMatchObject({
      start: "2020-02-28T07:00",
      filled: 24,
      values: [0, 0, 1].flatMap((more) => range(24).map((hour) => hour + more)),
    });
    expect(notesOf(content, { column: "temperature" })).toEqual([expect.stringContaining("no 29 February 2020")]);
  });
});

describe("shapes", () => {
  test("a blank first value marks ends", () => {
    const content = `${day("2025-01-13", range(24), (hour) => (hour === 0 ? "" : hour % 5))}\n2025-01-14 00:00,9`;
    expect(read(content)).toMatchObject({
      start: "2025-01-13T00:00",
      filled: 0,
      values: [...range(23).map((hour) => (hour + 1) % 5), 9],
    });
  });

  test("blank rows before a register's first reading are a gap", () => {
    const content = day("2025-01-13", range(5), (hour) => (hour < 2 ? "" : 100 + 3 * hour));
    expect(read(content, { cumulative: true, fill: "linear" })).toMatchObject({ values: [3, 3, 3, 3], filled: 2 });
  });

  test("a register at irregular times is put on the step, and long stretches count as filled", () => {
    const content = "time,kWh\n2025-01-13 00:00,10\n2025-01-13 01:20,14\n2025-01-13 02:00,15\n2025-01-13 06:00,19";
    expect(read(content, { cumulative: true, step: "1h" })).toMatchObject({ values: [3, 2, 1, 1, 1, 1], filled: 4 });
  });

  test("a repeated stamp with no value, or with the same, is passed over", () => {
    const rows = ["00:00,1", "01:00,", "01:00,2", "02:00,3", "02:00,", "00:00,1"].map((row) => `2025-01-13 ${row}`);
    expect(read(["time,kW", ...rows].join("\n"))).toMatchObject({ values: [1, 2, 3], filled: 0 });
  });

  test.each([
    ["Jan 31, 11:00 pm", "Feb 1, 12:00 am"],
    ["01/31  23:00:00", "02/01  00:00:00"],
    ["31.01. 23:00", "01.02. 00:00"],
  ])("times with no year, as in %s, take that of start", (first, second) => {
    const content = `time;kW\n${first};1\n${second};2`;
    expect(read(content, { start: "2023-01-01" })).toMatchObject({ start: "2023-01-31T23:00", values: [1, 2] });
    expect(() => read(content)).toThrow(/no year. Add start: 2025-01-31/);
  });

  test("blocks under two headers are two series", () => {
    const block = (name, date, value) =>
      `Data from ${date} 00:00:00\n${day(date, range(12), (hour) => value + (hour % 2), `time,${name} (kWh)`)}`;
    const content = ["2025-01-13", "2025-01-14"]
      .flatMap((date) => [block("In", date, 1), block("Out", date, 5)])
      .join("\n\n");
    const both = ["In", "Out"].map((name) =>
      read(content, { column: `${name} (kWh)`, fill: "zero" }).values.slice(24, 26),
    );
    expect(both).toEqual([
      [1, 2],
      [5, 6],
    ]);
    expect(() => read(content)).toThrow(/"column": In \(kWh\), Out \(kWh\)/);
  });

  test("NEM12's intervals of no quality are gaps, and its channels need naming", () => {
    const [content] = nem12(range(48), 60, false).files;
    expect(read(content.replace("\n900", "\n400,2,3,N,,"), { column: "E1", fill: "zero" })).toMatchObject({
      filled: 2,
      values: range(48).with(25, 0).with(26, 0),
    });
    expect(() => read(content)).toThrow(/"column": B1, E1/);
    expect(() => read(content, { column: "E1", unit: "kWh" })).toThrow(/the channel E1 says Wh/);
  });

  test("files in a list make one series, unless they are unlike", () => {
    const files = {
      "a.csv": day("13/01/2025", [22, 23]),
      "b.csv": day("01/02/2025", [0, 1]),
      "c.csv": day("2025-01-14", [0, 1], () => 1, "time,Wh"),
    };
    const { calendar } = load({ it: { file: ["b.csv", "a.csv"], fill: "zero" } }, {}, files);
    expect([new Date(calendar.start).toISOString().slice(0, 13), calendar.count]).toEqual([
      "2025-01-13T22",
      2 + 18 * 24 + 2,
    ]);
    expect(() => load({ it: { file: ["a.csv", "c.csv"] } }, {}, files)).toThrow(
      /of a.csv says kWh, and .* of c.csv says Wh/,
    );
    expect(() => load({ it: { file: "d*.csv" } }, {}, files)).toThrow(/No file matches/);
  });
});

test("a workbook's hidden and chart sheets are passed over, its numbers stay numbers, and its dates count from its own start", () => {
  const sheet = (rows) =>
    strToU8(
      `<worksheet><sheetData>${rows.map((cells, row) => `<row r="${row + 1}">${cells.map((cell, column) => `<c r="${"ABC"[column]}${row + 1}"${typeof cell === "number" ? `><v>${cell}</v>` : ` t="inlineStr"><is><t>${cell}</t></is>`}</c>`).join("")}</row>`).join("")}</sheetData></worksheet>`,
    );
  const link = (id, kind) =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${kind}" Target="${kind}s/${id}.xml"/>`;
  const content = zipSync({
    "xl/workbook.xml": strToU8(
      '<workbook xmlns:r="r"><workbookPr date1904="true"/><sheets><sheet name="Chart" r:id="a"/><sheet name="old" state="hidden" r:id="b"/><sheet name="R&amp;D" r:id="c"/></sheets></workbook>',
    ),
    "xl/_rels/workbook.xml.rels": strToU8(
      `<Relationships>${link("a", "chartsheet")}${link("b", "worksheet")}${link("c", "worksheet")}</Relationships>`,
    ),
    "xl/worksheets/b.xml": sheet(range(30).map((row) => [row, 9])),
    "xl/worksheets/c.xml": sheet([
      ["time", "kW", "other"],
      [44196, 1.125, "0,5"],
      [44196.5, 2.375, "1,25"],
    ]),
  });
  const { calendar, series } = load(
    { it: { file: "data.xlsx", column: "kW", stamps: "start" } },
    {},
    { "data.xlsx": content },
  );
  expect([calendar.start, [...series.it.values], series.it.found]).toEqual([
    Date.UTC(2025, 0, 1),
    [1.125, 2.375],
    ['the sheet "R&D"'],
  ]);
});

test("inspect has an option for every key of a file, takes a repeated --where as either value, and advises in options", () => {
  const rows = range(12).flatMap((hour) =>
    [`${hour < 6 ? "Import night" : "Import day"},${1 + (hour % 2)}`, "Export,9"].map(
      (row) => `2025-01-13 ${two(hour)}:00,300,${row}`,
    ),
  );
  const { cogent } = folderWith({ "m.csv": ["time,Record type,Register,Use", ...rows].join("\n") });
  const either = '--where "Register=Import night" --where "Register=Import day"';
  expect(cogent("inspect", "m.csv").stderr).toContain(either);
  const { stdout } = cogent("inspect", "m.csv", ...either.split(/ ?"(.*?)" ?/).filter(Boolean), "--unit", "Wh");
  expect([stdout.match(/sum \d+/)[0], parse(stdout.slice(stdout.indexOf("series:"))).series.my_series]).toEqual([
    "sum 18",
    { file: "m.csv", column: "Use", where: { Register: ["Import night", "Import day"] }, unit: "Wh" },
  ]);
  const schema = JSON.parse(readFileSync(new URL("../../schemas/scenario.schema.json", import.meta.url), "utf8"));
  const keys = Object.keys(schema.properties.series.additionalProperties.properties).filter(
    (key) => !/^(file|values|schedule|profile|weather|curve|heat_pump|pv|label)$/.test(key),
  );
  for (const help of ["inspect", "init"].map((command) => cogent(command, "--help").stdout))
    expect(keys.filter((key) => !help.includes(`--${key.replaceAll("_", "-")}`))).toEqual([]);
});

import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { parse } from "yaml";
import { readScenario } from "../../src/scenario/read.js";
import { FREE_MONEY, scenarioOf, supply } from "../support/model.js";
import { load, read } from "../support/reading.js";
import { folderWith, ran, shared, testWithShared } from "../support/study.js";

const total = (values) => values.reduce((a, b) => a + b, 0);

describe("real exports", () => {
  const KEYS = {
    "uk-hh-48-columns.csv": { column: "kWh", unit: "kWh" },
    "smard-dayahead-2018.csv": { column: "Denmark 1[€/MWh]", unit: "EUR/MWh", zone: "Europe/Berlin" },
    "pvgis-tmy.csv": { column: "G(h)" },
    "chicago-tmy3.epw": { column: "irradiance" },
    "headerless-8760.csv": { start: "2017-01-01" },
    "dsmr-reader-hourly.csv": { column: "Electricity 1 (Dutch Users: Low Tariff)", unit: "kWh", fill: "zero" },
    "enel-96-columns.csv": { unit: "kWh" },
    "homewizard-cumulative.csv": { column: "Import T1 kWh", unit: "kWh", cumulative: true },
    "e-redes-15min.xlsx": { column: "Consumo registado, Ativa (kW)", unit: "kW", zone: "Europe/Lisbon" },
  };

  testWithShared.each(Object.keys(KEYS))("%s", (name) => {
    const expected = JSON.parse(readFileSync(shared("exports/expected.json"), "utf8")).files[name];
    const { calendar, series } = load({ it: { file: shared("exports", name), ...KEYS[name] } });
    const toRaw = { kWh: expected.step_minutes / 60, "EUR/MWh": 1000 }[KEYS[name].unit] ?? 1;
    const raw = [...series.it.values].map((value) => value * toRaw);
    const first = expected.first_start ?? "2017-01-01T00:00";
    expect(calendar).toMatchObject({
      step: expected.step_minutes * 60_000,
      count: expected.intervals + (expected.missing_intervals ?? 0),
    });
    expect(calendar.start).toBe(
      Date.parse(first.length > 16 ? first : `${first}${name.endsWith("epw") ? "-06:00" : "Z"}`),
    );
    expect([total(raw), Math.min(...raw), Math.max(...raw)]).toEqual(
      [expected.sum, expected.min, expected.max].map((value) => expect.closeTo(value, 2)),
    );
    expect(series.it.filled).toBe(expected.missing_intervals ?? 0);
  });

  testWithShared("inspect prints an entry that reads the file", () => {
    const { stdout } = folderWith().cogent("inspect", shared("exports/homewizard-cumulative.csv"));
    expect(stdout).toMatch(/Step +15min, 2,879 intervals[\s\S]*sum 855\.816/);
    expect(total(load(parse(stdout.slice(stdout.indexOf("series:"))).series).series.my_series.values) / 4).toBeCloseTo(
      855.816,
      6,
    );
  });
});

const HOURS = ["2025-03-13 22:00", "2025-03-13 23:00", "2025-03-14 00:00"];
const CLEAN = { start: "2025-03-13T22:00", minutes: 60, values: [1234.5, 2, 0.25], filled: 0 };
const table = (times = HOURS, values = CLEAN.values, mark = ",", header = ["time", "Wärme"]) =>
  [header, ...times.map((time, row) => [time, values[row]])].map((cells) => cells.join(mark)).join("\n");
const [head, ...body] = table().split("\n");

test.each(
  Object.entries({
    "a byte-order mark and CRLF": `\ufeff${table().replaceAll("\n", "\r\n")}`,
    "UTF-16 with tabs": Buffer.from(`\ufeff${table(HOURS, undefined, "\t")}`, "utf16le"),
    "Windows-1252": iconv.encode(table(), "windows-1252"),
    "a sep= line": `sep=|\n${table(HOURS, undefined, "|")}`,
    "decimal commas and thousands": table(HOURS, ["1.234,5", "2", "0,25"], ";"),
    "quoted thousands": table(HOURS, ['"1,234.5"', "2", "0.25"]),
    "spaced thousands": table(HOURS, ["1\u202f234,5", "2", "0,25"], ";"),
    "titles, units, comments, repeats and totals": [
      "Meter 7, west wing",
      "From,2025-03-13",
      "",
      head,
      ",kW",
      body[0],
      "# estimated",
      ",",
      head,
      ...body.slice(1),
      "Total,1236.75",
      "Printed today",
    ].join("\n"),
    "another case and stray spaces": table(HOURS, undefined, " , ", ["TIME", " WÄRME"]),
    "newest first": [head, ...body.toReversed()].join("\n"),
    "day first": table(["13/03/2025 22:00", "13/03/2025 23:00", "14/03/2025 00:00"]),
    "dotted dates": table(["13.03.25 22:00:00", "13.03.25 23:00:00", "14.03.25 00:00:00"]),
    "month first, on a 12-hour clock": table(["3/13/2025 10:00 PM", "3/13/2025 11:00 PM", "3/14/2025 12:00 AM"]),
    "month names": table(["13-Mar-2025 22:00", "Thu 13 March 2025 23:00", '"Mar 14, 2025 00:00"']),
    "ends up to 24:00": table(["2025-03-13 23:00", "2025-03-13 24:00", "2025-03-14 01:00"]),
    "a header that says end": table(["2025-03-13 23:00", "2025-03-14 00:00", "2025-03-14 01:00"], undefined, ",", [
      "Interval end",
      "Wärme",
    ]),
    offsets: table(["2025-03-13T17:00:00-05:00", "2025-03-13T18:00:00-05:00", "2025-03-14T00:00:00.000Z"]),
    ranges: table([
      "13.03.2025 22:00 - 13.03.2025 23:00",
      "13.03.2025 23:00 - 14.03.2025 00:00",
      "14.03.2025 00:00 - 14.03.2025 01:00",
    ]),
    "a date and a range of hours": table(
      ["2025-03-13,22:00-23:00", "2025-03-13,23:00-00:00", "2025-03-14,00:00-01:00"],
      undefined,
      ",",
      ["date,hours", "Wärme"],
    ),
    "year, month, day and hour": table(["2025,3,13,22", "2025,3,13,23", "2025,3,14,0"], undefined, ",", [
      "Year,Month,Day,Hour",
      "Wärme",
    ]),
    "spreadsheet serials": table([45729.91667, 45729.95833, 45730]),
    "seconds since 1970": table(HOURS.map((time) => Date.parse(`${time}Z`) / 1000)),
  }),
)("a file with %s reads as the clean one", (_, content) => {
  expect(read(content, { column: "Wärme" })).toEqual(CLEAN);
});

test("a file with no header, or one column of values, needs no column", () => {
  expect([read(body.join("\n")), read(table())]).toEqual([CLEAN, CLEAN]);
  expect(read("kW\n1234,5\n2\n0,25", { start: "2025-03-13T22:00", step: "1h" })).toEqual(CLEAN);
});

test("a workbook's dates and numbers are read", async () => {
  const rows = [
    ["time", "kW"],
    ...HOURS.map((time, row) => [
      { value: new Date(`${time}Z`), type: Date, format: "yyyy-mm-dd hh:mm" },
      CLEAN.values[row],
    ]),
  ];
  expect(read(await writeExcelFile(rows).toBuffer())).toEqual(CLEAN);
});

test("stacked meters are picked by a filter, and columns summed", () => {
  const stacked = [
    "meter,time,a,b",
    ...HOURS.flatMap((time, row) => [`007,${time},${CLEAN.values[row] - 1},1`, `008,${time},9,9`]),
  ].join("\n");
  expect(read(stacked, { column: ["a", "b"], where: { meter: 7 } })).toEqual(CLEAN);
  expect(() => read(stacked, { column: "a" })).toThrow(
    /data\.csv:3 .*where: { meter: "007" }\n +where: { meter: "008" }\n +3/s,
  );
});

describe("changes of the clocks", () => {
  const berlin = (day, hours, keys) =>
    read(
      table(
        hours.map((hour) => `${day} ${hour}:00`),
        [4, 3, 2, 1],
      ),
      { zone: "Europe/Berlin", ...keys },
    ).values;
  const day = (date, count) =>
    `date,${Array.from({ length: 25 }, (_, hour) => `H${hour + 1}`)}\n${date},${Array.from({ length: count }, (_, hour) => 30 - hour)}`;

  test("the missing and the doubled hour", () => {
    expect([berlin("2025-03-30", [0, 1, 3, 4]), berlin("2025-10-26", [1, 2, 2, 3])]).toEqual([
      [4, 3, 2, 1],
      [4, 3, 2, 1],
    ]);
    expect(berlin("2025-10-26", [2, 3, 3, 4], { stamps: "end" })).toEqual([4, 3, 2, 1]);
    expect(berlin("2025-10-26", [3, 2, 2, 1])).toEqual([1, 2, 3, 4]);
  });

  test("a row for a day has 23 or 25 values, or the times on the clock", () => {
    expect(
      [
        read(day("2025-03-30", 23), { zone: "Europe/Berlin" }),
        read(day("2025-10-26", 25), { zone: "Europe/Berlin" }),
      ].map(({ values }) => values.length),
    ).toEqual([23, 25]);
    expect(read(day("2025-10-26", 24), { zone: "Europe/Berlin" }).values.slice(1, 5)).toEqual([29, 28, 28, 27]);
    expect(() => read(day("2025-03-30", 24), { zone: "Europe/Berlin" })).toThrow(/Add zone: UTC\+1/);
  });

  test("numbered periods count from midnight", () => {
    const periods = [
      "date,period,kw",
      ...Array.from({ length: 50 }, (_, period) => `2025-10-26,${period + 1},${period % 7}`),
    ].join("\n");
    expect(read(periods, { zone: "Europe/London" })).toMatchObject({
      start: "2025-10-25T23:00",
      minutes: 30,
      values: { length: 50 },
    });
  });
});

test.each([
  ["dates that could be either way", table(["03/04/2025 00:00", "03/04/2025 01:00"]), {}, /date_order: day_first/],
  ["numbers that could be either way", table(HOURS, ["1.234", "2.500", "987"], ";"), {}, /decimal: point/],
  ["a gap", table([...HOURS, "2025-03-14 02:00"], [1, 2, 3, 4]), {}, /first at 2025-03-14 01:00.*fill:/],
  ["a damaged date", table([HOURS[0], "2025-13-45 23:00", HOURS[2]]), {}, /data\.csv:3 /],
  ["a damaged number", table(HOURS, [1, "1.2.3", 3]), {}, /data\.csv:3 .*not a number/],
  ["unquoted decimal commas", table(HOURS, ["1,5", "2,5", "3,5"]), { column: "Wärme" }, /more cells than the header/],
  [
    "a register",
    table(
      Array.from({ length: 20 }, (_, hour) => `2025-01-01 ${hour}:00`),
      Array.from({ length: 20 }, (_, hour) => 900 + hour),
    ),
    {},
    /cumulative: true/,
  ],
  ["a register that falls", table(HOURS, [5, 6, 1]), { cumulative: true }, /falls from 6 to 1/],
  ["a header against the unit", table(HOURS, undefined, ",", ["time", "load (MW)"]), { unit: "kW" }, /says MW/],
  ["kWh at half hours", table(["2025-01-01 00:00", "2025-01-01 00:30"], [1, 2], ",", ["time", "kWh"]), {}, /unit: kWh/],
  ["a blank line among bare values", "kw\n1\n\n2\n3\n4", { start: "2025-01-01", step: "1h" }, /may be a missing value/],
  [
    "an oversized workbook",
    zipSync({ "xl/big.xml": new Uint8Array(410 * 2 ** 20) }, { level: 1 }),
    {},
    /more than 400 MB/,
  ],
])("%s is refused, with the key that settles it", (_, content, keys, message) => {
  expect(() => read(content, keys)).toThrow(message);
});

test.each([
  ["W", 0.036],
  ["MWh", 72_000],
  ["MJ", 20],
  ["therm", 2110.111704],
  ["EUR/MWh", 0.036],
  ["pence/kWh", 0.36],
  ["m3", 720],
])("36 %s in half an hour is converted", (unit, expected) => {
  expect(
    read(table(["2025-01-01 00:00", "2025-01-01 00:30"], [36, 36]), {
      unit,
      kwh_per_m3: unit === "m3" ? 10 : undefined,
    }).values[0],
  ).toBe(expected);
});

test("gaps are filled as asked, counted, and shown in the report", async () => {
  const gappy = table(HOURS, [2, "-", 6]);
  expect([
    read(gappy, { fill: "linear" }),
    read(gappy, { fill: "zero" }),
    read(gappy, { fill: "linear", cumulative: true }),
  ]).toMatchObject([{ values: [2, 4, 6], filled: 1 }, { values: [2, 0, 6] }, { values: [2, 2], filled: 2 }]);
  const folder = await ran(
    { series: { it: { file: "data.csv", fill: "linear" } } },
    { page: { do: "report", from: "data" } },
    { files: { "data.csv": gappy } },
  );
  expect([folder.table("data/summary")[0].filled, folder.read("out/page/report.html")]).toEqual([
    1,
    expect.stringContaining("Gaps in the data were filled: it (1 step)"),
  ]);
});

describe("another year", () => {
  const days = Array.from({ length: 365 }, (_, day) => new Date(Date.UTC(2021, 8, 1 + day)));
  const moved = (figure, keys) =>
    read(
      table(
        days.map((day) => day.toISOString().slice(0, 10)),
        days.map(figure),
      ),
      keys,
      { start: "2024-01-01", span: "366d" },
    ).values;

  test("demands keep their weekdays, from a year that starts in any month", () => {
    expect(moved((day) => day.getUTCDay())).toEqual(Array.from({ length: 366 }, (_, day) => (day + 1) % 7));
  });

  test("weather keeps its dates, and a leap day repeats the day before", () => {
    expect(
      moved((day) => 100 * (day.getUTCMonth() + 1) + day.getUTCDate(), { keep: "dates", cumulative: false }).slice(
        57,
        61,
      ),
    ).toEqual([227, 228, 228, 301]);
  });
});

test.each([
  [
    "TMY3",
    '725300,"CHICAGO",IL,-6.0,41.983,-87.917,201\nDate (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2)\n01/01/1986,01:00,5\n01/01/1986,02:00,7',
    "2017-01-01T06:00",
  ],
  [
    "NSRDB",
    "Source,Latitude,Longitude,Time Zone\nNSRDB,33.4,-112,-7\nYear,Month,Day,Hour,Minute,GHI\n2019,1,1,0,0,5\n2019,1,1,1,0,7",
    "2019-01-01T07:00",
  ],
])("%s is known by its content, with its zone", (_, content, start) => {
  expect(read(content, { column: "irradiance" })).toMatchObject({ start, values: [5, 7] });
});

test("a YAML alias bomb is refused", () => {
  const levels = Array.from(
    { length: 12 },
    (_, level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`,
  );
  expect(() =>
    readScenario(folderWith({ "bomb.yaml": ["a0: &a0 [x]", ...levels].join("\n") }).path("bomb.yaml")),
  ).toThrow(/aliases cannot be expanded/);
});

test("another code page is read once it is named", () => {
  const content = iconv.encode(table(HOURS, undefined, ",", ["time", "Тепло"]), "windows-1251");
  expect(read(content, { column: "Тепло", encoding: "windows-1251" })).toEqual(CLEAN);
});

describe("a catalogue", () => {
  const checked = (rows) => {
    const engine = {
      input: "gas",
      outputs: { power: 0.3 },
      catalogue: { file: "models.csv" },
      upkeep: { per_kw: 1 },
      life: 10,
    };
    const scenario = scenarioOf({ finance: FREE_MONEY, markets: { main: supply(1, "gas") }, converters: { engine } });
    return folderWith({ "scenario.yaml": scenario, "models.csv": rows }).cogent("check", "scenario.yaml").stderr;
  };

  test.each([
    ["may have a row of units", "model,size,capex.per_unit\n,kW,EUR\nA,5,100", /^$/],
    ["may not say n/a for a price", "model,size,capex.per_unit\nA,5,100\nB,9,n/a", /models.csv:3 .*no value/],
    ["with a price left blank gets a warning", "model,size,capex.per_unit\nA,5,100\nB,9,", /models.B .*no "capex"/],
    ["has its remarks left out, with a note", "model,size,status\nA,5,checked", /"status" is no key, and is left out/],
  ])("%s", (_, rows, message) => {
    expect(checked(rows)).toMatch(message);
  });
});

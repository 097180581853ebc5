import { expect, test } from "vitest";
import { unitIn } from "../../src/files/unit-text.js";
import { demand, optimum, scenarioOf, supply } from "../support/model.js";
import { read } from "../support/reading.js";
import { ran, study } from "../support/study.js";

test.each(
  Object.entries({
    kWh: [
      "K Wh",
      "kW h",
      "kW·h",
      "KWH",
      "Usage(Real energy in kilowatt-hours)",
      "ImportKWh",
      "Kilowattstunden",
      "kWh/15min",
      "energy_kwh_el",
    ],
    Wh: ["watt-hours", "energyWh"],
    W: ["Power (W)", "watts"],
    "kWh/h": ["kWh/h"],
    therm: ["Therms"],
    "kBtu/h": ["Load [kBtu/hr]", "kBtuh"],
    ccf: ["CCF", "hcf"],
    "°F": ["temperature_2m (°F)", "temp_f", "deg F", "℉"],
    "°C": ["Dry-bulb (C)", "temp_c", "T [ºC]"],
    "km/h": ["wind (km/h)", "wind_kph"],
    "m/s": ["wind_m_s"],
    knots: ["Wind (kn)"],
    "g/kWh": ["gCO₂eq/kWh", "g CO2e per kWh"],
    "lb/MWh": ["lbs CO2/MWh"],
    "kg/kWh": ["carbon_kg_per_kwh"],
    "cents/therm": ["p/therm"],
    "J/cm2": ["Globalstrahlung J/cm²"],
    none: ["kw_per_kw", "Phase W load", "Load at 50%", "Column F", "kWh/day", "cf"],
  }).flatMap(([name, texts]) => texts.map((text) => [text, name])),
)("%s names the unit %s", (text, name) => {
  expect(unitIn(text)?.name ?? "none").toBe(name);
});

const halfHours = (header, cell = "36") => `time,${header}\n2025-01-06 00:00,${cell}\n2025-01-06 00:30,${cell}`;

test.each([
  ["°F", 20 / 9],
  ["K", -237.15],
  ["km/h", 10],
  ["mph", 16.09344],
  ["kBtu", 21.10111704],
  ["kBtu/h", 10.55055852],
  ["g/kWh", 0.036],
  ["lb/MWh", 0.01632932532],
  ["J/cm2", 200],
  ["%", 0.36],
])("36 %s in half an hour is %d", (unit, expected) => {
  expect(read(halfHours("value"), { unit }).values[0]).toBeCloseTo(expected, 8);
});

test.each([
  ["a header", halfHours("Load (W)")],
  ["a row of units", halfHours("Load\n,W")],
  ["a title", `Load curve in W\n${halfHours("Load")}`],
  ["a comment", `# Unit: W\n${halfHours("Load")}`],
  ["a table above", `Meter,Unit,Step\nA7,W,\n${halfHours("Load")}`],
  ["a column", halfHours("Load,UOM", "36,W")],
  ["a register's name", halfHours("Load,Kind,Register", "36,real,Mean import power (W)")],
  ["the cells", halfHours("Load", "36 W")],
])("a unit in %s is neither missed nor contradicted", (_, content) => {
  for (const keys of [{}, { unit: "kW" }])
    expect(() => read(content, keys)).toThrow(/Add unit: W, as in:\n +it: { file: data.csv, unit: W }/);
  expect([read(content, { unit: "W" }).values[0], read(content, { times: 0.001 }).values[0]]).toEqual([0.036, 0.036]);
});

test("a figure in a title keeps its unit to itself", () => {
  expect(read(`Contract: 9 kW\nPeak (kW),12\n${halfHours("Use")}`, { unit: "kWh" }).values[0]).toBe(72);
});

test("cells in several units of one kind are converted", () => {
  expect(read("time,use\n2025-01-06 00:00,950 Wh\n2025-01-06 01:00,1.2 kWh", { unit: "Wh" }).values).toEqual([
    0.95, 1.2,
  ]);
});

const site = (keys, more) =>
  scenarioOf({
    time: { step: "30min" },
    series: { it: { file: "it.csv", ...keys } },
    demands: { d: demand(2) },
    markets: { grid: supply(1) },
    ...more,
  });
const best = { best: { do: "optimise", from: "model" } };
const run = (header, keys, more) => ran(site(keys, more), best, { files: { "it.csv": halfHours(header) } });
const emitting = (unit) => ({
  impacts: { co2: { unit } },
  markets: { grid: supply(1, "power", { impacts: { co2: "it" } }) },
});

test.each([
  ["g/kWh", { unit: "g/kWh" }, "kg", 0.072],
  ["g/kWh", { unit: "g/kWh" }, "t CO₂-eq", 0.000072],
  ["g/kWh", {}, "g", 72],
  ["kg/kWh", {}, "kg", 72],
])("a column in %s with %j, on 2 kWh of an impact in %s, is %d", async (header, keys, unit, expected) => {
  expect((await run(header, keys, emitting(unit))).metric("best", "co2")).toEqual([expected]);
});

test.each([
  ["grams for kg", "gCO2/kWh", {}, emitting("kg"), /Add unit: g\/kWh/],
  ["kg for tonnes", "kg/kWh", {}, emitting("t"), /Add unit: kg\/kWh/],
  ["a mass for points", "x", { unit: "g/kWh" }, emitting("points"), /Give the impact a unit such as kg/],
  [
    "a price for a load",
    "EUR/kWh",
    {},
    { demands: { d: demand("it") } },
    /load takes power or energy, but the series "it" is a price/,
  ],
  [
    "a load for a price",
    "x",
    { unit: "kW" },
    { markets: { grid: supply("it") } },
    /takes a price, but the series "it" is power/,
  ],
  ["a speed for a temperature", "m/s", {}, { weather: { temperature: "it" } }, /takes a temperature/],
  ["a price per MWh for one per kWh", "EUR/MWh", {}, { markets: { grid: supply("it") } }, /Add unit: EUR\/MWh/],
  [
    "per cent for a share",
    "Efficiency (%)",
    {},
    { converters: { c: { input: "power", outputs: { heat: "it" }, size: 1 } } },
    /Add unit: "%"/,
  ],
])("taking %s is refused", async (_, header, keys, more, message) => {
  await expect(run(header, keys, more)).rejects.toThrow(message);
});

test("a use that converts a series itself goes on working, and a factor that does not convert is named", async () => {
  const priced = await run("EUR/MWh", {}, { markets: { grid: supply({ value: "it", per: "MWh" }) } });
  expect([priced.metric("best", "cost"), priced.notes("best")]).toEqual([[0.072], []]);
  expect((await run("W", { times: 0.9 }, { demands: { d: demand("it") } })).notes("best")).toEqual([
    expect.stringMatching(/says W. Its "times" is all/),
  ]);
});

test("a price can be per any unit of energy", async () => {
  expect(
    (await optimum({ demands: { d: demand(293.07107) }, markets: { gas: supply({ value: 5, per: "MMBtu" }) } })).cost,
  ).toBe(5);
});

const catalogued = (rows, engine) =>
  study(
    scenarioOf({
      finance: { discount_rate: 0 },
      demands: { d: demand(50) },
      markets: { main: supply(1, "gas") },
      converters: { engine: { input: "gas", life: 1, catalogue: { file: "models.csv" }, ...engine } },
    }),
    best,
    { files: { "models.csv": rows } },
  );

test("a catalogue is read as people head it", async () => {
  const folder = catalogued(
    'Model,Maker,Size (MW),Outputs Power,Capex Per Unit (€),Weight,Min Load (%)\nA,Acme,0.1,25.0 %,"€8,760",900,40\nB,Bolt,0.1,20 %,,800,40',
  );
  await folder.run();
  expect([folder.metric("best", "cost"), folder.table("best/sizes")[0].size]).toEqual([[201], 100]);
  expect(folder.notes("best").join("\n")).toMatch(
    /"Maker", "Weight" are no keys.*capex.per_unit is blank at models.csv:3 \(B\)/s,
  );
});

test.each([
  ["Capex Per Unt", /Did you mean "capex.per_unit"/],
  ["Capex", /such as capex.per_kw/],
  ["Electrical efficiency", /Head it with its key/],
  ["Capex Per Unit (k€)", /cannot be in "k€"/],
])("a catalogue's column %s is not passed over", async (heading, message) => {
  await expect(catalogued(`Model,Size,${heading}\nA,100,7`, { outputs: { power: 0.3 } }).run()).rejects.toThrow(
    message,
  );
});

import { expect, test } from "vitest";
import { atConditions, currentAt, maximumPower, openCircuitVoltage } from "../../src/series/pv/diode.js";
import { fitDiode } from "../../src/series/pv/fit.js";
import { onPlane } from "../../src/series/pv/plane.js";
import { cellTemperature } from "../../src/series/pv/yield.js";
import { sunAt } from "../../src/series/sun.js";
import { seriesOf } from "../support/model.js";
import { readCsv, shared, testWithShared } from "../support/study.js";

testWithShared("the diode matches pvlib's key points and curves", () => {
  const curves = readCsv(shared("reference/pvlib-single-diode/curves.csv"));
  for (const row of readCsv(shared("reference/pvlib-single-diode/key_points.csv"))) {
    const diode = {
      light: row.IL,
      dark: row.I0,
      series: row.Rs,
      shunt: row.Rsh,
      a: (row.n * row.Ns * 1.380649e-23 * row.T_K) / 1.602176634e-19,
    };
    const best = maximumPower(diode);
    const found = {
      i_sc: currentAt(diode, 0),
      v_oc: openCircuitVoltage(diode),
      p_mp: best.power,
      i_mp: best.current,
      v_mp: best.voltage,
      i_x: currentAt(diode, row.v_oc / 2),
    };
    for (const [key, value] of Object.entries(found)) expect(Math.abs(value - row[key])).toBeLessThan(1e-10);
    const errors = curves
      .filter(({ set, index }) => set === row.set && index === row.index)
      .map(({ V, I }) => Math.abs(currentAt(diode, V) - I));
    expect([errors.length, Math.max(...errors) < 1e-10]).toEqual([100, true]);
  }
});

test.each([
  [400, 9.96959733, 22.10320053],
  [800, 10.29603253, 44.49021934],
])("at %d W/m² it matches pvlib's De Soto figures", (irradiance, voc, power) => {
  const diode = atConditions({ light: 7.545, dark: 1.94e-9, series: 0.094, shunt: 15.72, a: 0.473 }, 0, irradiance, 25);
  expect([openCircuitVoltage(diode), maximumPower(diode).power]).toEqual([
    expect.closeTo(voc, 6),
    expect.closeTo(power, 6),
  ]);
});

const sheet = { voc: 22.3, isc: 7.95, vmp: 18, imp: 7.48, iscCoefficient: 0.0005, vocCoefficient: -0.0033 };

test("a fitted diode gives its data sheet back", () => {
  const diode = fitDiode(sheet);
  const near = (value) => expect.closeTo(value, 5);
  expect([openCircuitVoltage(diode), currentAt(diode, 0), maximumPower(diode)]).toEqual([
    near(22.3),
    near(7.95),
    { voltage: near(18), current: near(7.48), power: near(134.64) },
  ]);
  expect(openCircuitVoltage(atConditions(diode, 0.0005 * 7.95, 1000, 35))).toBeCloseTo(22.3 * (1 - 0.033), 1);
});

test("a sheet that no diode fits is refused", () => {
  expect(fitDiode({ ...sheet, vmp: 22, imp: 7.94 })).toBeUndefined();
});

test("wind cools a cell, and sun warms it", () => {
  expect(cellTemperature(20, 800, 2)).toBeCloseTo(18.86 + 22.4 - 3.056 + 4.3);
});

test("at noon on the equinox, the sun is as far from the zenith as the latitude", () => {
  const sun = sunAt({ latitude: 50, longitude: 15 }, Date.UTC(2025, 2, 20, 11, 8));
  expect([sun.up, sun.north, sun.east]).toEqual([0.643, -0.766, 0].map((value) => expect.closeTo(value, 1.7)));
});

test("a level plane gets the horizontal irradiance, and a wall in the shade only sky and ground", () => {
  const sun = { east: 0, north: -0.6, up: 0.8, beam: 1000 };
  expect(onPlane({ tilt: 0, azimuth: 180, albedo: 0.2 }, sun, 700)).toBeCloseTo(700);
  // At this clearness 16.5 % is diffuse, and the beam's share of that comes from around the sun.
  expect(onPlane({ tilt: 90, azimuth: 0, albedo: 0.2 }, sun, 700)).toBeCloseTo(
    (0.165 * 700 * (1 - (0.835 * 700) / 800)) / 2 + 70,
  );
});

test("over a year, a tilt towards the equator gains and one away from it loses", () => {
  const { voc, isc, vmp, imp } = sheet;
  const pv = (more) => ({ pv: { module: { voc, isc, vmp, imp }, ...more } });
  const series = { level: pv(), sunward: pv({ tilt: 35 }), away: pv({ tilt: 35, azimuth: 180 }) };
  const yields = seriesOf({
    time: { start: "2025-01-01", span: "365d" },
    weather: { latitude: -40, mean_temperature: 13, swing: 6 },
    series,
  });
  const [level, sunward, away] = ["level", "sunward", "away"].map((name) => yields[name].reduce((a, b) => a + b));
  expect([level > 1200 && level < 1600, sunward > level, away < 0.8 * level]).toEqual([true, true, true]);
});

testWithShared("on Chicago's weather, the tilted plane agrees with one built from the measured beam", () => {
  const [tilt, place] = [35, { latitude: 41.98, longitude: -87.92 }];
  const [sin, cos] = [Math.sin((tilt * Math.PI) / 180), Math.cos((tilt * Math.PI) / 180)];
  let [ours, measured] = [0, 0];
  for (const row of readCsv(shared("data/weather-chicago.csv"))) {
    const sun = sunAt(place, Date.parse(`${row.time}-06:00`) + 1_800_000);
    ours += onPlane({ tilt, azimuth: 180, albedo: 0.2 }, sun, row.ghi_w_m2);
    measured +=
      row.dni_w_m2 * Math.max(0, sun.up * cos - sun.north * sin) +
      (row.dhi_w_m2 * (1 + cos)) / 2 +
      (row.ghi_w_m2 * 0.2 * (1 - cos)) / 2;
  }
  expect(Math.abs(ours / measured - 1)).toBeLessThan(0.04);
});

import { describe, expect, test } from "vitest";
import { seriesOf } from "../support/model.js";
import { ran } from "../support/study.js";

const one = (spec, time, more) => seriesOf({ time, series: { it: spec }, ...more }).it;
const total = (values) => values.reduce((a, b) => a + b, 0);

test("kWh per interval becomes kW, and then times and plus apply", () => {
  expect(one({ values: [1, 2], unit: "kWh", times: 10, plus: 1 }, { step: "15min" })).toEqual([41, 81]);
});

test("series of other steps are averaged or repeated, keeping energy", () => {
  const series = { fine: { values: [1, 3, 5, 7], step: "30min" }, coarse: { values: [8], step: "2h", unit: "kWh" } };
  expect(seriesOf({ series })).toEqual({ fine: [2, 6], coarse: [4, 4] });
});

test("a span picks from longer data", () => {
  expect(one({ values: [1, 2, 3, 4], start: "2025-01-05T23:00" }, { span: "2h" })).toEqual([2, 3]);
});

test("series of different lengths are refused, not cut", () => {
  expect(() => seriesOf({ series: { a: { values: [1, 2] }, b: { values: [1, 2, 3] } } })).toThrow(
    /series\.b covers another time/,
  );
});

test("a curve follows another series, and is level beyond its ends", () => {
  const series = {
    outdoors: { values: [-20, 0, 5, 30] },
    cop: {
      curve: {
        of: "outdoors",
        points: [
          [-5, 2],
          [5, 4],
        ],
      },
    },
  };
  expect(seriesOf({ series }).cop).toEqual([2, 3, 4, 4]);
});

describe("schedules", () => {
  const during = (window, time) => one({ schedule: [{ ...window, value: 1 }, { value: 0 }] }, time);

  test("hours run across midnight", () => {
    expect(during({ hours: "22-2" }, { start: "2025-01-06T21:00", span: "6h" })).toEqual([0, 1, 1, 1, 1, 0]);
  });

  test("months run across the year's end", () => {
    expect(total(during({ months: "nov-feb" }, { start: "2025-01-01", step: "1d", span: "365d" }))).toBe(120);
  });

  test("weekdays run across the week's end", () => {
    expect(during({ weekdays: "sat-mon" }, { step: "1d", span: "7d" })).toEqual([1, 0, 0, 0, 0, 1, 1]);
  });

  test("hours are on the local clock, through a change of the clocks", () => {
    expect(during({ hours: "3-4" }, { start: "2025-03-30", span: "4h", zone: "Europe/Berlin" })).toEqual([0, 0, 1, 0]);
    expect(total(during({ hours: "2-3" }, { start: "2025-10-26", span: "1d", zone: "Europe/Berlin" }))).toBe(2);
  });

  test("a step that spans a change gets the mean", () => {
    expect(during({ hours: "00:45-02:00" }, { span: "2h" })).toEqual([0.25, 1]);
  });

  test("a time that no rule covers is an error", () => {
    expect(() => one({ schedule: [{ hours: "0-1", value: 1 }] }, { span: "2h" })).toThrow(
      /no value for 2025-01-06 01:00/,
    );
  });
});

describe("synthetic series", () => {
  const weather = { latitude: 45, mean_temperature: 11, swing: 10 };
  const year = { start: "2025-01-01", span: "365d" };
  const profile = (more, time = year, climate) =>
    one({ profile: { building: "office", use: "space_heating", yearly_total: 5000, ...more } }, time, {
      weather: { ...weather, ...climate },
    });
  const january = (values) => total(values.slice(0, 744));
  const july = (values) => total(values.slice(4344, 5088));

  test("they are scaled to a total or a mean", () => {
    expect(total(profile())).toBeCloseTo(5000, 6);
    expect(total(profile({ yearly_total: undefined, mean: 2 }, { span: "10d", step: "5min" })) / 2880).toBeCloseTo(
      2,
      9,
    );
  });

  test("a day of a yearly profile is that day of the year, at any step", () => {
    expect(total(profile({}, { start: "2025-01-03", span: "1d", step: "10min" })) / 6).toBeCloseTo(
      total(profile().slice(48, 72)),
      9,
    );
  });

  test("the seed fixes them", () => {
    expect(profile()).toEqual(profile({ seed: 1 }));
    expect(profile()).not.toEqual(profile({ seed: 2 }));
  });

  test("winter is in July in the south", () => {
    const [north, south] = [profile(), profile({}, year, { latitude: -45 })];
    expect(january(north)).toBeGreaterThan(20 * july(north));
    expect(july(south)).toBeGreaterThan(20 * january(south));
  });

  test("an office rests on Sundays", () => {
    const week = profile({ use: "electricity" }, { span: "7d", step: "1d" });
    expect(week[6] / week[2]).toBeLessThan(0.6);
  });

  test("weather has the stated mean, and dark nights", () => {
    const { warmth, sun } = seriesOf({
      time: year,
      weather,
      series: { warmth: { weather: "temperature" }, sun: { weather: "irradiance" } },
    });
    expect(total(warmth) / 8760).toBeCloseTo(11, 0);
    expect(total(sun.filter((_, hour) => hour % 24 === 0))).toBe(0);
    expect(total(sun) / 1000).toBeGreaterThan(1100);
    expect(total(sun) / 1000).toBeLessThan(1600);
  });

  test("they can follow weather data", () => {
    const series = {
      cold: { values: [30, 30, -10, -10] },
      dark: { values: [0, 0, 0, 0] },
      heat: { profile: { building: "flats", use: "space_heating", total: 8 } },
    };
    const { heat } = seriesOf({ weather: { latitude: 45, temperature: "cold", irradiance: "dark" }, series });
    expect(heat[1]).toBe(0);
    expect(heat[2] + heat[3]).toBeCloseTo(8);
  });
});

test("a weather series follows the scenario's own weather data, where it has some", () => {
  const series = {
    air: { values: [3, 4] },
    light: { values: [100, 500] },
    sun: { weather: "irradiance", times: 0.001 },
  };
  const weather = { latitude: 50, mean_temperature: 9, swing: 8, temperature: "air", irradiance: "light" };
  expect(seriesOf({ series, weather }).sun).toEqual([0.1, 0.5]);
});

test("more values than the tables can hold are refused, with what to reduce", async () => {
  const series = Object.fromEntries(
    Array.from({ length: 14 }, (_, index) => [`s${index}`, { values: [1], step: "365d" }]),
  );
  await expect(ran({ time: { start: "2025-01-01", step: "1min" }, series }, {})).rejects.toThrow("Lengthen time.step");
});

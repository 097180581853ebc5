import { describe, expect, test } from "vitest";
import { read } from "../support/reading.js";

const kw = (...runs) => runs.flatMap(([count, value]) => Array(count).fill(value));

describe("a channel of NEM12", () => {
  /** Each is a day of January, with one value throughout. */
  const file = (...days) =>
    [
      "100,NEM12,202501200000,A,B",
      ...days.flatMap(([day, unit, minutes, value]) => [
        `200,NMI1234567,E1,1,E1,N1,77,${unit},${minutes},`,
        `300,202501${day},${Array(1440 / minutes).fill(value)},A,,,20250120000000,`,
      ]),
    ].join("\n");

  test.each([
    ["another spelling", ["KWH", 30, 1], ["kWh", 30, 2]],
    ["Wh and then kWh", ["Wh", 30, 1000], ["kWh", 30, 2]],
    ["energy and then power", ["kWh", 30, 1], ["kW", 15, 4]],
    ["power and then energy", ["kW", 30, 2], ["Wh", 15, 1000]],
    ["15 minutes and then 10", ["kWh", 15, 0.5], ["kW", 10, 4]],
  ])("is one series through %s", (_, first, second) => {
    expect(read(file([14, ...first], [15, ...second]))).toMatchObject({ minutes: 30, values: kw([48, 2], [48, 4]) });
  });

  test("may send a day again in another unit and length, but not with other values", () => {
    const again = (value) => read(file([14, "kWh", 30, 0.3], [14, "Wh", 10, value]));
    expect(again(100).values).toEqual(kw([48, 0.6]));
    expect(() => again(200)).toThrow(/data.csv:5 .*has come before/);
  });

  test("cannot change to a unit of another kind", () => {
    expect(() => read(file([14, "kWh", 30, 1], [15, "kVArh", 30, 1]))).toThrow(/data.csv:5 .*from kWh to kvarh/);
  });
});

describe("a channel of Green Button", () => {
  const reading = ([minute, minutes, value]) =>
    `<IntervalReading><timePeriod><duration>${Math.round(60 * minutes)}</duration><start>${Date.UTC(2025, 0, 14, 0, minute) / 1000}</start></timePeriod><value>${value}</value></IntervalReading>`;
  const typed = (power, readings, point = 1) =>
    `<entry><ReadingType><powerOfTenMultiplier>${power}</powerOfTenMultiplier><uom>72</uom></ReadingType></entry>
    <entry><link rel="self" href="UsagePoint/${point}/Block"/><IntervalBlock>${readings.map(reading).join("")}</IntervalBlock></entry>`;
  const feed = (...parts) => `<feed>${parts.join("")}</feed>`;
  const hourly = [0, 60].map((minute) => [minute, 60, 1000]);
  const halves = (from, minutes = 30) => [from, from + 30].map((minute) => [minute, minutes, 2]);

  test("goes on under a new reading type, and each part can still be read alone", () => {
    const file = feed(typed(0, hourly), typed(3, halves(120)));
    expect(read(file, { column: "delivered" }).values).toEqual([1, 1, 4]);
    expect(read(file, { column: "delivered Wh 1h" }).values).toEqual([1, 1]);
  });

  test("is not joined with readings of the same time, or of another place", () => {
    expect(() => read(feed(typed(0, hourly), typed(3, halves(60))))).toThrow(/has 2 channels/);
    expect(() => read(feed(typed(0, hourly), typed(3, halves(120), 2)))).toThrow(/has 2 channels/);
  });

  test("may change its length within a step, and state a second too few", () => {
    const quarters = [90, 105].map((minute) => [minute, 15 - 1 / 60, 1]);
    const file = feed(typed(3, [[0, 60, 1], [60, 30, 2], ...quarters, [120, 60, 3], [180, 60, 3]]));
    expect(read(file).values).toEqual([1, 4, 3, 3]);
  });
});

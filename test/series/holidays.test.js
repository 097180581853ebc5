import Holidays from "date-holidays";
import { afterEach, expect, test, vi } from "vitest";
import { publicHolidays } from "../../src/series/public-holidays.js";
import { load } from "../support/reading.js";

/** A 1 for each working day. */
function workdays(holidays, start, days) {
  const works = { schedule: [{ weekdays: "mon-fri", value: 1 }, { value: 0 }] };
  return load({ works }, { start, step: "1d", span: `${days}d`, holidays }).series.works.values.join("");
}

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["Chinese New Year", "SG", "2026-02-16", "10011"],
  ["three days that the package ends at noon on a fourth", "TR", "2026-03-19", "10001"],
  ["a feast that began on 31 December", "TR", "2007-01-02", "0011"],
  ["two days from dusk to dusk", "IL", "2024-10-02", "100"],
  ["an afternoon off", "IS", "2025-12-23", "1100"],
  ["a region with a long code", "DE-BY-KATH", "2025-08-14", "10"],
])("%s: %s from %s", (_, code, start, expected) => {
  expect(workdays(code, start, expected.length)).toBe(expected);
});

test("the machine's clock has no say, though it skipped the day", () => {
  // Samoa had no 30 December 2011, which was Rizal Day in the Philippines.
  vi.stubEnv("TZ", "Pacific/Apia");
  expect(workdays("PH", "2011-12-29", 2)).toBe("10");
});

test("every country, state and region has holidays", () => {
  const all = new Holidays();
  const within = (parts) => [
    parts.join("-"),
    ...Object.keys((parts.length < 3 && all.query(...parts)) || {}).flatMap((part) => within([...parts, part])),
  ];
  const codes = Object.keys(all.getCountries()).flatMap((country) => within([country]));
  expect(codes).toContain("NZ-CAN-TIMARU");
  expect(codes.filter((code) => !publicHolidays(code, 2030, 2030).days?.length)).toEqual([]);
});

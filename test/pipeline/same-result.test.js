// A check passes the noise of arithmetic, and nothing else.
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { isSameResult } from "../../src/pipeline/same-result.js";
import { toXlsx } from "../../src/tables/xlsx.js";

const isSame = (name, held, given) => isSameResult(name, Buffer.from(held), Buffer.from(given));

const TABLE = `site,metric,value,unit
01,cost,297913.245099,EUR
"a,b",npv,0.00012,EUR
01,roi,-0.0000576105283044,
01,ozone,2e-9,kg
01,regret,0,EUR
`;

test.each([
  ["297913.245099", "297913.2451", true],
  ["283044", "283043", true],
  ["0.00012", "0.00012000005", true],
  ["regret,0", "regret,5.82076609135e-11", true],
  ["297913.245099", "297913.246", false],
  ["0.00012", "0.000121", false],
  ["2e-9", "2.1e-9", false],
  ["-0.00005", "0.00005", false],
  ["regret,0", "regret,", false],
  ["01,cost", "1,cost", false],
  ["kg", "t", false],
  ["kg", "kg,", false],
  [/$/, "01,co2,0,kg\n", false],
])("in a table, %s beside %s is the same: %s", (from, to, expected) => {
  expect(isSame("metrics.csv", TABLE.replace(from, to), TABLE)).toBe(expected);
});

const workbook = (value, formula = "A1*2", name = "NPV") =>
  toXlsx([{ name, rows: [[5000, { value, formula }]], widths: [9, 9] }]);

test("a workbook's cells have twelve digits, as a table's do", () => {
  expect(workbook(-208.33173354655696)).toEqual(workbook(-208.3317335465572));
});

test("a workbook is the same if only the last digit of a number is not", () => {
  const given = workbook(1.00000000001);
  const withPart = zipSync({ ...unzipSync(given), "xl/comments1.xml": new Uint8Array(1) });
  const others = [workbook(1.000001), workbook(1, "A1*3"), workbook(1, "A1*2", "Mine"), withPart, given.slice(0, 99)];
  expect(isSame("a.xlsx", workbook(1), given)).toBe(true);
  expect(others.map((held) => isSame("a.xlsx", held, given))).toEqual(others.map(() => false));
});

test("a report may have noise in the tables that it carries, but not on its page", () => {
  const page = (shown, table) =>
    `<p>${shown}</p><a href="data:application/zip;base64,${Buffer.from(zipSync({ "best/metrics.csv": Buffer.from(table) })).toString("base64")}">`;
  const held = [page(1, TABLE.replace("3044", "3043")), page(1, TABLE.replace("913", "914")), page(2, TABLE)];
  expect(held.map((each) => isSame("report.html", each, page(1, TABLE)))).toEqual([true, false, false]);
});

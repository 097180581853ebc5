import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { parseSheet } from "../../src/files/sheet.js";
import { caseRowsOf } from "../../src/study/questions/sweep/case-table.js";

const PRICE = "markets.grid.buy.price";

/** The first value of each row, or its fault. */
function cellsOf(content, currency, decimal) {
  const value = {
    format: 1,
    ...(currency && { currency }),
    series: { USD25: { values: [1] } },
    markets: {
      grid: { carrier: "e", buy: { price: 1 } },
      gas: { carrier: "e", buy: { price: { value: 1, per: "therm" } } },
    },
    stores: { b: { carrier: "e", size: 1 } },
  };
  const sheet = parseSheet(Buffer.from(content), "cases.csv");
  const rows = caseRowsOf(sheet, [{ value, at: () => ({ file: "scenario.yaml" }) }], decimal);
  return rows.map(({ values, fault }) => fault?.message ?? values[0].value);
}
const cellOf = (cell, currency, path = PRICE) => cellsOf(`case,${path}\nA,"${cell}"\n`, currency)[0];

test.each([
  ["$0.27", "USD", 0.27],
  ["$0.27", undefined, 0.27],
  ["0,27\u00a0€", "EUR", 0.27],
  ["EUR 0,27", "€", 0.27],
  ["-$5", "AUD", -5],
  ["$-5", "USD", -5],
  ["€ 5,00-", "EUR", -5],
  [" $ (1,200.50)", "USD", -1200.5],
  ["(5)", "USD", -5],
  [" $ -   ", "USD", 0],
  ["$1,200", "USD", 1200],
  ["$.27 USD", "USD", 0.27],
  ["R$ 1.200,50", "BRL", 1200.5],
  ["1 200,50 kr.", "DKK", 1200.5],
  ["Fr. 1’200.–", "CHF", 1200],
  ["$0.27/kWh", "USD", 0.27],
  ["$2 per therm", "USD", 2, "markets.gas.buy.price"],
  ["$200/kWh", "USD", 200, "stores.b.capex.per_kwh"],
  ["0.125%", "USD", 0.00125, "stores.b.loss"],
  ["(2,5 %)", "EUR", -0.025, "markets.gas.buy.price.yearly_change"],
  ["USD25", "USD", "USD25"],
  ["spot2", "USD", "spot2"],
  ["15min", "USD", "15min", "time.step"],
])("%j in %s is %j", (...[cell, currency, expected, path]) => {
  expect(cellOf(cell, currency, path)).toBe(expected);
});

test.each([
  ["€0.27", "USD", /^cases.csv:2 .*not in USD/],
  ["A$5", "USD", /not in USD/],
  ["27¢", "USD", /"¢" beside .* USD per kWh/],
  ["$1.2k", "USD", /"k" beside/],
  ["$270/MWh", "USD", /is per MWh.* USD per kWh/],
  ["$2/kWh", "USD", /is per kWh.* USD per therm/, "markets.gas.buy.price"],
  ["1.200 €", "EUR", /decimal mark or a thousands/],
  ["-10%", "USD", /does not scale/],
  ["50%", "USD", /does not scale/, "stores.b.size"],
  ["5 MWh", "USD", /"MWh" beside/, "stores.b.size"],
  ["$5", "USD", /is money/, "stores.b.size"],
])("%j in %s is refused", (...[cell, currency, message, path]) => {
  expect(cellOf(cell, currency, path)).toMatch(message);
});

test("the decimal mark comes from other cells, or from the key", () => {
  expect(cellsOf(`case;${PRICE}\nA;1.200 €\nB;0,5 EUR\nC;1.300\n`, "EUR")).toEqual([1200, 0.5, 1300]);
  expect(cellsOf(`case;${PRICE}\nA;1.200 €\n`, "EUR", "comma")).toEqual([1200]);
});

test("a column keeps to one currency, though the scenario names none", () => {
  expect(cellsOf(`case,${PRICE}\nA,£1\nB,€1\n`)).toEqual([1, expect.stringContaining("not in £")]);
});

test("an amount that a comma has cut in two is not read as its first half", () => {
  const cut = expect.stringContaining("in quotes");
  expect(cellsOf(`case,${PRICE},note\nA,$1,200.50\nB,0,27 €\nC,$1,2 offers\n`)).toEqual([cut, cut, 1]);
});

test("a workbook's amounts may be numbers or texts", async () => {
  const cells = [
    { value: 1.125, format: '#,##0.00 "€";[Red](#,##0.00 "€")' },
    { value: "1.200 €" },
    { value: "0,5 €" },
  ];
  const book = await writeExcelFile([[{ value: PRICE }], ...cells.map((cell) => [cell])]).toBuffer();
  expect(cellsOf(book, "EUR")).toEqual([1.125, 1200, 0.5]);
});

test("a formula's error in a workbook is not taken for a blank", async () => {
  const parts = unzipSync(
    await writeExcelFile(
      [
        ["case", PRICE],
        ["A", 7],
      ].map((row) => row.map((value) => ({ value }))),
    ).toBuffer(),
  );
  const name = "xl/worksheets/sheet1.xml";
  parts[name] = strToU8(strFromU8(parts[name]).replace(/<c r="B2".*?<\/c>/, '<c r="B2" t="e"><v>#DIV/0!</v></c>'));
  expect(cellsOf(zipSync(parts))).toEqual([expect.stringContaining("is a formula's error")]);
});

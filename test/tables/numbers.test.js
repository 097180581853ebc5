// Our own ways to write a number, held against the plain ones that they stand in for.
import { randomLcg } from "d3-random";
import { expect, test } from "vitest";
import { range, showNumber, tidy } from "../../src/basics/numbers.js";
import { ByteWriter } from "../../src/tables/byte-writer.js";
import { toCsv } from "../../src/tables/csv.js";

const random = randomLcg(1);
const numbers = [
  ...[0, -0, 1.005, 99.95, 0.9995, 100.5, 1e-7, 1e-6, 1e9, 1e11, 999_999_999_999.5, 1e12, 0.1 + 0.2, 5e-324],
  ...range(20_000).map((index) => Number(((random() - 0.3) * 10 ** (24 * random() - 9)).toPrecision(1 + (index % 17)))),
];

test("a table's numbers have twelve digits", () => {
  const writer = new ByteWriter(1);
  for (const number of numbers) {
    writer.number(number);
    writer.text(" ");
  }
  expect(writer.written.toString().trim().split(" ")).toEqual(numbers.map((number) => String(tidy(number))));
});

test("a sentence's numbers have three digits, or are whole", () => {
  const [small, large] = [{ maximumSignificantDigits: 3 }, { maximumFractionDigits: 0 }].map(
    (digits) => new Intl.NumberFormat("en-GB", digits),
  );
  const all = [...numbers, Infinity, -Infinity];
  expect(all.map(showNumber)).toEqual(all.map((number) => (Math.abs(number) < 100 ? small : large).format(number + 0)));
});

test("steps whose names take several bytes a letter keep their rows", () => {
  const block = {
    lead: ["é"],
    steps: [["März"], ["夏"]],
    series: [{ cells: ["a,b"], values: Float64Array.of(1.5, Infinity) }],
  };
  expect(toCsv({ columns: ["v", "day", "name", "kw"], rows: [block] }).toString()).toBe(
    'v,day,name,kw\né,März,"a,b",1.5\né,夏,"a,b",\n',
  );
});

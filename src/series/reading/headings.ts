// What a file's header, titles and labels say of a column's unit and of its clock.

import { range } from "../../basics/numbers.js";
import type { Unit } from "../../basics/units.js";
import { isVolume } from "../../basics/units.js";
import { sampleOf } from "../../files/delimited.js";
import { amountIn, isNumber } from "../../files/number-cells.js";
import type { Cells } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import type { Layout } from "./layout.js";
import type { StatedUnit } from "./stamped.js";

/** A header in plain words: IntervalEnd and end_time both say "end". */
export const wordsIn = (heading: string): string => heading.replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, " ");

const UNIT_LABEL =
  /^#? ?(units?|uom|unit of measure(ment)?|(ma(ß|ss))?einheit|eenheid|unit[ée]|unidade?|unità( di misura)?|enhet|enhed)\W*$/i;
const MONEY = /cost|price|charge|amount|[€£$]/i;

const statedBy = (by: string, text: string, isApart?: boolean): StatedUnit[] =>
  [unitIn(text)].flatMap((unit) => (unit ? [{ unit, by, isApart }] : []));

function distinctCells({ sheet }: Layout, rows: Int32Array, column: number): string[] {
  const cells = new Set<string>();
  for (let index = 0; index < rows.length && cells.size < 50; index++) cells.add(sheet.row(rows[index])[column] ?? "");
  return [...cells];
}

/** The nearest statements of a column's unit: in its heading, in a column of units, in a register's name, or in a title. */
export function unitsOf(layout: Layout, rows: Int32Array, column: number): StatedUnit[] {
  const { sheet, header, headings, kinds } = layout;
  const own = statedBy(`the column "${headings[column]}"`, headings[column]);
  // In a file of use and cost, the unit is that of the use.
  if (MONEY.test(header[column]) && own.length > 0) return own;
  const texts = range(kinds.length).filter(
    (other) => kinds[other] === "text" && sampleOf(rows).some((row) => unitIn(sheet.row(row)[other] ?? "")),
  );
  const inColumns = (columns: readonly number[], isApart?: boolean) =>
    columns.flatMap((other) =>
      distinctCells(layout, rows, other)
        .filter((cell) => !amountIn(cell))
        .flatMap((cell) => statedBy(`"${cell}"${header[other] && ` under "${header[other]}"`}`, cell, isApart)),
    );
  const isOfUnits = (other: number) =>
    UNIT_LABEL.test(wordsIn(header[other])) || (sheet.row(rows[0])[other] ?? "").length < 8;
  const [next, labelled] = [
    texts.filter((other) => other === column + 1 && isOfUnits(other)),
    texts.filter((other) => UNIT_LABEL.test(wordsIn(header[other]))),
  ];
  const searches = [
    () => own,
    () => inColumns(next),
    () => inColumns(labelled.slice(0, 1), labelled.length > 1 || kinds.filter((kind) => kind === "number").length > 1),
    () => inColumns(texts, true),
    () => inTitles(layout, header[column]),
  ];
  const fits = ({ unit }: StatedUnit) => !MONEY.test(header[column]) || unit.kind === "price";
  return searches.reduce<StatedUnit[]>((found, search) => (found.length > 0 ? found : search().filter(fits)), []);
}

/** A unit beside a figure, as in "Contract: 9 kW", is that figure's own. */
function inTitles({ sheet, titles }: Layout, name: string): StatedUnit[] {
  const rows = [...sheet.comments.map((comment) => [comment]), ...titles];
  const labelled = rows.flatMap((cells, row) =>
    cells.flatMap((cell, column) => {
      const [label, value] = cell.split(/ ?[:=]\s*(?=\S)/);
      const texts = UNIT_LABEL.test(label) ? [value, cells[column + 1], rows[row + 1]?.[column]] : [];
      return texts.flatMap((text = "") => statedBy(`"${label}" above the header`, text, true)).slice(0, 1);
    }),
  );
  const legend = rows
    .filter(([first]) => name && first === name)
    .flatMap((cells) => statedBy(`the line on "${name}"`, cells.join(" "), true));
  const hasFigure = (cells: Cells, column: number, row: number) =>
    /\d ?[kmg]?w|[:=] ?[\d.,]+ ?\S*$|\d ?(m3|m³|%)/i.test(cells[column]) ||
    [cells[column - 1], cells[column + 1]].some(isNumber) ||
    (cells.filter(Boolean).length > 2 && isNumber(rows[row + 1]?.[column]));
  const mentioned = rows.flatMap((cells, row) =>
    cells.flatMap((cell, column) => (hasFigure(cells, column, row) ? [] : statedBy(`the title "${cell}"`, cell, true))),
  );
  return [legend, labelled, mentioned].find((some) => some.length > 0) ?? [];
}

/** What the heading of a column of times says of their clock: an offset in minutes, or a name that leaves summer time open. */
export function clockIn(heading: string): number | string | undefined {
  const words = wordsIn(heading);
  const named = /\b(CES?T|MES?Z|EES?T|WES?T|BST|[ECMP][SD]T|AE[SD]T)\b/.exec(words)?.[0];
  if (named) return named;
  const [stated, sign, hours = 0, minutes = 0] = /\b(?:utc|gmt)\b ?(?:([+-]) ?(\d\d?):?(\d\d)?)?/i.exec(words) ?? [];
  return stated === undefined ? undefined : (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
}

const CLOCKS: [RegExp, ...string[]][] = [
  [/^[CM]E/, "Europe/Berlin", "UTC+1"],
  [/^EE/, "Europe/Helsinki", "UTC+2"],
  [/^WE|^BST/, "Europe/London", "UTC"],
  [/^E/, "America/New_York", "UTC-5"],
  [/^C/, "America/Chicago", "UTC-6"],
  [/^M/, "America/Denver", "UTC-7"],
  [/^P/, "America/Los_Angeles", "UTC-8"],
  [/^AE/, "Australia/Sydney", "UTC+10"],
];

/** The zones that such a name can mean: with summer time, and without. */
export const zonesCalled = (name: string): string[] =>
  CLOCKS.find(([pattern]) => pattern.test(name))
    ?.slice(1)
    .map(String) ?? [];

export const heatingValueHint = (unit: Unit): string =>
  isVolume(unit) ? " Take kwh_per_m3, the heating value, from the bill." : "";

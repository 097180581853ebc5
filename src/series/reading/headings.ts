import { sampleOf } from "../../files/sheet.js";
import type { Layout } from "./layout.js";
import { unitIn } from "./units.js";

/** A header in plain words: IntervalEnd and end_time both say "end". */
export const wordsIn = (heading: string): string => heading.replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, " ");

const UNIT_LABEL = /^(units?|uom|unit of measure(ment)?|einheit|eenheid|unit[ée]|unidad|unità)\W*$/i;

/** A column's heading, with the units that the file gives elsewhere: in a column of their own, or in a title. */
export function headingsOf(
  { sheet, header, headings, kinds, rows: all }: Layout,
  rows: readonly number[],
  column: number,
): string[] {
  if (unitIn(headings[column])) return [headings[column]];
  const beside = kinds.flatMap((kind, other) =>
    kind === "text" && (UNIT_LABEL.test(wordsIn(header[other])) || other === column + 1)
      ? sampleOf(rows).map((row) => sheet.rows[row][other] ?? "")
      : [],
  );
  const titles = sheet.rows.slice(0, all[0]).flatMap(([label, value = ""]) => {
    const [name, unit = value] = label.split(/:\s*(?=\S)/);
    return UNIT_LABEL.test(name) ? [unit] : [];
  });
  const units = [...new Set([...beside, ...titles])].filter((text) => text.length < 12 && unitIn(text));
  // In a file of use and cost, the unit is that of the use.
  return units.length > 0 && !/cost|price|charge|amount|[€£$]/i.test(header[column])
    ? units.map((unit) => `${header[column]} ${unit}`)
    : [headings[column]];
}

/** What the heading of a column of times says of their clock: an offset in minutes, or a name that leaves summer time open. */
export function clockIn(heading: string): number | string | undefined {
  const words = wordsIn(heading);
  const named = /\b(CES?T|MES?Z|EES?T|WES?T|BST|[ECMP][SD]T|AE[SD]T)\b/.exec(words)?.[0];
  if (named) return named;
  const [stated, sign, hours = 0, minutes = 0] = /\b(?:utc|gmt)\b ?(?:([+-]) ?(\d\d?):?(\d\d)?)?/i.exec(words) ?? [];
  return stated === undefined ? undefined : (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
}

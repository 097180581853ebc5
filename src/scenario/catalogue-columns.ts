// Which key each column of a catalogue stands for, as people head them, and its values in that key's unit.

import { distance } from "fastest-levenshtein";
import type { Place } from "../basics/errors.js";
import { InputError } from "../basics/errors.js";
import { tidy } from "../basics/numbers.js";
import type { Path } from "../basics/tree.js";
import { isMapping, listOf, showPath, valueAt } from "../basics/tree.js";
import type { UnitKind } from "../basics/units.js";
import type { Decimal } from "../files/number-cells.js";
import { amountIn, isMissing, isNumber, numberColumn } from "../files/number-cells.js";
import { generatedSchema } from "../files/schemas.js";
import type { Cells, Sheet } from "../files/sheet.js";
import { plainName } from "../files/sheet.js";
import { unitIn } from "../files/unit-text.js";
import type { ScenarioSpec } from "./schema/scenario.js";

const TEXT_KEYS = /(^|\.)(input|rated|before|modes_run|min_up|min_down)$/;
const BRACKETS = /\s*[[(]([^\])]*)[\])]\s*$/;
/** A column of numbers with such a word in its name is meant to count. */
const TECHNICAL = /effic|cost|price|power|capac|output|life|invest|mainten|fuel|heat|load|kw|cop\b/i;

export interface KeyColumn {
  readonly key: Path;
  /** By model. A blank cell leaves the converter's own value. */
  readonly values: readonly (string | number | undefined)[];
}

const wordsOf = (name: string): string[] =>
  plainName(name.replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, " ")).match(/[\p{L}\d]+|%/gu) ?? [];

/** Every key of a model that holds one value, with the scenario's own names where the schema leaves them open. */
function keysOf(schema: unknown, namesUnder: (key: Path) => readonly string[], key: Path = []): Path[] {
  const [properties, named] = ["properties", "additionalProperties"].map((part) => valueAt(schema, [part]));
  const forms = listOf(valueAt(schema, ["anyOf"]));
  if (forms.length > 0) return forms.flatMap((form) => keysOf(form, namesUnder, key));
  if (isMapping(properties))
    return Object.entries(properties).flatMap(([name, inner]) => keysOf(inner, namesUnder, [...key, name]));
  return isMapping(named) ? namesUnder(key).flatMap((name) => keysOf(named, namesUnder, [...key, name])) : [key];
}

function knownKeys({ carriers = {}, impacts = {} }: ScenarioSpec, header: Cells): Path[] {
  const loads = header.flatMap((name) => name.match(/\d+ ?%/)?.[0].replace(" ", "") ?? []);
  const namesUnder = (key: Path) =>
    key.at(-1) === "impacts"
      ? Object.keys(impacts)
      : key.at(-1) === "part_load"
        ? loads
        : key.at(-1) === "modes"
          ? []
          : Object.keys(carriers);
  const converter = valueAt(generatedSchema("scenario"), ["properties", "converters", "additionalProperties"]);
  return keysOf(valueAt(converter, ["properties", "models", "additionalProperties"]), namesUnder);
}

/** Nothing for a column of remarks. */
function keyOf(name: string, known: readonly Path[], holdsNumbers: boolean, place: Place): Path | undefined {
  const spelt = (key: Path) => wordsOf(key.join(" ")).join("");
  const own = wordsOf(name).join("");
  const same = known.find((key) => spelt(key) === own);
  if (same) return same;
  // A path that is written out is checked against the schema, like any key.
  const [first, ...rest] = name.split(".");
  if (rest.length > 0 && known.some(([top]) => top === plainName(first))) return [plainName(first), ...rest];
  const nearest = known.reduce((best, key) => (distance(own, spelt(key)) < distance(own, spelt(best)) ? key : best));
  const isMisspelt =
    distance(own, spelt(nearest)) <= (holdsNumbers ? Math.max(1, own.length / 4) : Number(own.length > 4));
  const kin = known.filter(([top]) => wordsOf(name).includes(String(top))).map(showPath);
  if (!isMisspelt && !(holdsNumbers && (kin.length > 0 || TECHNICAL.test(name)))) return undefined;
  const remedy = isMisspelt
    ? `Did you mean "${showPath(nearest)}"?`
    : `Head it with its key, such as ${(kin.length > 0 ? kin.slice(0, 4) : ["size", "capex.per_kw", "outputs.<carrier>"]).join(", ")}.`;
  throw new InputError(place, `The column "${name}" is no key. ${remedy} To leave it out, begin its name with "note".`);
}

/** What a value in this unit is to be multiplied by under this key; nothing, if the unit does not fit. */
function factorFor(key: Path, written: string, unit = unitIn(written)): number | undefined {
  const path = showPath(key);
  const fits: [RegExp, UnitKind][] = [
    [/^size/, "power"],
    [/^(outputs|part_load|modes|min_load|availability|max_ramp|grant)/, "share"],
    [/^(opex|credit)\.per_kwh/, "price"],
  ];
  if (unit) return fits.some(([keys, kind]) => keys.test(path) && unit.kind === kind) ? unit.factor : undefined;
  const isScaled = /^[km] ?([€£$]|[a-z]{3}\b)|1[.,]?000|thousand|million|mio|\/ ?(m?w|mwh)\b|month/i.test(written);
  return isScaled ? undefined : 1;
}

/** Columns named `note…`, and those `skipped`, are passed over in silence. */
export function keyColumns(
  sheet: Sheet,
  headerRow: number,
  rows: Int32Array,
  skipped: readonly number[],
  spec: ScenarioSpec,
  decimal?: Decimal,
): { columns: KeyColumn[]; remarks: string[] } {
  const [header, below] = [sheet.row(headerRow), sheet.row(headerRow + 1)];
  const unitsRow = below[skipped[0]] === "" && !below.some(isNumber) ? below : [];
  const [known, place] = [knownKeys(spec, header), sheet.at(headerRow)];
  const [columns, remarks]: [KeyColumn[], string[]] = [[], []];
  for (const [column, heading] of header.entries()) {
    const cells = Array.from(rows, (row) => sheet.row(row)[column] ?? "");
    if (skipped.includes(column) || /^note/i.test(heading) || cells.every(isMissing)) continue;
    const holdsNumbers = cells.some((cell) => /^[€£$]? ?\d/.test(cell) && (amountIn(cell) || !/\p{L}/u.test(cell)));
    const key = keyOf(heading.replace(BRACKETS, ""), known, holdsNumbers, place);
    if (!key) remarks.push(heading || `column ${column + 1}`);
    else if (columns.some((other) => showPath(other.key) === showPath(key)))
      throw new InputError(place, `Two columns stand for "${showPath(key)}". Remove one.`);
    else {
      const unit = BRACKETS.exec(heading)?.[1] ?? unitsRow[column] ?? "";
      columns.push({ key, values: valuesOf(sheet, rows, column, key, { unit, place, decimal }) });
    }
  }
  return { columns, remarks };
}

function valuesOf(
  sheet: Sheet,
  rows: Int32Array,
  column: number,
  key: Path,
  heading: { unit: string; place: Place; decimal?: Decimal },
): KeyColumn["values"] {
  const cells = Array.from(rows, (row) => sheet.row(row)[column] ?? "");
  const unknown = cells.findIndex((cell) => isMissing(cell) && !/^[-–—]*$/.test(cell));
  if (unknown >= 0)
    throw new InputError(
      sheet.at(rows[unknown]),
      `"${cells[unknown]}" under "${showPath(key)}" is no value. Give one, or leave the cell blank to take the converter's own.`,
    );
  if (TEXT_KEYS.test(showPath(key)))
    return cells.map((cell) => (isMissing(cell) ? undefined : isNumber(cell) ? `${cell}${heading.unit}` : cell));
  const { values, unit } = numberColumn(sheet, rows, column, heading.decimal);
  return cells.map((cell, index) => {
    if (isMissing(cell)) return undefined;
    const [written, isOwn] = amountIn(cell) && unit ? [unit.name, true] : [heading.unit, false];
    // A workbook stores what it shows as 35 % as 0.35.
    const isStoredShare = !isOwn && written === "%" && values.every((value) => !(value > 1));
    const factor = isStoredShare ? 1 : factorFor(key, written);
    if (factor !== undefined) return tidy(values[index] * factor);
    throw new InputError(
      isOwn ? sheet.at(rows[index]) : heading.place,
      `${showPath(key)} cannot be in "${written}". Give it in the key's own unit: kW, kWh, years, shares and whole units of money.`,
    );
  });
}

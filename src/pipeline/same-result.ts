// Whether two files give the same result. Versions of Node.js differ in the last bit of a power, and no rounding hides
// that for every number, so the figures of tables and workbooks are compared within a tolerance.

import { createRequire } from "node:module";
import { clamp } from "../basics/numbers.js";
import { withPlainLineEnds } from "./edits.js";

/** Figures are written with twelve digits, of which the last may be noise. */
const RELATIVE_TOLERANCE = 1e-10;

/** A difference of large figures, such as an NPV at its break-even, carries their noise. */
const absoluteTolerance = (largest: number) => clamp(1e-13 * largest, 1e-12, 1e-6);

/** Only as Cogent writes one, so that a site named 01 is text. */
const numberIn = (text: string) => (String(Number(text)) === text ? Number(text) : Number.NaN);

const largestOf = (cells: readonly string[], least = 0) =>
  cells.reduce((largest, cell) => Math.max(largest, Math.abs(numberIn(cell)) || 0), least);

function areClose(held: readonly string[], given: readonly string[], largest: number): boolean {
  const isClose = (one: number, other: number) =>
    Math.abs(one - other) <= RELATIVE_TOLERANCE * Math.abs(other) + absoluteTolerance(largest);
  return (
    held.length === given.length &&
    held.every((cell, at) => cell === given[at] || isClose(numberIn(cell), numberIn(given[at])))
  );
}

/** The columns that say what a row's figures measure. A large cost must not hide a change in a small impact. */
const MEASURES = ["unit", "metric", "series", "setting", "input"];

const cellsOf = (line: string) => line.split(line.includes('"') ? /,(?=(?:[^"]*"[^"]*")*[^"]*$)/ : ",");

function isSameTable(held: string, given: string): boolean {
  const [heldLines, lines] = [held.split("\n"), given.split("\n")];
  if (heldLines.length !== lines.length) return false;
  const columns = cellsOf(lines[0]);
  const measure = columns.indexOf(MEASURES.find((name) => columns.includes(name)) ?? "");
  const largest = new Map<string | undefined, number>();
  for (const line of lines) {
    const cells = cellsOf(line);
    largest.set(cells[measure], largestOf(cells, largest.get(cells[measure])));
  }
  return lines.every((line, row) => {
    if (line === heldLines[row]) return true;
    const cells = cellsOf(line);
    return areClose(cellsOf(heldLines[row]), cells, largest.get(cells[measure]) ?? 0);
  });
}

function isSameSheet(held: string, given: string): boolean {
  const [heldParts, parts] = [held, given].map((xml) => xml.split(/<v>([^<]*)<\/v>/));
  return areClose(heldParts, parts, largestOf(parts));
}

function isSameArchive(held: Uint8Array, given: Uint8Array): boolean {
  const { unzipSync } = createRequire(import.meta.url)("fflate") as typeof import("fflate");
  const parts = Object.entries(unzipSync(given));
  let heldParts: Record<string, Uint8Array>;
  try {
    heldParts = unzipSync(held);
  } catch {
    return false;
  }
  return (
    Object.keys(heldParts).length === parts.length &&
    parts.every(([name, content]) => name in heldParts && isSameResult(name, heldParts[name], content))
  );
}

/** A report's words and figures must be the very same. It also carries its tables, as an archive. */
function isSamePage(held: string, given: string): boolean {
  const [heldParts, parts] = [held, given].map((page) => page.split(/"data:application\/zip;base64,([^"]*)"/));
  const decoded = (text: string) => Buffer.from(text, "base64");
  return (
    heldParts.length === parts.length &&
    parts.every(
      (part, at) => part === heldParts[at] || (at % 2 === 1 && isSameArchive(decoded(heldParts[at]), decoded(part))),
    )
  );
}

const COMPARISONS = [
  [".csv", isSameTable],
  [".xml", isSameSheet],
  [".html", isSamePage],
] as const;

/** `held` is what the folder holds, and `given` what the study gives. */
export function isSameResult(name: string, held: Uint8Array, given: Uint8Array): boolean {
  const [one, other] = [held, given].map((content) => withPlainLineEnds(name, content));
  if (one.equals(other)) return true;
  if (name.endsWith(".xlsx")) return isSameArchive(one, other);
  const isSame = COMPARISONS.find(([ending]) => name.endsWith(ending))?.[1];
  return isSame?.(one.toString("latin1"), other.toString("latin1")) ?? false;
}

// A number as a spreadsheet's format shows it: -$5, 0,27 €, (1,200.50), CHF 12.–, 7.5 %, 500 kW.

import { isNumber } from "./number-cells.js";

export interface FormattedNumber {
  readonly sign: "" | "+" | "-";
  /** Without a sign, but with its decimal mark and thousands separators. */
  readonly digits: string;
  /** What stands before the digits, such as `US$`. */
  readonly prefix: string;
  /** What stands after them, such as `€`, `%` or `kW`. */
  readonly suffix: string;
  /** What follows a stroke, such as `kWh`. */
  readonly per: string;
}

const PARTS =
  /^(?<before>[^\d]*?)(?<digits>(?:\d|(?<!\p{L})[.,](?=\d))(?:[\d.,'’]|\s(?=\d))*)(?<after>[^\d/]*)(?:\/(?<per>.+))?$/u;
const INVISIBLE = /[\u200e\u200f\u061c]/g;

/** Nothing, if the cell is not one number with at most one sign. */
export function formattedNumber(cell: string): FormattedNumber | undefined {
  const text = cell
    .replace(INVISIBLE, "")
    .replace(/[−–—]/g, "-")
    .replace(/ per /i, "/")
    // Whole amounts are written 12.- or 12,-, and an accounting format shows zero as a dash beside the currency.
    .replace(/(?<=\d)[.,]--?/, "")
    .replace(
      /^(\D*\p{Sc}\s*|[A-Z]{3}\s+)-$|^-(\s*\p{Sc}|\s+[A-Z]{3})$/u,
      (_, before = "", after = "") => `${before}0${after}`,
    );
  const { before, digits, after, per = "" } = PARTS.exec(text)?.groups ?? {};
  if (!isNumber(digits)) return undefined;
  const marks = [before, after].map((side) => side.replace(/[^()+-]/g, "")).join("n");
  const sign = ({ n: "", "+n": "+", "-n": "-", "n-": "-", "(n)": "-" } as const)[marks];
  const [prefix, suffix] = [before, after].map((side) => side.replace(/[()+-]/g, "").trim());
  return sign === undefined ? undefined : { sign, digits, prefix, suffix, per: per.trim() };
}

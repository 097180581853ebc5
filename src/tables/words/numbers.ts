// Numbers as a reader would write them, in a locale.

import { remember } from "../../basics/memo.js";
import { clamp } from "../../basics/numbers.js";

export const DEFAULT_LOCALE = "en-GB";

const formats = new Map<string, Intl.NumberFormat>();

function formatted(locale: string, value: number, options: Intl.NumberFormatOptions): string {
  const format = remember(formats, locale + JSON.stringify(options), () => new Intl.NumberFormat(locale, options));
  const text = format.format(value);
  return /[1-9]/.test(text) || value === 0 ? text.replace("-", "−") : format.format(0);
}

export class Numbers {
  constructor(readonly locale = DEFAULT_LOCALE) {}

  /** To so many significant figures: 187,000 or 0.0712. */
  rounded(value: number, figures = 3): string {
    return formatted(this.locale, value + 0, { maximumSignificantDigits: figures });
  }

  /** With so many decimals; a negative number rounds to tens, hundreds and so on. */
  fixed(value: number, decimals: number): string {
    const [unit, digits] = [10 ** Math.max(0, -decimals), clamp(decimals, 0, 20)];
    return formatted(this.locale, (decimals < 0 ? Math.round(value / unit) * unit : value) + 0, {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });
  }

  /** The way to write a column of numbers alike, with so many figures in its largest. */
  alike(values: Iterable<number>, figures = 3): (value: number) => string {
    const largest = Math.max(0, ...[...values].filter(Number.isFinite).map(Math.abs));
    const decimals = largest > 0 ? figures - 1 - Math.floor(Math.log10(largest)) : 0;
    return (value) => this.fixed(value, largest >= 100 ? Math.min(0, decimals) : decimals);
  }

  percent(share: number, figures = 2): string {
    // Nearly all is not all.
    return `${this.rounded(100 * share, share > 0.99 && share < 1 ? 4 : figures)}\u00a0%`;
  }

  /** With its unit, in the next larger one where that reads better. */
  amount(value: number, unit: string, figures = 3): string {
    const { factor, name } = handyUnit(unit, value);
    return `${this.rounded(value / factor, figures)}\u00a0${name}`.trim();
  }
}

const LARGER: Partial<Record<string, readonly [from: number, name: string]>> = {
  kg: [1000, "t"],
  kWh: [100_000, "MWh"],
  kW: [10_000, "MW"],
};

/** Tonnes for many kg, and MWh for many kWh. */
export function handyUnit(unit: string, largest: number): { factor: number; name: string } {
  const [first, ...rest] = unit.split(" ");
  const [from = Infinity, name = ""] = (Object.hasOwn(LARGER, first) && LARGER[first]) || [];
  return Math.abs(largest) >= from
    ? { factor: 1000, name: [name, ...rest].join(" ") }
    : { factor: 1, name: unit.replace(/\bm([23])\b/, (_, power) => (power === "2" ? "m²" : "m³")) };
}

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

/** 13 January, from a date or a time in ISO 8601. */
export const dayAndMonth = (iso: string): string =>
  `${Number(iso.slice(8, 10))} ${MONTH_NAMES[Number(iso.slice(5, 7)) - 1]}`;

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

  /** The way to write a column of numbers: to three figures each, but with no digit that is lost beside its largest. */
  alike(largest: number): (value: number) => string {
    const unit = 10 ** (Math.floor(Math.log10(largest || 1)) - (largest < 10_000 ? 3 : 4));
    return (value) => this.rounded(Math.round(value / unit) * unit);
  }

  percent(share: number, figures = 2): string {
    // Nearly all is not all.
    return `${this.rounded(100 * share, share > 0.99 && share < 1 ? 4 : figures)}\u00a0%`;
  }

  /** A bound, which rounding must not make look tighter. */
  atMost(share: number): string {
    const unit = 10 ** Math.max(-4, Math.floor(Math.log10(share)) - Number(share > 0.01));
    return this.percent(Math.ceil(share / unit) * unit);
  }

  /** As it was stated: a price keeps its two decimals. */
  stated(value: number, unit: string, figures: number): string {
    const rounded = Number(value.toPrecision(figures));
    const isPrice =
      /^([A-Z]{3}|\p{Sc})\//u.test(unit) &&
      Math.abs(value) < 10 &&
      Math.abs(10 * rounded - Math.round(10 * rounded)) < 1e-9;
    return isPrice ? this.fixed(rounded, 2) : this.rounded(value, figures);
  }

  /** A size that comes from a data sheet is given in full, and one that was worked out is not. */
  size(value: number, unit: string): string {
    // A measure has none.
    if (unit === "") return "";
    return this.amount(value, unit, Math.abs(10 * value - Math.round(10 * value)) < 1e-9 ? 6 : value < 100 ? 2 : 3);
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

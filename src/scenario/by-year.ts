// How an amount follows the years: by growth, by a list from year 1, or by a mapping of calendar years.

import { sum } from "../basics/numbers.js";
import { isMapping, type Path, valueAt } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import { faultAt } from "./scenario.js";

export type ByYear<T> = readonly T[] | Readonly<Record<string, T>>;

interface Yearly<T> {
  readonly value?: T;
  readonly by_year?: ByYear<T>;
  readonly yearly_change?: number;
  readonly yearly_factors?: ByYear<number>;
}

/** A year of the project, from 0, with the calendar year that its year 0 is. */
export interface ProjectYear {
  readonly year: number;
  readonly start: number;
}

const YEARLY_KEYS = ["by_year", "yearly_change", "yearly_factors"] as const;

/** The key by which an amount changes over the years, if it does. */
export const yearlyKeyOf = (amount: unknown): (typeof YEARLY_KEYS)[number] | undefined =>
  YEARLY_KEYS.find((key) => valueAt(amount, [key]) !== undefined);

export function checkYearly(source: Source, spec: Yearly<unknown>, path: Path): void {
  const [key, other] = YEARLY_KEYS.filter((each) => spec[each] !== undefined);
  if (other) throw faultAt(source, path, `has both "${key}" and "${other}". Keep one.`);
  const entries = spec.by_year ?? spec.yearly_factors;
  const odd = isMapping(entries) ? Object.keys(entries).find((year) => !isCalendarYear(year)) : undefined;
  if (odd !== undefined)
    throw faultAt(
      source,
      [...path, key, odd],
      "is no calendar year. Write one such as 2030, or give a list, which runs from year 1.",
    );
}

export const isCalendarYear = (text: string): boolean => /^(19|2[0-2])\d\d$/.test(text);

/** The one or two entries that make up a year, each with its weight. */
function entriesIn<T>(entries: ByYear<T>, { year, start }: ProjectYear): [T, number][] {
  if (Array.isArray(entries)) return [[entries[Math.min(Math.floor(year), entries.length - 1)], 1]];
  const dated = Object.entries<T>(entries as Record<string, T>).map(([key, entry]) => ({ at: Number(key), entry }));
  const now = start + Math.floor(year);
  const [before, after] = [dated.findLast(({ at }) => at <= now), dated.find(({ at }) => at >= now)];
  if (!before || !after || before.entry === after.entry) return [[(before ?? dated[0]).entry, 1]];
  const along = (now - before.at) / (after.at - before.at);
  return [
    [before.entry, 1 - along],
    [after.entry, along],
  ];
}

/** What an amount is in a year: a sum of its values, each times a factor. Only growth sees a fraction of a year. */
export function termsInYear<T>(spec: Yearly<T>, when: ProjectYear): [value: T | undefined, factor: number][] {
  if (spec.by_year) return entriesIn(spec.by_year, when);
  const factor = spec.yearly_factors
    ? sum(entriesIn(spec.yearly_factors, when).map(([own, weight]) => own * weight))
    : (1 + (spec.yearly_change ?? 0)) ** when.year;
  return [[spec.value, factor]];
}

/** Every value that `by_year` lists. */
export const listedByYear = (amount: unknown): unknown[] => Object.values(valueAt(amount, ["by_year"]) ?? []);

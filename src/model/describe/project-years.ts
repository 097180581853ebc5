// The calendar years of a project, and those in which a component serves.

import { counted } from "../../basics/numbers.js";
import { sortedEntries, valueAt } from "../../basics/tree.js";
import type { ProjectYear } from "../../scenario/by-year.js";
import { yearsBefore } from "../../scenario/periods.js";
import { componentSections, faultAt, sectionOf } from "../../scenario/scenario.js";
import type { YearsSpec } from "../../scenario/schema/scenario.js";
import { firstYearOf } from "../../series/calendar.js";
import type { KeyNote, System } from "../system/system.js";

type Modelled = Pick<System, "scenario" | "timeline">;

/** The calendar year of year 1: the first period's, or that in which the data begin. */
export const startYearOf = ({ scenario, timeline }: Modelled): number =>
  scenario.value.finance?.periods?.[0] ?? firstYearOf(timeline.dataset.calendar);

/** A modelled year, from 0; or, where one stands for several, one of those. */
export const projectYearOf = (modelled: Modelled, year: number): ProjectYear => ({
  year: yearsBefore(modelled.scenario) + year,
  start: startYearOf(modelled),
});

/** In years since the project began. */
export type Span = readonly [from: number, to: number];

export const ALWAYS: Span = [0, Infinity];

export function serviceOf(modelled: Modelled, component: string): Span {
  const { value } = modelled.scenario;
  const years = valueAt(value, [sectionOf(value, component) ?? "", component, "years"]) as YearsSpec | undefined;
  if (!years) return ALWAYS;
  const start = startYearOf(modelled);
  return [Math.max(0, (years.from ?? start) - start), (years.until ?? Infinity) + 1 - start];
}

export function servesIn(modelled: Modelled, component: string, year: number): boolean {
  const [from, to] = serviceOf(modelled, component);
  const own = yearsBefore(modelled.scenario) + year;
  return own >= from && own < to;
}

export const overlapOf = ([a, b]: Span, [c, d]: Span): Span => [Math.max(a, c), Math.min(b, d)];
export const lengthOf = ([from, to]: Span): number => Math.max(0, to - from);

/** Refuses `years` that begin or end where no modelled year can show it. Gives notes on those that change nothing. */
export function checkService(modelled: Modelled): KeyNote[] {
  const { scenario } = modelled;
  const { periods, years, project_life: life } = scenario.value.finance ?? {};
  const start = startYearOf(modelled);
  const end = start + Math.max(life ?? 1, years ?? 1);
  const project = end > start + 1 ? `${start} to ${end - 1}` : String(start);
  return componentSections().flatMap((section) =>
    sortedEntries<{ years?: YearsSpec }>(scenario.value[section]).flatMap(([name, { years: stated }]) => {
      if (!stated) return [];
      const [path, { from = -Infinity, until = Infinity }] = [[section, name, "years"], stated];
      if (Object.keys(stated).length === 0) throw faultAt(scenario, path, 'needs "from", "until" or both.');
      if (from > until) throw faultAt(scenario, path, `runs from ${from} until ${until}. Swap or correct them.`);
      if (from >= end || until < start) return { path, text: `lie outside ${project}, so ${name} never serves.` };
      const changes = Object.entries({ from, until: until + 1 }).filter(([, year]) => year > start && year < end);
      for (const [key, year] of section === "fees" && years === undefined ? [] : changes) {
        if (periods?.includes(year) || year < start + (years ?? 0)) continue;
        const remedy = periods
          ? `within a period. Add ${year} to finance.periods.`
          : years
            ? `after the ${counted(years, "modelled year")}. Raise finance.years to ${end - start}, or use finance.periods in its place.`
            : `but one modelled year stands for ${project}. Set finance.periods: [${start}, ${year}].`;
        throw faultAt(scenario, [...path, key], `changes what can serve in ${year}, ${remedy}`);
      }
      return changes.length > 0 ? [] : { path, text: `have no effect, since the study covers ${project}.` };
    }),
  );
}

// The numbers of a figure, with their names and colours.

import { groupBy } from "../basics/memo.js";
import type { Path } from "../basics/tree.js";
import type { ValueSpec } from "../tables/paper/keys.js";
import { labelOf, type Naming, QUANTITY, titleOf } from "../tables/paper/labels.js";
import { inOrder } from "../tables/paper/pivot.js";
import { type Observations, observe, type Query, valueName } from "../tables/paper/query.js";
import type { Cell } from "../tables/table.js";
import type { Ink, LegendEntry } from "./chart.js";
import { COLOURS } from "./palette.js";

export interface Style extends Naming {
  readonly colours: Readonly<Record<string, string>>;
  /** The section of each component. */
  readonly sections: Readonly<Record<string, string>>;
  readonly isSouthern: boolean;
}

/** One number of a figure, with the keys that place it. */
export interface Mark {
  readonly keys: Readonly<Record<string, Cell>>;
  readonly value: number;
  readonly of: Observations;
  /** Whether its point breaks a limit, or was stopped by the time limit. */
  readonly doubtful: boolean;
}

export function marksOf(
  style: Style,
  query: Query,
  values: readonly (readonly [ValueSpec, Path])[],
  asked: readonly string[],
): Mark[] {
  const keys = [...new Set(asked)].filter((key) => key !== QUANTITY);
  return values.flatMap(([spec, path]) => {
    const observed = observe(query, spec, path, keys);
    const of = { ...observed, label: valueName(style, observed) };
    // A value that is one component's takes that component's colour.
    const component = typeof spec.where?.component === "string" ? spec.where.component : null;
    return of.observations.flatMap(({ at, value, status }) => {
      const named = {
        component,
        ...Object.fromEntries(keys.map((key, index) => [key, at[index]])),
        [QUANTITY]: of.label,
      };
      return typeof value === "number"
        ? [{ keys: named, value, of, doubtful: status === "violates_limits" || status === "time_limit" }]
        : [];
    });
  });
}

export function nameBy(style: Style, by: readonly string[], { keys }: Pick<Mark, "keys">): string {
  const part = (key: string) =>
    `${typeof keys[key] === "number" && by.length > 1 ? `${titleOf(style, key)} ` : ""}${labelOf(style, key, keys[key])}`;
  return by.map(part).filter(Boolean).join(", ");
}

/** Marks in groups, by name, in the order that a table would give them. */
export function groupsBy(style: Style, by: readonly string[], marks: readonly Mark[]): [string, Mark[]][] {
  const position = (mark: Mark) => by.map((key) => mark.keys[key]);
  const groups = groupBy(marks, (mark) => JSON.stringify(position(mark)));
  return inOrder(marks.map(position)).map((at) => {
    const members = groups.get(JSON.stringify(at)) ?? [];
    return [nameBy(style, by, members[0]), members];
  });
}

export const inkAt = (index: number): Ink => ({ colour: COLOURS[index % COLOURS.length], texture: index });

export function inkOf({ colours }: Style, component: unknown): Ink {
  const colour = Object.hasOwn(colours, String(component))
    ? colours[String(component)]
    : component === "unmet"
      ? "#e00000"
      : "#8a94a3";
  return { colour, texture: Math.max(0, COLOURS.indexOf(colour)) };
}

/** Each group's ink, by its name. A component has its own wherever each stands for one, and anything else is inked in order. */
export function inksOf(style: Style, by: readonly string[], marks: readonly Mark[]): Map<string, Ink> {
  const groups = groupsBy(style, by, marks);
  const own = groups.map(([, members]) => {
    const [{ component }] = members.map((mark) => mark.keys);
    return members.every((mark) => mark.keys.component === component) && Object.hasOwn(style.colours, String(component))
      ? component
      : undefined;
  });
  const byComponent = own.every(Boolean) && (by.includes("component") || new Set(own).size === own.length);
  return new Map(
    groups.map(([name], index) => {
      const [{ colour, texture }, earlier] = [
        inkOf(style, own[index]),
        own.slice(0, index).filter((other) => other === own[index]).length,
      ];
      return [name, byComponent ? { colour: lighter(colour, earlier), texture: texture + earlier } : inkAt(index)];
    }),
  );
}

export const legendOf = (
  inks: ReadonlyMap<string, Ink>,
  by: readonly string[],
  as: LegendEntry["as"],
): LegendEntry[] =>
  by.length === 0 || (inks.size === 1 && by[0] === QUANTITY) ? [] : [...inks].map(([name, ink]) => ({ name, ink, as }));

/** Tints tell a component's modes or models apart. */
function lighter(colour: string, steps: number): string {
  const channels = (colour.match(/\w\w/g) ?? []).map((hex) =>
    Math.round(255 - (255 - Number.parseInt(hex, 16)) * 0.55 ** steps),
  );
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

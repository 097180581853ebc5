// The numbers of a figure, with their names and colours.

import { groupBy } from "../basics/memo.js";
import type { Path } from "../basics/tree.js";
import type { ValueSpec } from "../tables/paper/keys.js";
import { labelOf, type Naming, QUANTITY, titleOf } from "../tables/paper/labels.js";
import { inOrder } from "../tables/paper/pivot.js";
import { type Observed, observe, type Query } from "../tables/paper/query.js";
import type { Cell } from "../tables/table.js";
import { COLOURS } from "./palette.js";

export interface Style extends Naming {
  readonly colours: Readonly<Record<string, string>>;
}

/** One number of a figure, with the keys that place it. */
export interface Mark {
  readonly keys: Readonly<Record<string, Cell>>;
  readonly value: number;
  readonly of: Observed;
  /** Whether its point breaks a limit, or was stopped by the time limit. */
  readonly doubtful: boolean;
}

export function marksOf(
  query: Query,
  values: readonly (readonly [ValueSpec, Path])[],
  asked: readonly string[],
): Mark[] {
  const keys = [...new Set(asked)].filter((key) => key !== QUANTITY);
  return values.flatMap(([spec, path]) => {
    const of = observe(query, spec, path, keys);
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

/** A component has its own colour wherever each colour stands for one. Anything else is coloured in order. */
export function colourEncoding(style: Style, by: readonly string[], marks: readonly Mark[]) {
  const groups = groupsBy(style, by, marks);
  const own = groups.map(([, members]) => {
    const [{ component }] = members.map((mark) => mark.keys);
    return members.every((mark) => mark.keys.component === component) && Object.hasOwn(style.colours, String(component))
      ? style.colours[String(component)]
      : undefined;
  });
  const byComponent = own.every(Boolean) && (by.includes("component") || new Set(own).size === own.length);
  const range = groups.map((_, index) =>
    byComponent
      ? lighter(own[index] ?? "", own.slice(0, index).filter((other) => other === own[index]).length)
      : COLOURS[index % COLOURS.length],
  );
  const legend = by.length === 0 || (groups.length === 1 && by[0] === QUANTITY) ? null : { title: null };
  return { field: "series", type: "nominal", scale: { domain: groups.map(([name]) => name), range }, legend };
}

/** Tints tell a component's modes or models apart. */
function lighter(colour: string, steps: number): string {
  const channels = (colour.match(/\w\w/g) ?? []).map((hex) =>
    Math.round(255 - (255 - Number.parseInt(hex, 16)) * 0.55 ** steps),
  );
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

// "Did you mean …?"

import { distance } from "fastest-levenshtein";

const MOST_LISTED = 24;

/** The name that a wrong one may be a slip for. */
export function nearest(wrong: string, names: readonly string[]): string | undefined {
  const away = (name: string) => distance(wrong.toLowerCase(), name.toLowerCase());
  const near = names.filter((name) => away(name) <= Math.max(wrong.length > 3 ? 2 : 1, wrong.length / 3));
  return near.sort((a, b) => away(a) - away(b))[0];
}

export const chooseFrom = (names: readonly string[]): string =>
  `Choose from: ${names.slice(0, MOST_LISTED).join(", ")}${names.length > MOST_LISTED ? ", …" : "."}`;

/** A sentence that points from a wrong name to the nearest right one, or else lists the choices. */
export function suggest(wrong: string, choices: Iterable<string>): string {
  const names = [...choices];
  if (names.length === 0) return "There are none to choose from.";
  const meant = nearest(wrong, names);
  return meant === undefined ? chooseFrom(names) : `Did you mean "${meant}"?`;
}

// "Did you mean …?"

import { distance } from "fastest-levenshtein";

const MOST_LISTED = 24;

/** A sentence that points from a wrong name to the nearest right one, or else lists the choices. */
export function suggest(wrong: string, choices: Iterable<string>): string {
  const names = [...choices];
  if (names.length === 0) return "There are none to choose from.";
  const away = (name: string) => distance(wrong.toLowerCase(), name.toLowerCase());
  const nearest = names.reduce((best, name) => (away(name) < away(best) ? name : best));
  if (away(nearest) <= Math.max(wrong.length > 3 ? 2 : 1, wrong.length / 3)) return `Did you mean "${nearest}"?`;
  return `Choose from: ${names.slice(0, MOST_LISTED).join(", ")}${names.length > MOST_LISTED ? ", …" : "."}`;
}

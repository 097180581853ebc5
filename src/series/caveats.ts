import { counted } from "../basics/numbers.js";
import { sortedEntries } from "../basics/tree.js";
import type { Dataset } from "./load.js";

/** What results on these data must say of them. */
export function dataCaveats(datasets: readonly Dataset[]): string[] {
  const all = datasets.flatMap(({ series }) => sortedEntries(series));
  const distinct = (names: string[]) => [...new Set(names)].sort();
  const synthetic = distinct(all.filter(([, { synthetic }]) => synthetic).map(([name]) => name));
  const filled = distinct(
    all.filter(([, { filled }]) => filled > 0).map(([name, { filled }]) => `${name} (${counted(filled, "step")})`),
  );
  return [
    ...(synthetic.length > 0 ? [`Built on synthetic series, not measurements: ${synthetic.join(", ")}.`] : []),
    ...distinct(all.flatMap(([, { notes }]) => notes)),
    ...distinct(datasets.flatMap(({ fleets = {} }) => Object.values(fleets).flatMap(({ notes }) => notes))),
    ...(filled.length > 0 ? [`Gaps in the data were filled: ${filled.join(", ")}.`] : []),
  ];
}

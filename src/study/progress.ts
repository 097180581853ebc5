// What a study tells of its work while it runs. No result depends on it.

import pMap from "p-map";
import type { Standing } from "../solver/job.js";

export interface Progress {
  /** For work of a known count of things, such as "draws". It calls `advance` after each. */
  counting<T>(unit: string, total: number, work: (advance: () => void) => Promise<T>): Promise<T>;
  /** For any other work, in the user's terms. A search may `tell` how it stands. */
  doing<T>(what: string, work: (tell: (standing: Standing) => void) => Promise<T>): Promise<T>;
}

export const NO_PROGRESS: Progress = {
  counting: (_unit, _total, work) => work(() => {}),
  doing: (_what, work) => work(() => {}),
};

/** For the solves of a part, whose best would pass for that of the whole. */
export const withoutStanding = (progress = NO_PROGRESS): Progress => ({
  counting: (unit, total, work) => progress.counting(unit, total, work),
  doing: (what, work) => progress.doing(what, () => work(() => {})),
});

/** Maps some at a time, and counts them. */
export function countedMap<T, R>(
  progress: Progress,
  unit: string,
  items: readonly T[],
  concurrency: number,
  each: (item: T) => Promise<R>,
): Promise<R[]> {
  return progress.counting(unit, items.length, (advance) =>
    pMap(items, (item) => each(item).finally(advance), { concurrency }),
  );
}

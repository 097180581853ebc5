// Turns all that a stage has under way into the one thing to show.

import type { Standing } from "../solver/job.js";
import type { Progress } from "../study/progress.js";

export type ProgressEvent =
  /** With a `unit`, such as "draws", `expected` is their total. Without one, both are the count of solves so far. */
  | {
      readonly type: "progress";
      readonly stage: string;
      readonly done: number;
      readonly expected: number;
      readonly unit?: string;
      readonly doing?: string;
    }
  /** Of a long search: the best value found, and one that no solution is below. Both are infinite while there is none. */
  | { readonly type: "standing"; readonly stage: string; readonly objective: number; readonly bound: number };

const NO_STANDING: Standing = { objective: Infinity, bound: -Infinity };

export class StageProgress implements Progress {
  private solves = 0;
  private shown = NO_STANDING;
  /** The oldest first, which holds the others. */
  private readonly counts = new Set<{ unit: string; total: number; done: number }>();
  private readonly activities = new Set<{ what: string; standing?: Standing }>();

  constructor(
    private readonly stage: string,
    private readonly emit: (event: ProgressEvent) => void,
  ) {}

  solved(): void {
    this.solves += 1;
    this.report();
  }

  counting<T>(unit: string, total: number, work: (advance: () => void) => Promise<T>): Promise<T> {
    const count = { unit, total, done: 0 };
    return this.during(this.counts, count, () =>
      work(() => {
        count.done += 1;
        this.report();
      }),
    );
  }

  doing<T>(what: string, work: (tell: (standing: Standing) => void) => Promise<T>): Promise<T> {
    const activity: { what: string; standing?: Standing } = { what };
    return this.during(this.activities, activity, () =>
      work(({ objective, bound }) => {
        activity.standing = { objective, bound };
        this.report();
      }),
    );
  }

  private async during<Item, T>(all: Set<Item>, item: Item, work: () => Promise<T>): Promise<T> {
    all.add(item);
    try {
      this.report();
      return await work();
    } finally {
      all.delete(item);
    }
  }

  private report(): void {
    const { stage, solves } = this;
    const [[count], activities] = [this.counts, [...this.activities]];
    const activity = activities.find(({ standing }) => standing) ?? activities.at(-1);
    const [done, expected] = [count?.done ?? solves, count?.total ?? solves];
    this.emit({ type: "progress", stage, done, expected, unit: count?.unit, doing: activity?.what });
    const standing = activity?.standing ?? NO_STANDING;
    if (standing !== this.shown) this.emit({ type: "standing", stage, ...standing });
    this.shown = standing;
  }
}

// Decides which units run in each step, a few days at a time, steered by a solution of the whole time.

import pMap from "p-map";
import { range } from "../../../basics/numbers.js";
import type { Timeline } from "../../../days/timeline.js";
import type { Model } from "../../../model/model.js";
import type { Solver } from "../../../solver/executors/cached.js";
import type { Request, Solution } from "../../../solver/job.js";
import { costsOf, type Problem, termsIn } from "../../../solver/problem/problem.js";
import { type SliceContext, Slicer } from "../../../solver/problem/slices.js";

const [WINDOW_HOURS, MARGIN_HOURS] = [48, 12];
/** Of a window's own running cost. */
const WINDOW_GAP = 0.002;
const WINDOW_NODES = 50;
const WINDOWS_AT_ONCE = 8;

export type StepOrder = Pick<Timeline, "steps" | "periods" | "typical">;

type Span = readonly [from: number, to: number];

export class Scheduler {
  private readonly problem: Problem;
  private readonly stepOf: Int32Array;
  private sliced: Slicer | undefined;

  /** `memoryHours` is the longest that a unit's state binds it. */
  constructor(
    readonly model: Model,
    private readonly timeline: StepOrder,
    private readonly memoryHours: number,
    private readonly solver: Solver,
  ) {
    [this.problem, this.stepOf] = [model.problem, model.stepsOfColumns()];
  }

  private get slicer(): Slicer {
    this.sliced ??= new Slicer(this.problem, this.stepOf, this.timeline.steps.length);
    return this.sliced;
  }

  /**
   * Values whose integers keep the on/off rules; nothing, if a window has no solution. Every second window comes
   * first, seeing a margin on both sides, and those between then join them up. So all of one kind run side by side.
   * In round 0 each window takes its first good solution. Later rounds improve a schedule: all is then open, each
   * window is searched, and they are shifted.
   */
  async schedule(guide: Solution, request: Request, round: number): Promise<Float64Array | undefined> {
    if (!guide.values) return undefined;
    const values = guide.values.slice();
    const costs = this.steeringCosts(guide, request);
    const caps = request.limits.map(({ on, max }) => ({ terms: termsIn(costsOf(this.problem, on)), max }));
    const open = round > 0 ? undefined : this.nearFractions(values);
    const settled = new Uint8Array(this.timeline.steps.length).fill(Number(round > 0));
    for (const [index, windows] of this.windows(round).entries()) {
      const before = { values: values.slice(), settled: settled.slice() };
      const margin =
        index === 0 && !this.timeline.typical && round === 0
          ? this.stepsIn(Math.max(MARGIN_HOURS, this.memoryHours))
          : 0;
      const decide = async (kept: Span) => {
        const seen: Span = [Math.max(0, kept[0] - margin), Math.min(settled.length, kept[1] + margin)];
        const around = { values: before.values, caps, isSettled: (step: number) => before.settled[step] === 1 };
        const isWhole = open && !open.subarray(Math.max(0, seen[0] - 1), seen[1] + 1).includes(1) && index === 0;
        settled.fill(1, ...kept);
        return isWhole || (await this.solveWindow(seen, kept, costs, around, open, values)) || round > 0;
      };
      if ((await pMap(windows, decide, { concurrency: WINDOWS_AT_ONCE })).includes(false)) return undefined;
    }
    return values;
  }

  /** Tries with as little open as may do, and then with more. It writes what it keeps `into` the schedule. */
  private async solveWindow(
    seen: Span,
    kept: Span,
    costs: readonly Float64Array[],
    around: Omit<SliceContext, "isOpen">,
    open: Uint8Array | undefined,
    into: Float64Array,
  ): Promise<boolean> {
    const all = () => true;
    const tries = [
      ...(open ? [{ isOpen: (step: number) => open[step] === 1 }] : []),
      { isOpen: all },
      { isOpen: all, loose: true },
    ];
    for (const more of tries) {
      const { part, columns } = this.slicer.slice(...seen, costs, { ...around, ...more });
      const minimise = costs.map((_, index) => ({ [index]: 1 }));
      const { values } = await this.solver(part, {
        minimise,
        proven: 1,
        limits: [],
        gap: WINDOW_GAP,
        heuristicOnly: open !== undefined,
        nodes: WINDOW_NODES,
      });
      if (!values) continue;
      for (const [column, own] of columns)
        if (this.stepOf[column] >= kept[0] && this.stepOf[column] < kept[1]) into[column] = values[own];
      return true;
    }
    return false;
  }

  /** A window pays most of the guide's price for a limited total, so that it leaves to others what it gains little by. */
  private steeringCosts({ duals }: Solution, { minimise, limits }: Request): Float64Array[] {
    const [first, ...later] = minimise.map((weights) => costsOf(this.problem, weights));
    for (const [index, { on }] of limits.entries()) {
      const [limited, price] = [costsOf(this.problem, on), -0.9 * (duals?.limits[index] ?? 0)];
      for (let column = 0; column < first.length; column++) first[column] += price * limited[column];
    }
    return [first, ...later];
  }

  /** 1 for each step within reach of one in which the guide runs a fraction of a unit. */
  private nearFractions(values: Float64Array): Uint8Array {
    const { integer } = this.problem;
    const reach = this.stepsIn(this.memoryHours + 2);
    const open = new Uint8Array(this.timeline.steps.length);
    for (const [step, columns] of this.slicer.columnsAt.entries())
      if (columns.some((column) => integer[column] && Math.abs(values[column] - Math.round(values[column])) > 1e-6))
        open.fill(1, Math.max(0, step - reach), step + reach + 1);
    return open;
  }

  /** Lists of windows that do not touch each other. A typical day wraps around, and so is a window by itself. */
  private windows(round: number): Span[][] {
    const { typical, periods } = this.timeline;
    const spans = periods.map(({ steps }): Span => [steps[0].index, steps[0].index + steps.length]);
    if (typical) return [spans];
    const length = this.stepsIn(Math.max(WINDOW_HOURS, 3 * this.memoryHours));
    const byPeriod = spans.map(([from, to]) => {
      const shift = round % 2 === 0 ? 0 : Math.floor(length / 2);
      const edges = [
        from,
        ...range(Math.max(0, Math.floor((to - from - shift) / length) - 1)).map(
          (at) => from + shift + (at + 1) * length,
        ),
        to,
      ];
      // A store's level wraps around, so the last window must not be of the first's kind.
      if (edges.length % 2 === 0 && edges.length > 2) edges.splice(-2, 1);
      return edges.slice(1).map((end, at): Span => [edges[at], end]);
    });
    return [0, 1].map((kind) => byPeriod.flatMap((own) => own.filter((_, at) => at % 2 === kind)));
  }

  private stepsIn(hours: number): number {
    return Math.max(1, Math.ceil(hours / this.timeline.steps[0].hours));
  }
}

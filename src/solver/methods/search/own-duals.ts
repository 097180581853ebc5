// Cuts and implied bounds are drawn from the limits of the problem's rows, so they can take a share of those rows' duals.

import type { Basis } from "../../job.js";
import { partnersOf } from "../../problem/bounds.js";
import { type Range, switchedOff } from "../../problem/problem.js";
import { IN_USE } from "../../problem/violations.js";
import type { Session, SolverOutput } from "../session.js";
import { LazyRules } from "./lazy-constraints.js";
import { fixedAtIntegers, settleRules } from "./repair.js";

/** The duals of a search's first objective. Reading them leaves the search as it is, so that it moves no plan. */
export class OwnDuals {
  private duals: Float64Array | undefined;
  /** The solution at which cuts had a share of the duals. */
  private sharedAt: { values: Float64Array; objective: number; off: Range[]; basis?: Basis } | undefined;

  constructor(
    private readonly session: Session,
    private readonly lazy: LazyRules,
  ) {}

  /** Takes the duals of the last linear solve, if that is what gave this solution. */
  note({ objective, values }: Pick<SolverOutput, "objective" | "values">): void {
    const { warm, cuts } = this.session;
    if (!values || !warm?.isAt(objective)) return;
    const duals = warm.duals();
    const isShared =
      cuts.some(({ row }) => Math.abs(duals[row]) > 1e-9) ||
      this.lazy.restraints.some(([column, , upper]) => values[column] > upper - IN_USE);
    [this.duals, this.sharedAt] = isShared
      ? [undefined, { values, objective, off: this.switchedOff(), basis: warm.basis() }]
      : [duals, undefined];
  }

  /** `reopen` gives the same problem, limits and costs with no cuts, in case they must be solved for again. */
  async read(reopen: () => Session): Promise<Float64Array | undefined> {
    if (!this.sharedAt) return this.duals;
    const { values, objective, off, basis } = this.sharedAt;
    const session = reopen();
    try {
      const own = values.subarray(0, session.problem.lower.length);
      session.hold([...this.choicesOf(values), ...off]);
      session.hold(fixedAtIntegers(session, session.integers, own));
      if (basis) session.warm?.startFromBasis(basis);
      await session.relax(true);
      // Any duals of the same optimum will do, whatever rules its values break.
      const isSettled =
        session.warm?.isAt(objective) || (await settleRules(session, new LazyRules(session), own, own)).values;
      return isSettled ? session.warm?.duals() : undefined;
    } finally {
      session.dispose();
    }
  }

  private switchedOff(): Range[] {
    const { session } = this;
    return [...partnersOf(session.problem).keys()]
      .filter((column) => session.rangeOf(column)[2] === 0)
      .map(switchedOff);
  }

  /** What stands in for the cuts and the implied bounds: the either-or choices of these values. */
  private choicesOf(values: Float64Array): Range[] {
    const { problem, cuts } = this.session;
    // Without any bound, both sides of a rule could grow together.
    const slack = this.lazy.restraints.map(
      ([column, lower, upper]): Range => [
        column,
        lower,
        Math.min(problem.upper[column], 2 * upper + problem.magnitude),
      ],
    );
    const partners = partnersOf(problem);
    const idle = [...cuts.flatMap(({ terms }) => terms), ...slack]
      .map(([column]) => column)
      .filter((column) => values[column] <= IN_USE && partners.get(column)?.some((other) => values[other] > IN_USE));
    return [...slack, ...idle.map(switchedOff)];
  }
}

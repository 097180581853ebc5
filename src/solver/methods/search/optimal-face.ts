// Breaks ties among a linear problem's optima by holding what complementary slackness fixes.

import { dot, switchedOff } from "../../problem/problem.js";
import { normalised } from "../../problem/scaling.js";
import type { SearchDepth } from "../proof.js";
import type { Session, SolverOutput } from "../session.js";
import type { LazyRules } from "./lazy-constraints.js";
import { fixedAtIntegers, settleRules } from "./repair.js";

export class OptimalFace {
  constructor(
    private readonly session: Session,
    private readonly lazy: LazyRules,
    private readonly integers: readonly number[],
  ) {}

  /**
   * Allows only the optimal face, if that holds the solutions that are as good as `reached`. It says whether the best of
   * them in the next costs keeps every rule. Then no dense row is needed, which would leave an interior-point method no
   * interior.
   */
  solves(reached: number, next: Float64Array, known: Float64Array, depth: SearchDepth): boolean {
    const { lazy } = this;
    const session = this.session.warm;
    if (!session?.needsInterior || lazy.flags.size > 0) return false;

    // Ties that need no proof are broken within the design that was found.
    if (depth !== "proof") session.hold(fixedAtIntegers(session, this.integers, known));
    session.relax(true);
    if (!session.isAt(reached)) return false;
    session.keepOptimum();
    session.minimise(next);
    // A search over integers only ever narrows the face.
    if (this.integers.length > 0) return true;
    let run = session.relax();
    while (run.values && lazy.addViolatedRows(run.values)) run = session.relax();
    return run.values !== undefined && lazy.violatedCardinality(run.values).length === 0;
  }

  /** `keepsSides` holds the sides that a search of either-or rules chose. `onOptimum` sees the last solve for `costs`. */
  async leastThroughput(
    values: Float64Array,
    costs: Float64Array,
    { keepsSides, onOptimum }: { keepsSides: boolean; onOptimum(run: SolverOutput): void },
  ): Promise<Float64Array> {
    const { session, lazy } = this;
    session.hold(fixedAtIntegers(session, this.integers, values));
    // Finding them again would take a solve for every few.
    if (session.warm?.needsInterior && keepsSides) session.hold(lazy.idleSides(values).map(switchedOff));
    const reached = dot(costs, values);
    const held = await settleRules(session, lazy, values, values);
    if (!held.values || held.objective > reached + 1e-9 * Math.abs(reached) + 1e-7) return values;
    onOptimum(held);
    session.keepOptimum(held);
    session.holdBorder(held.values);
    session.minimise(normalised(session.problem.throughput).costs);
    return (await settleRules(session, lazy, held.values, held.values)).values ?? held.values;
  }
}

// Cuts and implied bounds are drawn from the limits of the problem's rows, so they can take a share of those rows' duals.

import { partnersOf } from "../../problem/bounds.js";
import { type Range, switchedOff } from "../../problem/problem.js";
import { IN_USE } from "../../problem/violations.js";
import type { Session, SolverOutput } from "../session.js";
import type { LazyRules } from "./lazy-constraints.js";
import { settleRules } from "./repair.js";

export const sharesDuals = (session: Session, lazy: LazyRules, duals: Float64Array, values: Float64Array): boolean =>
  session.cuts.some(({ row }) => Math.abs(duals[row]) > 1e-9) ||
  lazy.restraints.some(([column, , upper]) => values[column] > upper - IN_USE);

/** Solves again with the either-or choices of these values in their place. `releases` gets what undoes that. */
export function solveWithoutCuts(
  session: Session,
  lazy: LazyRules,
  values: Float64Array,
  releases: (() => void)[] = [],
): Promise<SolverOutput> {
  const { problem, cuts } = session;
  for (const { row, upper } of cuts) {
    session.setRowUpper(row, Infinity);
    releases.push(() => session.setRowUpper(row, upper));
  }
  // Without any bound, both sides of a rule could grow together.
  const slack = lazy.restraints.map(
    ([column, lower, upper]): Range => [column, lower, Math.min(problem.upper[column], 2 * upper + problem.magnitude)],
  );
  releases.push(session.hold(slack));
  const partners = partnersOf(problem);
  const idle = [...cuts.flatMap(({ terms }) => terms), ...slack]
    .map(([column]) => column)
    .filter((column) => values[column] <= IN_USE && partners.get(column)?.some((other) => values[other] > IN_USE));
  releases.push(session.hold(idle.map(switchedOff)));
  return settleRules(session, lazy, values, values, releases);
}

// Turns a relaxed solution into one that keeps every rule. That only ever offers a solution: it proves nothing.

import { clamp } from "../../../basics/numbers.js";
import { type Range, switchedOff } from "../../problem/problem.js";
import type { Proof } from "../proof.js";
import { NOTHING, type Session, type SolverOutput } from "../session.js";
import type { LazyRules } from "./lazy-constraints.js";

/** Each of these columns fixed at the integer nearest to its value, within its present bounds. */
export const fixedAtIntegers = (session: Session, columns: readonly number[], values: Float64Array): Range[] =>
  columns.map((column) => {
    const [, lower, upper] = session.rangeOf(column);
    const value = clamp(Math.round(values[column]), lower, upper);
    return [column, value, value];
  });

/**
 * Solves, and switches off the lesser side of each broken either-or rule, until none is broken. With a `guide` that
 * keeps the rules, its sides stay on, so the result is no worse than it.
 */
export async function settleRules(
  session: Session,
  lazy: LazyRules,
  rough: Float64Array,
  guide: Float64Array | undefined,
  releases: (() => void)[] = [],
): Promise<SolverOutput> {
  const off = new Set<number>();
  let run: SolverOutput = { ...NOTHING, values: rough };
  for (let solved = false; run.values; solved = true) {
    const broken = lazy.violatedCardinality(run.values);
    const fresh = lazy.leastUsed(broken, guide ?? run.values).filter((column) => !off.has(column));
    if (!lazy.addViolatedRows(run.values) && fresh.length === 0 && solved) return broken.length > 0 ? NOTHING : run;
    for (const column of fresh) off.add(column);
    if (fresh.some((column) => session.rangeOf(column)[1] > 0)) return NOTHING;
    releases.push(session.hold(fresh.map(switchedOff)));
    run = await session.relax(true);
  }
  return NOTHING;
}

/** For a relaxed solution that shares many steps between the sides of a rule. */
export async function repairAlternating(session: Session, lazy: LazyRules, rough: Float64Array): Promise<SolverOutput> {
  const off = lazy.inTurns(lazy.violatedCardinality(rough), rough);
  if (off.some((column) => session.rangeOf(column)[1] > 0)) return NOTHING;
  const release = session.hold(off.map(switchedOff));
  const { values } = await session.relax(true);
  const run = values ? await repair(session, lazy, values) : NOTHING;
  release();
  return run;
}

/** The best solution with the integers of a rough one. It leaves no flow leaking past a binary at 1e-6. */
export async function repair(
  session: Session,
  lazy: LazyRules,
  rough: Float64Array,
  guide?: Float64Array,
): Promise<SolverOutput> {
  const releases = [session.hold(fixedAtIntegers(session, session.integers, rough))];
  const run = await settleRules(session, lazy, rough, guide, releases);
  for (const release of releases.reverse()) release();
  return run;
}

/** Offers the best solution with the sizes that a linear solve had come to when it ran out of work. */
export async function salvage(
  session: Session,
  lazy: LazyRules,
  { design }: SolverOutput,
  proof: Proof,
): Promise<void> {
  if (!design) return;
  const release = session.hold(design);
  const { values } = await session.relax(true);
  if (values) proof.offer(await repair(session, lazy, values));
  release();
}

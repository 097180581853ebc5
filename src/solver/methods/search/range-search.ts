// Searches a problem with loose bounds part by part, so that no solver meets a big-M far above what it switches.
import { narrowed, splitRanges, withoutSwitches } from "../../problem/big-m.js";
import type { Problem } from "../../problem/problem.js";
import type { Proof, Task } from "../proof.js";

/** Past this, the gap is left open. */
const MOST_PARTS = 100;

interface PartSolver {
  minimise(part: Problem, task: Task): Promise<Proof>;
  linearBound(part: Problem): Promise<number>;
}

export async function searchRanges(
  problem: Problem,
  loose: Problem["likelyMax"],
  proof: Proof,
  task: Task,
  { minimise, linearBound }: PartSolver,
): Promise<void> {
  const { parts = { left: MOST_PARTS } } = task;
  const bounds: number[] = [];
  let relaxed = false;
  for (const ranges of splitRanges(problem, loose)) {
    if (proof.isOver || parts.left-- <= 0) return;
    const part = narrowed(problem, ranges);
    const floor = Math.max(proof.bound, await linearBound(part));
    // Most parts beyond the first cost too much. Where size is free they do not, but then its switches seldom matter.
    if (!proof.rulesOut(floor) && bounds.length > 0 && !relaxed) {
      relaxed = true;
      const { bound } = await minimise(withoutSwitches(problem), { ...task, known: proof.values, parts: { left: 0 } });
      proof.raise(bound);
    }
    if (proof.rulesOut(floor) || proof.isOver) {
      bounds.push(floor);
      continue;
    }
    const { values } = proof;
    const inside = ranges.every(([at, from, to]) => values && values[at] >= from && values[at] <= to);
    const hints = [...(task.hints ?? []), ...(values && !inside ? [values] : [])];
    const own = await minimise(part, { ...task, known: inside ? values : undefined, hints, floor, parts });
    proof.offer(own);
    proof.note(own);
    bounds.push(own.bound);
  }
  proof.raise(Math.min(...bounds));
}

// A search often returns to a programme that it has solved, or narrows one without cutting its optimum off.

import { activitiesOf, type LinearProgram } from "../../problem/linear.js";
import { rowCount } from "../../problem/problem.js";
import type { Optimum } from "./optimum.js";

export interface Solved {
  readonly program: LinearProgram;
  readonly optimum: Optimum;
  /** The least throughput on its face, if that was worked out on the way. */
  readonly tidy?: Float64Array;
}

/** The optima of one objective that are likely to be asked for again: the first, the last and the best with integers. */
export class KnownOptima {
  private first: Solved | undefined;
  private last: Solved | undefined;
  private best: Solved | undefined;

  add(solved: Solved, integers: readonly number[]): void {
    const { values, objective } = solved.optimum;
    [this.first, this.last] = [this.first ?? solved, solved];
    const isIntegral = integers.every((column) => Number.isInteger(values[column]));
    if (isIntegral && objective < (this.best?.optimum.objective ?? Infinity)) this.best = solved;
  }

  find(program: LinearProgram): Solved | undefined {
    const known = [this.last, this.best, this.first].find((each) => each && stillHolds(each, program));
    return known && { ...known, program, optimum: narrowedTo(program, known) };
  }
}

type Bounds = Pick<LinearProgram, "lower" | "upper">;

/** Rows are only ever added, so the first are the same. */
function stillHolds({ program: wider, optimum, tidy }: Solved, program: LinearProgram): boolean {
  const values = tidy ?? optimum.values;
  return (
    wider.lower.length === program.lower.length &&
    narrowsAround(wider, program, values, 0) &&
    narrowsAround(wider.rows, program.rows, activitiesOf(program.rows, values), 1e-9)
  );
}

function narrowsAround(wider: Bounds, { lower, upper }: Bounds, values: Float64Array, rounding: number): boolean {
  for (let at = 0; at < lower.length; at++) {
    const [least, most] = at < wider.lower.length ? [wider.lower[at], wider.upper[at]] : [-Infinity, Infinity];
    if (lower[at] === least && upper[at] === most) continue;
    if (lower[at] < least || upper[at] > most) return false;
    if (values[at] < lower[at] - rounding || values[at] > upper[at] + rounding) return false;
  }
  return true;
}

function narrowedTo(program: LinearProgram, { optimum, tidy: values = optimum.values }: Solved): Optimum {
  const duals = new Float64Array(rowCount(program.rows));
  duals.set(optimum.duals);
  const rows = { ...program.rows, ...intersection(program.rows, optimum.face.rows) };
  return { ...optimum, values, duals, face: { ...program, ...intersection(program, optimum.face), rows } };
}

function intersection(bounds: Bounds, first: Bounds): Bounds {
  const [lower, upper] = [bounds.lower.slice(), bounds.upper.slice()];
  for (let at = 0; at < first.lower.length; at++) {
    lower[at] = Math.min(Math.max(lower[at], first.lower[at]), upper[at]);
    upper[at] = Math.max(Math.min(upper[at], first.upper[at]), lower[at]);
  }
  return { lower, upper };
}

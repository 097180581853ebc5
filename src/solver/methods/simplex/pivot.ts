// The simplex method in WebAssembly. HiGHS spends milliseconds on even the least change, and a search makes thousands.

import { copyIn, floatsAt, type Kernel, loadKernel } from "../../../basics/webassembly.js";
import type { Basis } from "../../job.js";
import type { LinearProgram } from "../../problem/linear.js";
import { rowCount } from "../../problem/problem.js";

/** See kernel/index.ts. */
type Simplex = Kernel<"reset" | "room" | "load" | "unwind" | "solve" | "pivotsLeft">;

const OUTCOMES = ["optimal", "infeasible", "cut off", "unbounded", "stopped", "failed"] as const;

export interface SimplexLimits {
  /** It gives up once it cannot end below this. */
  readonly cutoff: number;
  readonly pivots: number;
  /** As `performance.now()` tells it. */
  readonly deadline: number;
}

/** What the kernel claims, which nothing has checked yet. */
export interface Claim {
  readonly outcome: (typeof OUTCOMES)[number];
  readonly values: Float64Array;
  /** By row. Of an infeasible programme, a ray. */
  readonly duals: Float64Array;
  readonly basis: Basis;
  readonly pivots: number;
}

let loaded: Simplex | undefined;
/** The entries that the kernel holds. A search solves the same ones within many bounds. */
let held: { values: WeakRef<Float64Array>; columnCount: number } | undefined;
let deadline = Infinity;

function kernelWith({ rows, lower }: LinearProgram): Simplex {
  loaded ??= loadKernel("simplex", { tableau: { isLate: () => performance.now() >= deadline } }) as Simplex;
  const kernel = loaded;
  if (held?.values.deref() === rows.values && held.columnCount === lower.length) kernel.unwind();
  else {
    held = undefined;
    kernel.reset();
    kernel.load(lower.length, ...[rows.starts, rows.columns, rows.values].map((array) => copyIn(kernel, array)));
    held = { values: new WeakRef(rows.values), columnCount: lower.length };
  }
  return kernel;
}

/** Pivots on from a basis of the programme's shape. With care, it factorises more accurately and more slowly. */
export function pivot(program: LinearProgram, start: Basis, limits: SimplexLimits, isCareful: boolean): Claim {
  const kernel = kernelWith(program);
  const { rows } = program;
  const [columnCount, count] = [program.lower.length, start.statuses.length];
  const byVariable = (first: ArrayLike<number>, ofRows?: Float64Array, otherwise = 0) => {
    const address = kernel.room(8 * count);
    const all = floatsAt(kernel, address, count);
    all.set(first);
    if (ofRows) all.set(ofRows, columnCount);
    else all.fill(otherwise, first.length);
    return address;
  };
  const [lower, upper] = [byVariable(program.lower, rows.lower), byVariable(program.upper, rows.upper)];
  const [costs, weights] = [byVariable(program.costs), byVariable(start.weights ?? [], undefined, 1)];
  const statuses = copyIn(kernel, start.statuses);
  ({ deadline } = limits);
  const outcome =
    OUTCOMES[kernel.solve(lower, upper, costs, statuses, weights, limits.cutoff, limits.pivots, Number(isCareful))];
  return {
    outcome,
    values: floatsAt(kernel, lower, columnCount).slice(),
    duals: floatsAt(kernel, upper, rowCount(rows)).slice(),
    basis: {
      columnCount,
      statuses: new Uint8Array(kernel.memory.buffer, statuses, count).slice(),
      weights: new Float32Array(floatsAt(kernel, weights, count)),
    },
    pivots: limits.pivots - kernel.pivotsLeft(),
  };
}

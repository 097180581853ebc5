// The iteration, which runs in WebAssembly from the ordering on: JavaScript takes several times as long.

import { indicesWhere } from "../../../basics/arrays.js";
import type { Kernel } from "../../../basics/webassembly.js";
import { copyIn, floatsAt, loadKernel } from "../../../basics/webassembly.js";
import { columnLengths, type LinearProgram, LONGEST_SPARSE } from "../../problem/linear.js";
import { rowCount } from "../../problem/problem.js";
import { SOLVER_MAGNITUDE } from "../../problem/scaling.js";

/** Multiplications in one factorisation, for each entry of the matrix. Beyond it, the simplex method is the better bet. */
const MOST_WORK = 1500;
const ALWAYS_AFFORDABLE = 1e8;

/** See kernel/index.ts. */
type Interior = Kernel<"expect" | "room" | "start" | "advance" | "measures" | "project" | "primal" | "duals" | "sides">;

let loaded: Interior | undefined;

export interface Projected {
  readonly values: Float64Array;
  /** −1 if every optimum has a column at its lower bound, 1 if at its upper bound, and otherwise 0. */
  readonly columnSides: Int8Array;
  /** The same for each row's slack, which counts from its upper limit if it has one. */
  readonly rowSides: Int8Array;
}

/** A thread has one at a time: a new one takes the memory of the last. */
export class Iterate {
  private constructor(
    private readonly kernel: Interior,
    private readonly program: LinearProgram,
  ) {}

  /** Nothing, if its factor would be too full. Every column must have a lower bound. */
  static of(program: LinearProgram): Iterate | undefined {
    const { rows, lower, upper, costs } = program;
    loaded ??= loadKernel("interior") as Interior;
    const kernel = loaded;
    const lengths = columnLengths(rows, lower.length);
    const dense = indicesWhere(lengths.length, (column) => lengths[column] > LONGEST_SPARSE).length;
    let slacks = 0;
    for (let row = 0; row < rowCount(rows); row++) if (rows.lower[row] < rows.upper[row]) slacks++;
    kernel.expect(rowCount(rows), lower.length, rows.values.length, slacks, dense, SOLVER_MAGNITUDE);
    const arrays = [rows.starts, rows.columns, rows.values, rows.lower, rows.upper, lower, upper, costs];
    const mostWork = Math.max(ALWAYS_AFFORDABLE, MOST_WORK * (rows.values.length + slacks));
    return kernel.start(...arrays.map((array) => copyIn(kernel, array)), mostWork)
      ? new Iterate(kernel, program)
      : undefined;
  }

  advance(): void {
    this.kernel.advance();
  }

  /** `mu` is the mean product of a pair, and `gap` their sum in the programme's units. Objectives count from the lower bounds. */
  measure() {
    const [mu, primalError, dualError, objective, dualObjective, gap] = floatsAt(
      this.kernel,
      this.kernel.measures(),
      6,
    );
    return { mu, primalError, dualError, objective, dualObjective, gap };
  }

  get values(): Float64Array {
    return this.valuesAt(this.kernel.primal(0));
  }

  get duals(): Float64Array {
    return floatsAt(this.kernel, this.kernel.duals(0), rowCount(this.program.rows)).slice();
  }

  /** The direction in which the duals last moved. */
  get drift(): Float64Array {
    return floatsAt(this.kernel, this.kernel.duals(1), rowCount(this.program.rows)).slice();
  }

  /** The nearest point of the optimal face, if this is near enough to tell. */
  projected(): Projected | undefined {
    const { kernel, program } = this;
    if (!kernel.project()) return undefined;
    const [values, columns] = [this.valuesAt(kernel.primal(1)), program.lower.length];
    const address = kernel.sides(columns) >>> 0;
    const sides = new Int8Array(kernel.memory.buffer, address, columns + rowCount(program.rows)).slice();
    return { values, columnSides: sides.subarray(0, columns), rowSides: sides.subarray(columns) };
  }

  private valuesAt(address: number): Float64Array {
    const values = this.program.lower.slice();
    const above = floatsAt(this.kernel, address, values.length);
    for (let column = 0; column < values.length; column++) values[column] += above[column];
    return values;
  }
}

// The iteration, which runs in WebAssembly from the ordering on: JavaScript takes several times as long.
import { readFileSync } from "node:fs";
import { indicesWhere } from "../../../basics/arrays.js";
import { packageFile } from "../../../basics/installation.js";
import { columnLengths, type LinearProgram, LONGEST_SPARSE } from "../../problem/linear.js";
import { rowCount } from "../../problem/problem.js";
import { SOLVER_MAGNITUDE } from "../../problem/scaling.js";

/** Multiplications in one factorisation, for each entry of the matrix. Beyond it, the simplex method is the better bet. */
const MOST_WORK = 1500;
const ALWAYS_AFFORDABLE = 1e8;

type Calls = "expect" | "floats" | "ints" | "start" | "advance" | "measures" | "project" | "primal" | "duals" | "sides";

/** See kernel/index.ts. */
type Kernel = Record<Calls, (...words: number[]) => number> & { readonly memory: WebAssembly.Memory };

let loaded: Kernel | undefined;

function loadKernel(): Kernel {
  loaded ??= new WebAssembly.Instance(new WebAssembly.Module(readFileSync(packageFile("dist/kernel.wasm"))))
    .exports as Kernel;

  return loaded;
}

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
    private readonly kernel: Kernel,
    private readonly program: LinearProgram,
  ) {}

  /** Nothing, if its factor would be too full. Every column must have a lower bound. */
  static of(program: LinearProgram): Iterate | undefined {
    const { rows, lower, upper, costs } = program;
    const kernel = loadKernel();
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
    const [mu, primalError, dualError, objective, dualObjective, gap] = this.floatsAt(this.kernel.measures(), 6);
    return { mu, primalError, dualError, objective, dualObjective, gap };
  }

  get values(): Float64Array {
    return this.valuesAt(this.kernel.primal(0));
  }

  get duals(): Float64Array {
    return this.floatsAt(this.kernel.duals(0), rowCount(this.program.rows)).slice();
  }

  /** The direction in which the duals last moved. */
  get drift(): Float64Array {
    return this.floatsAt(this.kernel.duals(1), rowCount(this.program.rows)).slice();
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
    const above = this.floatsAt(address, values.length);
    for (let column = 0; column < values.length; column++) values[column] += above[column];
    return values;
  }

  private floatsAt(address: number, length: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address >>> 0, length);
  }
}

function copyIn(kernel: Kernel, array: Int32Array | Float64Array): number {
  const address = array instanceof Int32Array ? kernel.ints(array.length) : kernel.floats(array.length);
  new Uint8Array(kernel.memory.buffer, address >>> 0).set(
    new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
  );
  return address;
}

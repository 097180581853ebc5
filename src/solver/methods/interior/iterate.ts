// The iteration, which runs in WebAssembly: the same loops take three times as long in JavaScript.
import { readFileSync } from "node:fs";
import { picked } from "../../../basics/arrays.js";
import { packageFile } from "../../../basics/installation.js";
import type { Analysis } from "./analysis.js";
import type { StandardForm } from "./standard-form.js";

type Calls =
  | "floats"
  | "ints"
  | "freeAll"
  | "formOf"
  | "analysisOf"
  | "start"
  | "advance"
  | "measures"
  | "primal"
  | "duals"
  | "drift"
  | "projectionOf"
  | "project"
  | "point"
  | "sides";

/** See kernel/index.ts. */
type Kernel = Record<Calls, (...words: number[]) => number> & { readonly memory: WebAssembly.Memory };

let loaded: Kernel | undefined;

function loadKernel(): Kernel {
  loaded ??= new WebAssembly.Instance(new WebAssembly.Module(readFileSync(packageFile("dist/kernel.wasm"))))
    .exports as Kernel;
  return loaded;
}

export interface Projected {
  readonly x: Float64Array;
  /** By column: −1 if every optimum has it at zero, 1 if at its upper bound, and otherwise 0. */
  readonly side: Int32Array;
}

/** A thread has one at a time: a new one takes the memory of the last. Its arrays hold only until its next call. */
export class Iterate {
  private readonly kernel = loadKernel();
  private readonly address: number;
  private readonly rowPlaces: Int32Array;
  private projection: number | undefined;

  constructor(
    private readonly form: StandardForm,
    private readonly analysis: Analysis,
  ) {
    const { kernel } = this;
    const copies = (...arrays: (Int32Array | Float64Array)[]) => arrays.map((array) => this.copyIn(array));
    const { placeOf, starts, rows, rowStarts, rowColumns, rowEntries, targets } = analysis;
    kernel.freeAll();
    this.address = kernel.start(
      kernel.formOf(...copies(form.starts, form.rows, form.values, form.b, form.c, form.bounded, form.u), form.sparse),
      kernel.analysisOf(...copies(placeOf, starts, rows, rowStarts, rowColumns, rowEntries, targets)),
    );
    this.rowPlaces = placeOf.subarray(0, form.b.length);
  }

  advance(): void {
    this.kernel.advance(this.address);
  }

  /** `mu` is the mean product of a pair, which is zero at an optimum. */
  measure() {
    const [mu, primalError, dualError, objective, dualObjective] = this.floatsAt(this.kernel.measures(this.address), 5);
    return { mu, primalError, dualError, objective, dualObjective };
  }

  get primal(): Float64Array {
    return this.floatsAt(this.kernel.primal(this.address), this.form.c.length);
  }

  /** In the order of the form's rows. */
  get duals(): Float64Array {
    return this.byRow(this.kernel.duals(this.address));
  }

  /** The direction in which the duals last moved. */
  get drift(): Float64Array {
    return this.byRow(this.kernel.drift(this.address));
  }

  /** The nearest point of the optimal face, if this is near enough to tell. */
  projected(): Projected | undefined {
    const { kernel, form } = this;
    this.projection ??= kernel.projectionOf(this.address);
    if (!kernel.project(this.projection)) return undefined;
    return {
      x: this.floatsAt(kernel.point(this.projection), form.c.length),
      side: new Int32Array(kernel.memory.buffer, kernel.sides(this.projection) >>> 0, form.c.length),
    };
  }

  private byRow(address: number): Float64Array {
    return picked(this.floatsAt(address, this.analysis.placeOf.length), this.rowPlaces);
  }

  private floatsAt(address: number, length: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address >>> 0, length);
  }

  private copyIn(array: Int32Array | Float64Array): number {
    const { kernel } = this;
    const address = array instanceof Int32Array ? kernel.ints(array.length) : kernel.floats(array.length);
    new Uint8Array(kernel.memory.buffer, address >>> 0).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    return address;
  }
}

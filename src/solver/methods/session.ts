// What every solver, built in or installed, must do for a search.

import { appended } from "../../basics/arrays.js";
import type { Basis, Tally } from "../job.js";
import { integersOf, type Problem, type Range, type Sum } from "../problem/problem.js";
import type { ObjectiveBounds } from "./proof.js";

/** What one call of a solver gave. Its values may break the rules that the solver has not been shown. */
export interface SolverOutput extends ObjectiveBounds {
  readonly values?: Float64Array;
  /** Of a linear solve that ran out of work: the sizes that it had come to. */
  readonly design?: readonly Range[];
}

/** A linear solve's output, with what a session keeps of it. */
export interface LinearOutput {
  readonly run?: SolverOutput;
  readonly basis?: Basis;
  /** Of an optimum, by row. */
  readonly duals?: Float64Array;
}

export const NOTHING: SolverOutput = { objective: Infinity, bound: -Infinity };
export const TIMED_OUT: SolverOutput = { ...NOTHING, timedOut: true };
export const UNBOUNDED: SolverOutput = { ...NOTHING, unbounded: true };
export const INFEASIBLE: SolverOutput = { objective: Infinity, bound: Infinity };

export interface Effort {
  /** Of a search with integers. */
  readonly gap: number;
  /** A wider one that will do, once a search of our own has run out of work. */
  readonly acceptedGap: number;
  /** As `performance.now()` tells it. */
  readonly deadline: number;
  /** For a search of our own, whose nodes are linear solves. */
  readonly nodeLimit?: number;
  /** For the solver's search. */
  readonly nodes?: number;
  /** Whether a basis is wanted for similar problems, whatever it takes. */
  readonly keepsBasis?: boolean;
  /** The job's count, which its sessions add to. */
  readonly tally: Tally;
}

/** One problem inside a solver, for the length of one job. */
export abstract class Session {
  /** The problem's integers, and the binaries added since. */
  readonly integers: number[];
  /** The added rows that only follow from the problem's own. */
  readonly cuts: { readonly row: number; readonly terms: Sum; readonly upper: number }[] = [];
  protected lower: Float64Array;
  protected upper: Float64Array;

  constructor(
    readonly problem: Problem,
    readonly effort: Effort,
  ) {
    this.integers = integersOf(problem);
    this.lower = problem.lower.slice();
    this.upper = problem.upper.slice();
  }

  /** Itself, if it keeps a basis from one solve to the next. */
  get warm(): WarmSession | undefined {
    return undefined;
  }

  abstract minimise(costs: Float64Array): void;
  /** Adds terms ≤ upper, and gives the row's index. */
  abstract addRow(terms: Sum, upper: number): number;
  abstract setRowUpper(row: number, upper: number): void;
  /** Solves without integers. An `ignoreDeadline` run may pass the deadline: it finishes off a solution already found. */
  abstract relax(ignoreDeadline?: boolean): SolverOutput | Promise<SolverOutput>;
  /** Solves with integers, from a solution if one is known. A `brief` search gives up early. */
  abstract search(start: Float64Array | undefined, brief: boolean): SolverOutput | Promise<SolverOutput>;
  /** From now on, allows only solutions as good as that of the last linear solve. */
  abstract keepOptimum(run: SolverOutput): void;

  protected boundsChanged(): void {}

  dispose(): void {}

  /** May hold the columns that tie all steps together at these values, where that makes the last ties much quicker. */
  holdBorder(_values: Float64Array): void {}

  addCut(terms: Sum, upper: number): number {
    const row = this.addRow(terms, upper);
    this.cuts.push({ row, terms, upper });
    return row;
  }

  addBinary(): number {
    this.integers.push(this.upper.length);
    [this.lower, this.upper] = [appended(this.lower, 0), appended(this.upper, 1)];
    return this.upper.length - 1;
  }

  rangeOf(column: number): Range {
    return [column, this.lower[column], this.upper[column]];
  }

  /** Sets these bounds, and gives a way to put back those that they replace. */
  hold(ranges: readonly Range[]): () => void {
    const before = ranges.map((range) => this.rangeOf(range[0]));
    const set = (some: readonly Range[]) => {
      for (const range of some) {
        this.lower[range[0]] = range[1];
        this.upper[range[0]] = range[2];
      }
      if (some.length > 0) this.boundsChanged();
    };
    set(ranges);
    return () => set(before);
  }

  /** Sets the bounds of these columns for good. For many, it is far lighter than `hold`. */
  protected narrow(columns: Int32Array, lower: Float64Array, upper: Float64Array): void {
    for (const column of columns) {
      this.lower[column] = lower[column];
      this.upper[column] = upper[column];
    }
    if (columns.length > 0) this.boundsChanged();
  }

  /** The two ranges that leave out the integer furthest from integrality; none if all are exact. */
  branchOnFraction(values: Float64Array): Range[] {
    let [parts, furthest]: [Range[], number] = [[], 0];
    for (const column of this.integers) {
      const [value, lower, upper] = [values[column], this.lower[column], this.upper[column]];
      const distance = Math.abs(value - Math.round(value));
      if (!(distance > furthest && value > lower && value < upper)) continue;
      furthest = distance;
      parts = [
        [column, lower, Math.floor(value)],
        [column, Math.ceil(value), upper],
      ];
    }
    return parts;
  }
}

/** A session that can be warm-started, and so serves a branch and bound of our own. */
export interface WarmSession extends Session {
  /** Whether a solve after a change of many bounds is quick, as it is by the simplex method on a short problem. */
  readonly resolvesQuickly: boolean;
  /** Whether a dense row would leave it no interior, so that later objectives are best minimised on the optimal face. */
  readonly needsInterior: boolean;
  /** It gives up once it cannot end below `cutoff`. Then that is its bound. */
  relax(ignoreDeadline?: boolean, cutoff?: number): SolverOutput;
  /** Changes a row that was added. */
  replaceRow(row: number, terms: Sum, upper: number): void;
  /** Rows added since the basis was taken start slack. It says no to a basis of another problem's shape. */
  startFromBasis(basis: Basis): boolean;
  basis(): Basis | undefined;
  /** Gives a way back to the present basis, for a search that is about to stray from it. */
  bookmark(): () => void;
  /** The basis, if it is a good start for a similar problem. */
  basisForOthers(): Basis | undefined;
  /** The last linear solve's duals, by row. */
  duals(): Float64Array;
  /** Whether the last linear solve reached this value, and nothing has changed since. */
  isAt(objective: number): boolean;
  keepOptimum(): void;

  expectProving(): void;
}

// The built-in solver for long problems. Each linear solve goes to whichever method is likely to be quicker:
//
// - where a known optimum still holds: none;
// - from nothing, with new costs, or for another design: the interior-point method;
// - after a change in single steps: the simplex method from the last optimum's basis, for a fixed number of pivots;
// - where the interior-point method stalls: the simplex method, by default for as long as a whole solve should take.

import { indicesWhere } from "../../../basics/arrays.js";
import type { Basis, Job } from "../../job.js";
import type { LinearProgram } from "../../problem/linear.js";
import type { Sum } from "../../problem/problem.js";
import { dot, isFractional, type Problem, type Range, rowCount } from "../../problem/problem.js";
import { normalised } from "../../problem/scaling.js";
import { violatedRows } from "../../problem/violations.js";
import { NO_LIMIT } from "../highs-run.js";
import { INFEASIBLE, type SolverOutput, TIMED_OUT } from "../session.js";
import { certifiedSimplex } from "../simplex/certified.js";
import { FEWEST_COLUMNS, SimplexSession } from "../simplex/session.js";
import { borderOf, designIntegersOf } from "./border.js";
import { KnownOptima, type Solved } from "./known-optima.js";
import { type InteriorStop, interiorOptimum, type Optimum } from "./optimum.js";
import { isProvenInfeasible } from "./phase-one.js";
import { basisAt, vertexOf } from "./vertex.js";

/** On an hourly year, these take about as long as an interior-point solve and a crossover. */
const MOST_PIVOTS = 4000;

/** So many changes within a design are solved from inside before a crossover pays. */
const FEW_CHANGES = 3;

/** A whole solve takes about a pivot for each row, and each pivot work that grows with the rows. */
const pivotsForWholeSolve = (rows: number) => Math.ceil(Math.min(10_000 + 2 * rows, 1e10 / rows));

/** A border makes the simplex method's steps dear. Without one, it is the better only where integers call for many solves. */
export const suitsInterior = (problem: Problem, { limits }: Job["request"]): boolean =>
  problem.lower.length >= FEWEST_COLUMNS &&
  (limits.length > 0 || !problem.integer.includes(1) || borderOf(problem).length > 0);

export class InteriorSession extends SimplexSession {
  override readonly resolvesQuickly = false;
  override readonly needsInterior = true;
  private readonly designIntegers = designIntegersOf(this.problem);
  private known = new KnownOptima();
  private smallChanges = 0;
  private hasCosts = false;
  /** The last optimum, if it is an interior one, whose basis the simplex method does not have yet. */
  private latest: Solved | undefined;
  /** The first basis from crossover, which is the root of any search. */
  private anchor: (Solved & { basis: Basis }) | undefined;
  /** The programme whose basis the simplex method has, or one with the same design. */
  private warmAt: LinearProgram | undefined;
  /** The solution that the border is held at, for the last ties. */
  private heldAt: Float64Array | undefined;
  /** The last optimum's least throughput, until the last ties ask for it. */
  private tidy: Float64Array | undefined;

  private get isAtBasis(): boolean {
    return this.warmAt !== undefined && !this.latest;
  }

  override minimise(costs: Float64Array): void {
    if (costs === this.costs) return;
    // A similar problem's basis is for the first costs, and the last ties are near to an optimal one.
    if (this.hasCosts && !(this.heldAt && this.isAtBasis)) this.warmAt = undefined;
    [this.latest, this.anchor, this.known, this.hasCosts] = [undefined, undefined, new KnownOptima(), true];
    super.minimise(costs);
  }

  override replaceRow(row: number, terms: Sum, upper: number): void {
    this.known = new KnownOptima();
    super.replaceRow(row, terms, upper);
  }

  override startFromBasis(basis: Basis): boolean {
    [this.latest, this.warmAt] = [undefined, super.startFromBasis(basis) ? this.program() : undefined];
    return this.warmAt !== undefined;
  }

  /** Crossover takes longer than the solve itself, so no basis is made only to be kept. */
  override basis(): Basis | undefined {
    return this.current && this.isAtBasis ? super.basis() : undefined;
  }

  /** The anchor does the same. */
  override bookmark(): () => void {
    return () => {};
  }

  /** Unless its sizes are held, a similar problem is quicker to solve from inside. */
  override basisForOthers(): Basis | undefined {
    const { latest } = this;
    if (!this.effort.keepsBasis) return undefined;
    const rough = latest ? basisAt(this.highs, latest.program, latest.optimum) : super.basis();
    // Crossover leaves some pivots to be made, which each of the others would otherwise make again.
    const limits = { cutoff: Infinity, pivots: MOST_PIVOTS, deadline: Infinity };
    return rough && certifiedSimplex(latest?.program ?? this.program(), rough, limits).basis;
  }

  override duals(): Float64Array {
    return this.latest?.optimum.duals ?? super.duals();
  }

  override keepOptimum(): void {
    if (!this.latest) {
      super.keepOptimum();
      return;
    }
    const { face } = this.latest.optimum;
    const [lower, upper, { rows }] = [face.lower.slice(), face.upper.slice(), face];
    // Presolve may have drawn a fractional bound from a row.
    for (const column of this.integers)
      [lower[column], upper[column]] = [Math.ceil(lower[column] - 1e-6) + 0, Math.floor(upper[column] + 1e-6)];
    const narrowed = indicesWhere(lower.length, (at) => lower[at] !== this.lower[at] || upper[at] !== this.upper[at]);
    this.narrow(narrowed, lower, upper);
    this.makeTight(indicesWhere(rowCount(rows), (row) => rows.lower[row] === rows.upper[row]));
  }

  override holdBorder(values: Float64Array): void {
    this.hold(this.borderAt(values));
    this.heldAt = values;
  }

  /** What costs nothing is never held, or it would keep a value from the middle of its range. */
  private borderAt(values: Float64Array): Range[] {
    const objectives = Object.values(this.problem.objectives);
    const priced = borderOf(this.problem).filter((column) => objectives.some((costs) => costs[column] !== 0));
    return Array.from(priced, (column) => [column, values[column], values[column]]);
  }

  /** The middle of a face does two opposite things at once wherever that costs nothing. Its least throughput does not. */
  private tidied({ values, face }: Optimum): Float64Array | undefined {
    const { cardinalityRows, throughput } = this.problem;
    const isIntegral =
      values.length === throughput.length && !this.integers.some((column) => isFractional(values[column]));
    if (!isIntegral || violatedRows(cardinalityRows, values).length === 0) return undefined;
    const [lower, upper] = [face.lower.slice(), face.upper.slice()];
    for (const column of [...this.integers, ...this.borderAt(values).map(([own]) => own)])
      lower[column] = upper[column] = values[column];
    return vertexOf({ ...face, lower, upper, costs: normalised(throughput).costs }, values);
  }

  protected override solveLinear(deadline: number, cutoff: number): SolverOutput {
    const tidy = this.heldAt && this.tidy;
    this.tidy = undefined;
    const program = this.program();
    const known = this.known.find(program);
    if (known && !this.heldAt) return this.take(known);
    const isWarm = this.heldAt ? !tidy && this.isAtBasis : this.warmUp(program);
    const quick = isWarm ? this.simplexWithin(MOST_PIVOTS, program, deadline, cutoff) : undefined;
    if (quick?.values || (quick && !this.heldAt)) return quick;
    const last = this.heldAt && (tidy ?? vertexOf(program, this.heldAt));
    if (!last) return this.fromInside(program, deadline, cutoff);
    this.warmAt = undefined;
    return { values: last, objective: dot(this.costs, last), bound: dot(this.costs, last) };
  }

  private take(solved: Solved): SolverOutput {
    [this.latest, this.tidy] = [solved, solved.tidy];
    const values = solved.tidy ?? solved.optimum.values;
    return { values, objective: dot(this.costs, values), bound: solved.optimum.bound };
  }

  private fromInside(program: LinearProgram, deadline: number, cutoff: number): SolverOutput {
    const found = interiorOptimum(program, { deadline, cutoff });
    this.effort.tally.interior += 1;
    if ("values" in found) {
      const solved = { program, optimum: found, tidy: this.tidied(found) };
      this.known.add(solved, this.integers);
      return this.take(solved);
    }
    if (found.why === "time") return TIMED_OUT;
    if (found.why === "cut off") return { objective: Infinity, bound: found.bound };
    // The simplex method takes very long to refuse a demand or a limit that is just out of reach.
    if (!found.rough && isProvenInfeasible(program, deadline)) return INFEASIBLE;
    return this.handOver(program, found, deadline, cutoff);
  }

  private handOver(
    program: LinearProgram,
    { bound, rough }: InteriorStop,
    deadline: number,
    cutoff: number,
  ): SolverOutput {
    this.effort.tally.handedOver += 1;
    [this.latest, this.warmAt] = [undefined, program];
    const pivots = this.effort.nodes === undefined ? NO_LIMIT : pivotsForWholeSolve(rowCount(program.rows));
    const run = this.simplexWithin(pivots, program, deadline, cutoff);
    if (run) return run;
    this.warmAt = undefined;
    return { objective: Infinity, bound, spent: true, design: rough && this.borderAt(rough) };
  }

  /** Gives the simplex method a basis to start from, and says whether there is one. Another design is too many pivots away. */
  private warmUp(program: LinearProgram): boolean {
    const { anchor, latest } = this;
    const hasItsDesign = ({ lower, upper }: LinearProgram) =>
      this.designIntegers.every((at) => lower[at] === program.lower[at] && upper[at] === program.upper[at]);
    if (anchor && hasItsDesign(anchor.program) && this.isNearerTo(anchor)) return this.startFromBasis(anchor.basis);
    if (!latest) return this.warmAt !== undefined && hasItsDesign(this.warmAt);
    // A search over designs soon moves on, and has no more use for the basis.
    const isWorthIt =
      hasItsDesign(latest.program) && (this.designIntegers.length === 0 || ++this.smallChanges > FEW_CHANGES);
    const basis = isWorthIt ? basisAt(this.highs, latest.program, latest.optimum) : undefined;
    if (basis) this.anchor ??= { ...latest, basis };
    return basis !== undefined && this.startFromBasis(basis);
  }

  /** Whether a search has come back to its root, or has left a branch that lay too far off for the simplex method. */
  private isNearerTo({ program: root, optimum }: Solved): boolean {
    const liesWithin = ({ lower, upper }: LinearProgram) =>
      this.lower.every((own, column) => own >= lower[column] && this.upper[column] <= upper[column]);
    if (this.latest) return this.latest.optimum.objective === optimum.objective || !liesWithin(this.latest.program);
    const sameRows = rowCount(root.rows) === rowCount(this.problem.rows) + this.addedRows.length;
    return sameRows && this.lower.every((own, at) => own === root.lower[at] && this.upper[at] === root.upper[at]);
  }
}

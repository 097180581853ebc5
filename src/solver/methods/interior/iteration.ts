// Mehrotra's (1992) predictor and corrector, with Gondzio's (1996) further correctors, on a standard form.
// An upper bound is kept out of the matrix: it adds a pair, of the room w = u − x and its dual, after the pairs (x, z).

import { largestMagnitude, picked, placed } from "../../../basics/arrays.js";
import { dot } from "../../problem/problem.js";
import type { Analysis } from "./analysis.js";
import { NewtonSystem } from "./newton.js";
import type { StandardForm } from "./standard-form.js";

/** On both diagonals. It only damps the steps, so the optimum is that of the programme itself. */
const REGULARISATION = 1e-8;
const MOST_CORRECTORS = 2;
const MOST_REFINEMENTS = 3;
/** Where both sides of each pair start. */
const START = 3;

class Direction {
  readonly primal: Float64Array;
  readonly dual: Float64Array;
  readonly y: Float64Array;
  /** What it aims to add to each pair's product. */
  readonly aim: Float64Array;
  /** How far each side can go along it before a pair reaches zero. */
  primalReach = 0;
  dualReach = 0;

  constructor(pairs: number, rows: number) {
    this.primal = new Float64Array(pairs);
    this.dual = new Float64Array(pairs);
    this.aim = new Float64Array(pairs);
    this.y = new Float64Array(rows);
  }
}

export class Iterate {
  readonly primal: Float64Array;
  readonly dual: Float64Array;
  /** The mean product of a pair, which is zero at an optimum. */
  mu = 0;
  primalError = 0;
  dualError = 0;
  readonly system: NewtonSystem;
  /** By row, in the system's order. */
  readonly b: Float64Array;
  private readonly y: Float64Array;
  private readonly rowResidual: Float64Array;
  private readonly rowScratch: Float64Array;
  private readonly dualResidual: Float64Array;
  private readonly boundResidual: Float64Array;
  private readonly theta: Float64Array;
  private readonly h: Float64Array;
  private readonly inverse: Float64Array;
  private chosen: Direction;
  private tried: Direction;

  constructor(
    readonly form: StandardForm,
    private readonly analysis: Analysis,
  ) {
    const [columns, rows] = [form.c.length, analysis.placeOf.length];
    const pairs = columns + form.bounded.length;
    this.system = new NewtonSystem(form, analysis);
    this.b = placed(new Float64Array(rows), analysis.placeOf.subarray(0, form.b.length), form.b);
    this.primal = new Float64Array(pairs);
    this.dual = new Float64Array(pairs);
    this.inverse = new Float64Array(pairs);
    this.y = new Float64Array(rows);
    this.rowResidual = new Float64Array(rows);
    this.rowScratch = new Float64Array(rows);
    this.dualResidual = new Float64Array(columns);
    this.theta = new Float64Array(columns);
    this.h = new Float64Array(columns);
    this.boundResidual = new Float64Array(form.bounded.length);
    this.chosen = new Direction(pairs, rows);
    this.tried = new Direction(pairs, rows);
    this.start();
    this.measure();
  }

  get objective(): number {
    return dot(this.form.c, this.primal);
  }

  get dualObjective(): number {
    return dot(this.b, this.y) - dot(this.form.u, this.dual.subarray(this.form.c.length));
  }

  /** In the order of the form's rows. */
  get duals(): Float64Array {
    return picked(this.y, this.analysis.placeOf.subarray(0, this.form.b.length));
  }

  /** The direction in which the duals last moved. */
  get drift(): Float64Array {
    return picked(this.chosen.y, this.analysis.placeOf.subarray(0, this.form.b.length));
  }

  /** The form is scaled so that amounts and prices are near 1. Each cost starts on the bound that it presses on. */
  private start(): void {
    const { primal, dual } = this;
    const { c, u, bounded } = this.form;
    for (let column = 0; column < c.length; column++) {
      primal[column] = START;
      dual[column] = START + Math.max(0, c[column]);
    }
    for (let at = 0; at < bounded.length; at++) {
      const pair = c.length + at;
      primal[pair] = Math.max(START, u[at] - START);
      dual[pair] = START ** 2 / primal[pair] + Math.max(0, -c[bounded[at]]);
    }
  }

  private measure(): void {
    const { primal, dual, dualResidual, boundResidual } = this;
    const { c, u, bounded } = this.form;
    this.system.lessProduct(this.b, primal, this.rowResidual);
    this.system.lessTransposed(c, this.y, dualResidual);
    for (let at = 0; at < bounded.length; at++) {
      dualResidual[bounded[at]] += dual[c.length + at];
      boundResidual[at] = u[at] - primal[bounded[at]] - primal[c.length + at];
    }
    let dualError = 0;
    for (let column = 0; column < c.length; column++) {
      dualResidual[column] -= dual[column];
      dualError = Math.max(dualError, Math.abs(dualResidual[column]) / (1 + Math.abs(c[column])));
    }
    this.mu = dot(primal, dual) / primal.length;
    this.primalError = largestMagnitude(this.rowResidual);
    this.dualError = dualError;
  }

  advance(): void {
    this.factorise();
    const target = this.predict();
    this.correct(target);
    for (let round = 0; round < MOST_CORRECTORS && this.recentre(target); round++);
    if (this.mu < 1e-3) this.refine(this.chosen);
    const { primal, dual, y, chosen } = this;
    // Near the optimum, a step can go nearly all the way to the boundary.
    const share = Math.max(0.9, 1 - this.mu) * 0.9995;
    const [along, dualAlong] = [Math.min(1, share * chosen.primalReach), Math.min(1, share * chosen.dualReach)];
    addScaled(primal, chosen.primal, along);
    addScaled(dual, chosen.dual, dualAlong);
    addScaled(y, chosen.y, dualAlong);
    this.measure();
  }

  private factorise(): void {
    const { primal, dual, theta, inverse } = this;
    const { bounded } = this.form;
    for (let pair = 0; pair < primal.length; pair++) inverse[pair] = 1 / primal[pair];
    for (let column = 0; column < theta.length; column++)
      theta[column] = REGULARISATION + dual[column] * inverse[column];
    for (let at = 0; at < bounded.length; at++)
      theta[bounded[at]] += dual[theta.length + at] * inverse[theta.length + at];
    for (let column = 0; column < theta.length; column++) theta[column] = 1 / theta[column];
    // Where a row leaves next to no room, its dual must grow large, which the full damping would hold back.
    const isHeldBack = this.primalError > 10 * this.mu && this.primalError > 1e-8;
    this.system.factorise(theta, isHeldBack ? REGULARISATION / 1000 : REGULARISATION);
  }

  /** Aims straight at the optimum. How far that gets tells what mean product to aim at. */
  private predict(): number {
    const { primal, dual, tried } = this;
    for (let pair = 0; pair < primal.length; pair++) tried.aim[pair] = -primal[pair] * dual[pair];
    this.direct(tried);
    const [along, dualAlong] = [Math.min(1, tried.primalReach), Math.min(1, tried.dualReach)];
    const { primal: dp, dual: dd } = tried;
    let total = 0;
    for (let pair = 0; pair < primal.length; pair++)
      total += (primal[pair] + along * dp[pair]) * (dual[pair] + dualAlong * dd[pair]);
    return this.mu * Math.min(1, total / primal.length / this.mu) ** 3;
  }

  private correct(target: number): void {
    const { aim: before, primal: dp, dual: dd } = this.tried;
    const { aim } = this.chosen;
    // The second-order term is that of a whole step, and would swamp the rest where only a short one is possible.
    const weight = Math.min(1, 10 * Math.min(this.tried.primalReach, this.tried.dualReach));
    for (let pair = 0; pair < aim.length; pair++) aim[pair] = before[pair] + target - weight * dp[pair] * dd[pair];
    this.direct(this.chosen);
  }

  /** Pulls towards the target those products that would be far from it after a longer step. It says whether that paid. */
  private recentre(target: number): boolean {
    const { primal, dual, chosen, tried } = this;
    const reach = ({ primalReach, dualReach }: Direction) => Math.min(1, primalReach) + Math.min(1, dualReach);
    if (reach(chosen) > 1.6) return false;
    const longer = (now: number) => Math.min(1, 1.5 * now + 0.3);
    const [along, dualAlong] = [longer(chosen.primalReach), longer(chosen.dualReach)];
    const { aim: before, primal: dp, dual: dd } = chosen;
    const [{ aim }, least, most] = [tried, 0.1 * target, 10 * target];
    for (let pair = 0; pair < primal.length; pair++) {
      const product = (primal[pair] + along * dp[pair]) * (dual[pair] + dualAlong * dd[pair]);
      const change = product < least ? least - product : product > most ? Math.max(most - product, -most) : 0;
      aim[pair] = before[pair] + change;
    }
    this.direct(tried);
    const gain = reach(tried) - reach(chosen);
    if (gain > 0) [this.chosen, this.tried] = [tried, chosen];
    return gain > 0.05;
  }

  /** The Newton direction that removes the residuals and changes each product by its aim. */
  private direct(direction: Direction): void {
    const { dual, h, inverse, dualResidual, boundResidual } = this;
    const { bounded } = this.form;
    const { aim } = direction;
    for (let column = 0; column < h.length; column++) h[column] = dualResidual[column] - aim[column] * inverse[column];
    for (let at = 0, pair = h.length; at < bounded.length; at++, pair++)
      h[bounded[at]] += (aim[pair] - dual[pair] * boundResidual[at]) * inverse[pair];
    this.system.solve(this.rowResidual, h, direction.primal, direction.y);
    this.complete(direction);
  }

  /** The rest of a direction follows from its change of x. */
  private complete(direction: Direction): void {
    const { dual, inverse, boundResidual, h } = this;
    const { bounded } = this.form;
    const { aim, primal: dp, dual: dd } = direction;
    for (let at = 0; at < bounded.length; at++) dp[h.length + at] = boundResidual[at] - dp[bounded[at]];
    let primalFall = 0;
    let dualFall = 0;
    for (let pair = 0; pair < dp.length; pair++) {
      const fall = -dp[pair] * inverse[pair];
      const change = aim[pair] * inverse[pair] + dual[pair] * fall;
      dd[pair] = change;
      if (fall > primalFall) primalFall = fall;
      if (-change > dualFall * dual[pair]) dualFall = -change / dual[pair];
    }
    direction.primalReach = 1 / primalFall;
    direction.dualReach = 1 / dualFall;
  }

  /** Where rounding or the regularisation leaves the direction short of the rows, solves again for what is left. */
  private refine(direction: Direction): void {
    const { rowScratch, h, tried } = this;
    let before = Infinity;
    for (let round = 0; round < MOST_REFINEMENTS; round++) {
      this.system.lessProduct(this.rowResidual, direction.primal, rowScratch);
      const left = largestMagnitude(rowScratch);
      if (left <= Math.max(1e-10, 0.1 * this.primalError, Math.min(this.mu, 1e-4)) || left > before / 2) return;
      before = left;
      this.system.solve(rowScratch, h.fill(0), tried.primal, tried.y);
      addScaled(direction.primal, tried.primal.subarray(0, h.length), 1);
      addScaled(direction.y, tried.y, 1);
      this.complete(direction);
    }
  }
}

function addScaled(values: Float64Array, change: Float64Array, factor: number): void {
  for (let at = 0; at < change.length; at++) values[at] += factor * change[at];
}

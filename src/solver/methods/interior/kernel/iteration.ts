// Mehrotra's (1992) predictor and corrector, with Gondzio's (1996) further correctors, on a standard form.
// An upper bound is kept out of the matrix: it adds a pair, of the room w = u − x and its dual, after the pairs (x, z).
import { addScaled, dot, Floats, floats, largestMagnitude } from "./arrays";
import { Analysis, Form } from "./inputs";
import { NewtonSystem } from "./newton";

/** On both diagonals. It only damps the steps, so the optimum is that of the programme itself. */
const REGULARISATION = 1e-8;
const MOST_CORRECTORS = 2;
const MOST_REFINEMENTS = 3;
/** Where both sides of each pair start. */
const START = 3.0;

class Direction {
  readonly primal: Floats;
  readonly dual: Floats;
  readonly y: Floats;
  /** What it aims to add to each pair's product. */
  readonly aim: Floats;
  /** How far each side can go along it before a pair reaches zero. */
  primalReach: f64 = 0;
  dualReach: f64 = 0;

  constructor(pairs: i32, rows: i32) {
    this.primal = floats(pairs);
    this.dual = floats(pairs);
    this.aim = floats(pairs);
    this.y = floats(rows);
  }

  get reach(): f64 {
    return Math.min(1, this.primalReach) + Math.min(1, this.dualReach);
  }
}

export class Iterate {
  readonly primal: Floats;
  readonly dual: Floats;
  /** The mean product of a pair, which is zero at an optimum. */
  mu: f64 = 0;
  primalError: f64 = 0;
  dualError: f64 = 0;
  readonly system: NewtonSystem;
  /** By row, in the system's order. */
  readonly b: Floats;
  readonly y: Floats;
  chosen: Direction;
  private tried: Direction;
  private readonly rowResidual: Floats;
  private readonly rowScratch: Floats;
  private readonly dualResidual: Floats;
  private readonly boundResidual: Floats;
  private readonly theta: Floats;
  private readonly h: Floats;
  private readonly inverse: Floats;

  constructor(
    readonly form: Form,
    analysis: Analysis,
  ) {
    const columns = form.c.length;
    const rows = analysis.placeOf.length;
    const pairs = columns + form.bounded.length;
    this.system = new NewtonSystem(form, analysis);
    this.b = floats(rows);
    this.primal = floats(pairs);
    this.dual = floats(pairs);
    this.inverse = floats(pairs);
    this.y = floats(rows);
    this.rowResidual = floats(rows);
    this.rowScratch = floats(rows);
    this.dualResidual = floats(columns);
    this.theta = floats(columns);
    this.h = floats(columns);
    this.boundResidual = floats(form.bounded.length);
    this.chosen = new Direction(pairs, rows);
    this.tried = new Direction(pairs, rows);
    for (let row = 0; row < form.b.length; row++) this.b[analysis.placeOf[row]] = form.b[row];
    this.start();
    this.measure();
  }

  get objective(): f64 {
    return dot(this.form.c, this.primal);
  }

  get dualObjective(): f64 {
    const u = this.form.u;
    let ofBounds = 0.0;
    for (let at = 0; at < u.length; at++) ofBounds += u[at] * this.dual[this.h.length + at];
    return dot(this.b, this.y) - ofBounds;
  }

  /** The form is scaled so that amounts and prices are near 1. Each cost starts on the bound that it presses on. */
  private start(): void {
    const c = this.form.c;
    for (let column = 0; column < c.length; column++) {
      this.primal[column] = START;
      this.dual[column] = START + Math.max(0, c[column]);
    }
    for (let at = 0, pair = c.length; pair < this.primal.length; at++, pair++) {
      this.primal[pair] = Math.max(START, this.form.u[at] - START);
      this.dual[pair] = (START * START) / this.primal[pair] + Math.max(0, -c[this.form.bounded[at]]);
    }
  }

  private measure(): void {
    const primal = this.primal;
    const dual = this.dual;
    const residual = this.dualResidual;
    const c = this.form.c;
    const bounded = this.form.bounded;
    this.system.lessProduct(this.b, primal, this.rowResidual);
    this.system.lessTransposed(c, this.y, residual);
    for (let at = 0, pair = c.length; at < bounded.length; at++, pair++) {
      residual[bounded[at]] += dual[pair];
      this.boundResidual[at] = this.form.u[at] - primal[bounded[at]] - primal[pair];
    }
    let dualError = 0.0;
    for (let column = 0, end = c.length; column < end; column++) {
      residual[column] -= dual[column];
      const error = Math.abs(residual[column]) / (1 + Math.abs(c[column]));
      if (!(error <= dualError)) dualError = Math.max(dualError, error);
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
    const chosen = this.chosen;
    if (this.mu < 1e-3) this.refine(chosen);
    // Near the optimum, a step can go nearly all the way to the boundary.
    const share = Math.max(0.9, 1 - this.mu) * 0.9995;
    const dualAlong = Math.min(1, share * chosen.dualReach);
    addScaled(this.primal, chosen.primal, Math.min(1, share * chosen.primalReach), this.primal.length);
    addScaled(this.dual, chosen.dual, dualAlong, this.dual.length);
    addScaled(this.y, chosen.y, dualAlong, this.y.length);
    this.measure();
  }

  private factorise(): void {
    const primal = this.primal;
    const dual = this.dual;
    const theta = this.theta;
    const inverse = this.inverse;
    const bounded = this.form.bounded;
    const columns = theta.length;
    for (let pair = 0, end = primal.length; pair < end; pair++) inverse[pair] = 1 / primal[pair];
    for (let column = 0; column < columns; column++) theta[column] = REGULARISATION + dual[column] * inverse[column];
    for (let at = 0; at < bounded.length; at++) theta[bounded[at]] += dual[columns + at] * inverse[columns + at];
    for (let column = 0; column < columns; column++) theta[column] = 1 / theta[column];
    // Where a row leaves next to no room, its dual must grow large, which the full damping would hold back.
    const isHeldBack = this.primalError > 10 * this.mu && this.primalError > 1e-8;
    this.system.factorise(theta, isHeldBack ? REGULARISATION / 1000 : REGULARISATION);
  }

  /** Aims straight at the optimum. How far that gets tells what mean product to aim at. */
  private predict(): f64 {
    const primal = this.primal;
    const dual = this.dual;
    const tried = this.tried;
    const pairs = primal.length;
    for (let pair = 0; pair < pairs; pair++) tried.aim[pair] = -primal[pair] * dual[pair];
    this.direct(tried);
    const along = Math.min(1, tried.primalReach);
    const dualAlong = Math.min(1, tried.dualReach);
    let total = 0.0;
    for (let pair = 0; pair < pairs; pair++)
      total += (primal[pair] + along * tried.primal[pair]) * (dual[pair] + dualAlong * tried.dual[pair]);
    const fall = Math.min(1, total / pairs / this.mu);
    return this.mu * (fall * fall * fall);
  }

  private correct(target: f64): void {
    const tried = this.tried;
    const aim = this.chosen.aim;
    // The second-order term is that of a whole step, and would swamp the rest where only a short one is possible.
    const weight = Math.min(1, 10 * Math.min(tried.primalReach, tried.dualReach));
    for (let pair = 0, end = aim.length; pair < end; pair++)
      aim[pair] = tried.aim[pair] + target - weight * tried.primal[pair] * tried.dual[pair];
    this.direct(this.chosen);
  }

  /** Pulls towards the target those products that would be far from it after a longer step. It says whether that paid. */
  private recentre(target: f64): bool {
    const primal = this.primal;
    const dual = this.dual;
    const chosen = this.chosen;
    const tried = this.tried;
    if (chosen.reach > 1.6) return false;
    const along = Math.min(1, 1.5 * chosen.primalReach + 0.3);
    const dualAlong = Math.min(1, 1.5 * chosen.dualReach + 0.3);
    const least = 0.1 * target;
    const most = 10 * target;
    for (let pair = 0, end = primal.length; pair < end; pair++) {
      const product = (primal[pair] + along * chosen.primal[pair]) * (dual[pair] + dualAlong * chosen.dual[pair]);
      const change = product < least ? least - product : product > most ? Math.max(most - product, -most) : 0;
      tried.aim[pair] = chosen.aim[pair] + change;
    }
    this.direct(tried);
    const gain = tried.reach - chosen.reach;
    if (gain > 0) {
      this.chosen = tried;
      this.tried = chosen;
    }
    return gain > 0.05;
  }

  /** The Newton direction that removes the residuals and changes each product by its aim. */
  private direct(direction: Direction): void {
    const h = this.h;
    const inverse = this.inverse;
    const residual = this.dualResidual;
    const bounded = this.form.bounded;
    const aim = direction.aim;
    for (let column = 0, end = h.length; column < end; column++)
      h[column] = residual[column] - aim[column] * inverse[column];
    for (let at = 0, pair = h.length; at < bounded.length; at++, pair++)
      h[bounded[at]] += (aim[pair] - this.dual[pair] * this.boundResidual[at]) * inverse[pair];
    this.system.solve(this.rowResidual, h, direction.primal, direction.y);
    this.complete(direction);
  }

  /** The rest of a direction follows from its change of x. */
  private complete(direction: Direction): void {
    const dual = this.dual;
    const inverse = this.inverse;
    const bounded = this.form.bounded;
    const aim = direction.aim;
    const dp = direction.primal;
    const dd = direction.dual;
    for (let at = 0, pair = this.h.length; at < bounded.length; at++, pair++)
      dp[pair] = this.boundResidual[at] - dp[bounded[at]];
    let primalFall = 0.0;
    let dualFall = 0.0;
    for (let pair = 0, end = dp.length; pair < end; pair++) {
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
    const tried = this.tried;
    const enough = Math.max(Math.max(1e-10, 0.1 * this.primalError), Math.min(this.mu, 1e-4));
    let before = Infinity;
    for (let round = 0; round < MOST_REFINEMENTS; round++) {
      this.system.lessProduct(this.rowResidual, direction.primal, this.rowScratch);
      const left = largestMagnitude(this.rowScratch);
      if (left <= enough || left > before / 2) return;
      before = left;
      this.system.solve(this.rowScratch, this.h.fill(0), tried.primal, tried.y);
      addScaled(direction.primal, tried.primal, 1, this.h.length);
      addScaled(direction.y, tried.y, 1, this.y.length);
      this.complete(direction);
    }
  }
}

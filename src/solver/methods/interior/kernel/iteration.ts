// Mehrotra's (1992) predictor and corrector, with Gondzio's (1996) further correctors, on a standard form.
// An upper bound is kept out of the matrix: it adds a pair, of the room w = u − x and its dual, after the pairs (x, z).
import {
  addScaled,
  blank,
  clear,
  copy,
  dot,
  Floats,
  floats,
  largerOfTwo,
  largestMagnitude,
  setTwo,
  stepped,
  sumOfTwo,
  twoAt,
} from "../../../../basics/kernel/arrays";
import { Direction, reachOf, Weighing } from "./direction";
import { Form } from "./form";
import { Fronts } from "./fronts";
import { NewtonSystem } from "./newton";

/** On both diagonals. It only damps the steps, so the optimum is that of the programme itself. */
const REGULARISATION = 1e-8;
const MOST_CORRECTORS = 2;
const MOST_REFINEMENTS = 3;
/** Where both sides of each pair start. */
const START = 3.0;
/** Sizes cut most predictors short, however central the point is. Aiming no higher than this saves a fifth of the steps. */
const MOST_CENTRING = 0.15;

export class Iterate {
  readonly primal: Floats;
  readonly dual: Floats;
  readonly y: Floats;
  /** The mean product of a pair, which is zero at an optimum. */
  mu: f64 = 0;
  primalError: f64 = 0;
  dualError: f64 = 0;
  readonly system: NewtonSystem;
  readonly chosen: Direction;
  /** It is of no use between iterations. */
  readonly corrector: Direction;

  private readonly ofPrimal: Weighing = new Weighing();
  private readonly ofDual: Weighing = new Weighing();
  private readonly rowResidual: Floats;
  private readonly dualResidual: Floats;
  private readonly boundResidual: Floats;

  constructor(
    readonly form: Form,
    fronts: Fronts,
  ) {
    const rows = form.b.length;
    const pairs = form.columns + form.boundedCount;
    this.system = new NewtonSystem(form, fronts);
    this.primal = blank<f64>(pairs);
    this.dual = blank<f64>(pairs);
    this.y = floats(rows);
    this.rowResidual = blank<f64>(rows);
    this.dualResidual = blank<f64>(form.columns);
    this.boundResidual = blank<f64>(form.boundedCount);
    this.chosen = new Direction(pairs, rows);
    this.corrector = new Direction(pairs, rows);

    this.start();
    this.measure();
  }

  get objective(): f64 {
    return dot(this.form.c, this.primal, this.form.columns);
  }

  get dualObjective(): f64 {
    const form = this.form;
    let ofBounds = 0.0;
    for (let at = 0; at < form.boundedCount; at++) ofBounds += form.u[at] * this.dual[form.columns + at];
    return dot(form.b, this.y, form.b.length) - ofBounds;
  }

  /** The form is scaled so that amounts and prices are near 1. Each cost starts on the bound that it presses on. */
  private start(): void {
    const form = this.form;
    const c = form.c;
    for (let column = 0; column < form.columns; column++) {
      this.primal[column] = START;
      this.dual[column] = START + Math.max(0, c[column]);
    }
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++) {
      this.primal[pair] = Math.max(START, form.u[at] - START);
      this.dual[pair] = (START * START) / this.primal[pair] + Math.max(0, -c[form.bounded[at]]);
    }
  }

  private measure(): void {
    const form = this.form;
    const starts = form.starts;
    const rows = form.rows;
    const values = form.values;
    const c = form.c;
    const primal = this.primal;
    const dual = this.dual;
    const y = this.y;
    const ofRows = this.rowResidual;
    const residual = this.dualResidual;
    copy(form.b, ofRows);
    for (let column = 0, entry = 0, count = form.columns; column < count; column++) {
      const own = primal[column];
      let total = c[column] - dual[column];
      for (const end = starts[column + 1]; entry < end; entry++) {
        ofRows[rows[entry]] -= own * values[entry];
        total -= y[rows[entry]] * values[entry];
      }
      residual[column] = total;
    }
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++) {
      residual[form.bounded[at]] += dual[pair];
      this.boundResidual[at] = form.u[at] - primal[form.bounded[at]] - primal[pair];
    }
    let dualError = 0.0;
    for (let column = 0, end = form.columns; column < end; column++) {
      const scale = 1 + Math.abs(c[column]);
      if (!(Math.abs(residual[column]) <= dualError * scale))
        dualError = Math.max(dualError, Math.abs(residual[column]) / scale);
    }
    this.mu = primal.length > 0 ? dot(primal, dual, primal.length) / primal.length : 0;
    this.primalError = largestMagnitude(ofRows);
    this.dualError = dualError;
  }

  advance(): void {
    this.factorise();
    const target = this.predict();
    this.correct(target);
    for (let round = 0; round < MOST_CORRECTORS && this.recentre(target); round++);
    const chosen = this.chosen;
    if (this.mu < 1e-3) this.refine();
    // Near the optimum, a step can go nearly all the way to the boundary.
    const share = Math.max(0.95, 1 - this.mu) * 0.9995;
    const dualAlong = Math.min(1, share * chosen.dualReach);
    addScaled(this.primal, chosen.primal, Math.min(1, share * chosen.primalReach));
    addScaled(this.dual, chosen.dual, dualAlong);
    addScaled(this.y, chosen.y, dualAlong);
    this.measure();
  }

  private factorise(): void {
    const form = this.form;
    const primal = this.primal;
    const dual = this.dual;
    const theta = this.system.theta;
    for (let column = 0, end = form.columns; column < end; column++)
      theta[column] = primal[column] / (REGULARISATION * primal[column] + dual[column]);
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++)
      theta[form.bounded[at]] = 1 / (1 / theta[form.bounded[at]] + dual[pair] / primal[pair]);
    // Where a row leaves next to no room, its dual must grow large, which the full damping would hold back.
    const isHeldBack = this.primalError > 10 * this.mu && this.primalError > 1e-8;
    this.system.factorise(isHeldBack ? REGULARISATION / 1000 : REGULARISATION);
  }

  /** Aims straight at the optimum. How far that gets tells what mean product to aim at. */
  private predict(): f64 {
    const form = this.form;
    const primal = this.primal;
    const dual = this.dual;
    const chosen = this.chosen;
    const dp = chosen.primal;
    const dd = chosen.dual;
    const residual = this.dualResidual;
    for (let column = 0, end = form.columns; column < end; column++) dp[column] = residual[column] + dual[column];
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++)
      dp[form.bounded[at]] -= dual[pair] * (1 + this.boundResidual[at] / primal[pair]);
    copy(this.rowResidual, chosen.y);
    this.system.solve(dp, chosen.y);
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++)
      dp[pair] = this.boundResidual[at] - dp[form.bounded[at]];

    // As shares of the point, the two sides' changes add up to −1.
    const one = f64x2.splat(1);
    let least = f64x2.splat(0);
    let most = f64x2.splat(-1);
    let linear = f64x2.splat(0);
    let square = f64x2.splat(0);
    for (let pair = 0, end = primal.length; pair < end; pair += 2) {
      const share = f64x2.div(twoAt(dp, pair), twoAt(primal, pair));
      const change = f64x2.mul(f64x2.neg(twoAt(dual, pair)), f64x2.add(one, share));
      setTwo(dd, pair, change);
      least = f64x2.pmin(least, share);
      most = f64x2.pmax(most, share);
      linear = stepped(linear, twoAt(dp, pair), twoAt(dual, pair));
      square = stepped(square, twoAt(dp, pair), change);
    }
    chosen.primalReach = 1 / Math.abs(largerOfTwo(f64x2.neg(least)));
    chosen.dualReach = 1 / (1 + largerOfTwo(most));
    const along = Math.min(1, chosen.primalReach);
    const dualAlong = Math.min(1, chosen.dualReach);
    const total = this.mu * primal.length;
    const left =
      total * (1 - dualAlong) + (along - dualAlong) * sumOfTwo(linear) + along * dualAlong * sumOfTwo(square);
    const fall = Math.max(0, Math.min(1, left / total));
    return this.mu * Math.min(MOST_CENTRING, fall * fall * fall);
  }

  private correct(target: f64): void {
    const primal = this.primal;
    const chosen = this.chosen;
    const corrector = this.corrector;
    // The second-order term is that of a whole step, and would swamp the rest where only a short one is possible.
    const weights = f64x2.splat(-Math.min(1, 10 * Math.min(chosen.primalReach, chosen.dualReach)));
    const targets = f64x2.splat(target);
    for (let pair = 0, end = primal.length; pair < end; pair += 2) {
      const square = f64x2.mul(twoAt(chosen.primal, pair), twoAt(chosen.dual, pair));
      aim(corrector, pair, f64x2.div(stepped(targets, weights, square), twoAt(primal, pair)));
    }
    this.weighCorrector(0.15);
    this.addCorrector(true, true);
  }

  /** Pulls towards the target those products that would be far from it after a longer step. It says whether that paid. */
  private recentre(target: f64): bool {
    const primal = this.primal;
    const dual = this.dual;
    const chosen = this.chosen;
    const corrector = this.corrector;
    const before = chosen.reach;
    if (before > 1.6) return false;
    const along = f64x2.splat(Math.min(1, 1.5 * chosen.primalReach + 0.5));
    const dualAlong = f64x2.splat(Math.min(1, 1.5 * chosen.dualReach + 0.5));
    const least = f64x2.splat(0.1 * target);
    const most = f64x2.splat(10 * target);
    for (let pair = 0, end = primal.length; pair < end; pair += 2) {
      const x = twoAt(primal, pair);
      const product = f64x2.mul(
        stepped(x, along, twoAt(chosen.primal, pair)),
        stepped(twoAt(dual, pair), dualAlong, twoAt(chosen.dual, pair)),
      );
      const change = f64x2.sub(f64x2.pmin(f64x2.pmax(product, least), most), product);
      aim(corrector, pair, f64x2.div(f64x2.pmax(change, f64x2.neg(most)), x));
    }
    this.weighCorrector(0.1);
    this.addCorrector(this.ofPrimal.reach > chosen.primalReach, this.ofDual.reach > chosen.dualReach);
    return chosen.reach - before > 0.05;
  }

  /** Completes the direction that `aim` has begun: it leaves the residuals alone. */
  private solveCorrector(): void {
    const form = this.form;
    const primal = this.primal;
    const dual = this.dual;
    const dp = this.corrector.primal;
    const dd = this.corrector.dual;
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++) dp[form.bounded[at]] += dd[pair];
    this.system.solve(dp, this.corrector.y);
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++) dp[pair] = -dp[form.bounded[at]];
    for (let pair = 0, end = primal.length; pair < end; pair += 2)
      setTwo(
        dd,
        pair,
        f64x2.sub(twoAt(dd, pair), f64x2.div(f64x2.mul(twoAt(dual, pair), twoAt(dp, pair)), twoAt(primal, pair))),
      );
  }

  private weighCorrector(least: f64): void {
    clear(this.corrector.y);
    this.solveCorrector();
    this.ofPrimal.weigh(this.primal, this.chosen.primal, this.corrector.primal, least);
    this.ofDual.weigh(this.dual, this.chosen.dual, this.corrector.dual, least);
  }

  private addCorrector(toPrimal: bool, toDual: bool): void {
    const chosen = this.chosen;
    if (toPrimal) {
      addScaled(chosen.primal, this.corrector.primal, this.ofPrimal.weight);
      chosen.primalReach = this.ofPrimal.reach;
    }
    if (!toDual) return;
    addScaled(chosen.dual, this.corrector.dual, this.ofDual.weight);
    addScaled(chosen.y, this.corrector.y, this.ofDual.weight);
    chosen.dualReach = this.ofDual.reach;
  }

  /** Where rounding or the regularisation leaves the direction short of the rows, solves again for what is left. */
  private refine(): void {
    const chosen = this.chosen;
    const corrector = this.corrector;
    const enough = Math.max(Math.max(1e-10, 0.1 * this.primalError), Math.min(this.mu, 1e-4));
    let before = Infinity;
    for (let round = 0; round < MOST_REFINEMENTS; round++) {
      this.form.lessProduct(this.rowResidual, chosen.primal, corrector.y);
      const left = largestMagnitude(corrector.y);
      if (left <= enough || left > before / 2) return;
      before = left;
      clear(corrector.primal);
      clear(corrector.dual);
      this.solveCorrector();
      addScaled(chosen.primal, corrector.primal, 1);
      addScaled(chosen.dual, corrector.dual, 1);
      addScaled(chosen.y, corrector.y, 1);
      chosen.primalReach = reachOf(this.primal, chosen.primal);
      chosen.dualReach = reachOf(this.dual, chosen.dual);
    }
  }
}

/** Asks that two pairs' products change, each by so much for every unit of its primal side. */
function aim(corrector: Direction, pair: i32, change: v128): void {
  setTwo(corrector.dual, pair, change);
  setTwo(corrector.primal, pair, f64x2.neg(change));
}

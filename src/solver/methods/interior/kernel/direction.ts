// A Newton direction, and how far it can be followed.
import { blank, Floats, largerOfTwo, stepped, twoAt } from "../../../../basics/kernel/arrays";

export class Direction {
  readonly primal: Floats;
  readonly dual: Floats;
  readonly y: Floats;
  /** How far each side can go along it before a pair reaches zero. */
  primalReach: f64 = 0;
  dualReach: f64 = 0;

  constructor(pairs: i32, rows: i32) {
    this.primal = blank<f64>(pairs);
    this.dual = blank<f64>(pairs);
    this.y = blank<f64>(rows);
  }

  get reach(): f64 {
    return Math.min(1, this.primalReach) + Math.min(1, this.dualReach);
  }
}

/** How far a point can go along a change before one of its numbers reaches zero. */
export function reachOf(point: Floats, change: Floats): f64 {
  let fall = f64x2.splat(0);
  for (let at = 0, end = point.length; at < end; at += 2)
    fall = f64x2.pmax(fall, f64x2.div(f64x2.neg(twoAt(change, at)), twoAt(point, at)));
  return 1 / largerOfTwo(fall);
}

/** A corrector can overshoot, so some shares of it are tried (Colombo and Gondzio, 2008). */
export class Weighing {
  weight: f64 = 0;
  reach: f64 = 0;

  /** Finds the weight, from `least` up to 1, with which change + weight × corrector reaches furthest. */
  weigh(point: Floats, change: Floats, corrector: Floats, least: f64): void {
    const step = (1 - least) / 3;
    const lowest = f64x2.splat(least);
    const steps = f64x2.splat(step);
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let at = 0, end = point.length; at < end; at += 2) {
      const inverse = f64x2.div(f64x2.splat(-1), twoAt(point, at));
      const more = f64x2.mul(twoAt(corrector, at), inverse);
      const each = f64x2.mul(more, steps);
      let fall = stepped(f64x2.mul(twoAt(change, at), inverse), lowest, more);
      first = f64x2.pmax(first, fall);
      fall = f64x2.add(fall, each);
      second = f64x2.pmax(second, fall);
      fall = f64x2.add(fall, each);
      third = f64x2.pmax(third, fall);
      fourth = f64x2.pmax(fourth, f64x2.add(fall, each));
    }
    this.reach = 0;
    this.consider(1, fourth);
    this.consider(1 - step, third);
    this.consider(least + step, second);
    this.consider(least, first);
  }

  private consider(weight: f64, falls: v128): void {
    const reach = 1 / largerOfTwo(falls);
    if (this.reach >= 1 || !(reach > this.reach)) return;
    this.weight = weight;
    this.reach = reach;
  }
}

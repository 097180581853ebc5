// The linear system of each iteration:
//
//     A dx + δ dy = p    and    Aᵀ dy − Θ⁻¹ dx = h
import { Floats, floats } from "../../../../basics/kernel/arrays";
import { Factor } from "./factor";
import { Form } from "./form";
import { Fronts } from "./fronts";
import { Substitution } from "./substitution";

export class NewtonSystem {
  readonly theta: Floats;
  private readonly factor: Factor;
  private readonly substitution: Substitution;

  constructor(
    private readonly form: Form,
    fronts: Fronts,
  ) {
    this.theta = floats(form.columns);
    const factor = new Factor(form, fronts);
    this.factor = factor;
    this.substitution = new Substitution(fronts, factor.values);
  }

  factorise(delta: f64): void {
    this.factor.factorise(this.theta, delta);
  }

  /** In place: `dx` holds h to begin with, and `dy` holds p. */
  solve(dx: Floats, dy: Floats): void {
    const form = this.form;
    this.addWeighted(dx, dy);
    for (let column = form.sparse; column < form.columns; column++) dy[this.factor.placeOf(column)] = dx[column];
    this.substitution.solve(dy);
    this.takeColumns(dx, dy);
    for (let column = form.sparse; column < form.columns; column++) {
      dx[column] = dy[this.factor.placeOf(column)];
      dy[this.factor.placeOf(column)] = 0;
    }
  }

  /** p += A Θ h */
  private addWeighted(h: Floats, p: Floats): void {
    const theta = this.theta;
    const starts = this.form.starts;
    const rows = this.form.rows;
    const values = this.form.values;
    for (let column = 0, count = this.form.sparse; column < count; column++) {
      if (h[column] === 0) continue;
      const weighted = theta[column] * h[column];
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++)
        p[rows[entry]] += weighted * values[entry];
    }
  }

  /** dx = Θ (Aᵀ dy − h) */
  private takeColumns(dx: Floats, dy: Floats): void {
    const theta = this.theta;
    const starts = this.form.starts;
    const rows = this.form.rows;
    const values = this.form.values;
    for (let column = 0, entry = 0, count = this.form.sparse; column < count; column++) {
      let total = -dx[column];
      for (const end = starts[column + 1]; entry < end; entry++) total += values[entry] * dy[rows[entry]];
      dx[column] = theta[column] * total;
    }
  }
}

// What ../iterate.ts can call. An array or an object crosses as its address.
import { blank, Floats, Ints, mark, releaseAll, releaseTo } from "../../../../basics/kernel/arrays";
import { FILLER, Form } from "./form";
import { Fronts } from "./fronts";
import { Iterate } from "./iteration";
import { Elimination } from "./ordering";
import { Program } from "./program";
import { Projection } from "./projection";

// A thread has one programme at a time.
let form!: Form;
let fronts!: Fronts;
let iterate!: Iterate;
let projection!: Projection;
let temporary: usize;
let measured!: Floats;

/** Makes room for a programme, which is then copied into `room`, and handed to `start`. */
export function expect(rows: i32, columns: i32, entries: i32, slacks: i32, dense: i32, magnitude: f64): void {
  releaseAll();
  measured = blank<f64>(6);
  form = new Form(rows, columns, entries, slacks, rows + dense, magnitude);
  fronts = new Fronts(rows + dense);
  temporary = mark();
}

export { room } from "../../../../basics/kernel/arrays";

/** It says no if one factorisation would take more than `mostWork` multiplications. */
export function start(
  starts: Ints,
  columns: Ints,
  values: Floats,
  rowLower: Floats,
  rowUpper: Floats,
  lower: Floats,
  upper: Floats,
  costs: Floats,
  mostWork: f64,
): bool {
  const program = new Program(starts, columns, values, rowLower, rowUpper, lower, upper, costs);
  const afterProgram = mark();
  const elimination = new Elimination(program);
  if (!elimination.run(mostWork)) return false;
  fronts.arrange(elimination);
  releaseTo(afterProgram);
  fronts.moveUpdated();
  form.fill(program, fronts);
  releaseTo(temporary);
  fronts.moveUpdated();
  fronts.linkToParents();
  iterate = new Iterate(form, fronts);
  projection = new Projection(iterate);
  return true;
}

export function advance(): void {
  iterate.advance();
}

/** Objectives are in the programme's units, from its lower bounds. */
export function measures(): Floats {
  measured[0] = iterate.mu;
  measured[1] = iterate.primalError;
  measured[2] = iterate.dualError;
  measured[3] = form.costUnit * iterate.objective;
  measured[4] = form.costUnit * iterate.dualObjective;
  measured[5] = form.costUnit * iterate.mu * iterate.primal.length;

  return measured;
}

export function project(): bool {
  return projection.project();
}

// The arrays below are by the programme's columns or rows, and hold until the next call.

/** How far each column is above its lower bound. */
export function primal(isProjected: bool): Floats {
  const x = isProjected ? projection.x : iterate.primal;
  const into = iterate.corrector.primal;
  for (let column = 0; column < form.columns; column++)
    if (form.origin[column] >= 0) into[form.origin[column]] = x[column] * form.columnUnit[column];
  return into;
}

/** Or the direction in which they last moved. */
export function duals(isDrift: bool): Floats {
  const y = isDrift ? iterate.chosen.y : iterate.y;
  const into = iterate.corrector.y;
  for (let row = 0; row < form.dualUnit.length; row++) into[row] = y[fronts.placeOf[row]] * form.dualUnit[row];
  return into;
}

/** The projection's `side` of each of so many columns, and then that of each row's slack. */
export function sides(columns: i32): StaticArray<i8> {
  const top = mark();
  const into = new StaticArray<i8>(columns + form.dualUnit.length);
  releaseTo(top);
  for (let column = 0; column < form.columns; column++) {
    const origin = form.origin[column];
    if (origin !== FILLER) into[origin >= 0 ? origin : columns + ~origin] = projection.side[column];
  }
  return into;
}

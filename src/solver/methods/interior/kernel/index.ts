// What ../iterate.ts can call. An array or an object crosses as its address.
import { Floats, Ints } from "./arrays";
import { Analysis, Form } from "./inputs";
import { Iterate } from "./iteration";
import { Projection } from "./projection";

export { floats, ints } from "./arrays";

export function freeAll(): void {
  __reset();
}

export function formOf(
  starts: Ints,
  rows: Ints,
  values: Floats,
  b: Floats,
  c: Floats,
  bounded: Ints,
  u: Floats,
  sparse: i32,
): Form {
  return new Form(starts, rows, values, b, c, bounded, u, sparse);
}

export function analysisOf(
  placeOf: Ints,
  starts: Ints,
  rows: Ints,
  rowStarts: Ints,
  rowColumns: Ints,
  rowEntries: Ints,
  targets: Ints,
): Analysis {
  return new Analysis(placeOf, starts, rows, rowStarts, rowColumns, rowEntries, targets);
}

export function start(form: Form, analysis: Analysis): Iterate {
  return new Iterate(form, analysis);
}

export function advance(iterate: Iterate): void {
  iterate.advance();
}

export function measures(iterate: Iterate): Floats {
  return [iterate.mu, iterate.primalError, iterate.dualError, iterate.objective, iterate.dualObjective];
}

export function primal(iterate: Iterate): Floats {
  return iterate.primal;
}

export function duals(iterate: Iterate): Floats {
  return iterate.y;
}

export function drift(iterate: Iterate): Floats {
  return iterate.chosen.y;
}

export function projectionOf(iterate: Iterate): Projection {
  return new Projection(iterate);
}

export function project(projection: Projection): bool {
  return projection.project();
}

export function point(projection: Projection): Floats {
  return projection.x;
}

export function sides(projection: Projection): Ints {
  return projection.side;
}

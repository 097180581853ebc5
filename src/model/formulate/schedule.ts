// The on/off decisions of a problem's steps, apart from the rest.

import { clamp } from "../../basics/numbers.js";
import { firstRows, type Problem } from "../../solver/problem/problem.js";
import { relaxationOf } from "../../solver/problem/relaxation.js";
import { ownerKey } from "../system/flows.js";
import type { Schedule } from "../system/plan.js";
import type { Equations } from "./equations.js";

export function withSchedule(problem: Problem, stepOf: Int32Array, ownRows: number, values?: Float64Array): Problem {
  const [integer, lower, upper] = [problem.integer.slice(), problem.lower.slice(), problem.upper.slice()];
  for (let column = 0; column < integer.length; column++) {
    if (stepOf[column] < 0 || !integer[column]) continue;
    integer[column] = 0;
    if (values) lower[column] = upper[column] = clamp(Math.round(values[column]), lower[column], upper[column]);
  }
  if (!values) return { ...relaxationOf(problem), integer };
  return { ...problem, integer, lower, upper, rows: firstRows(problem.rows, ownRows) };
}

export function rescheduled(
  { commitments, steps }: Equations,
  values: Float64Array,
  other: Schedule,
): Float64Array | undefined {
  const changed = values.slice();
  for (const [asset, { switches }] of commitments) {
    const taken = other.get(ownerKey(asset));
    if (taken?.length !== switches.length || taken[0].length !== steps.length) continue;
    for (const [index, { column }] of switches.entries()) changed.set(taken[index], column(steps[0]));
  }
  return changed.some((value, column) => value !== values[column]) ? changed : undefined;
}

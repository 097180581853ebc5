import { LONGEST_SPARSE } from "../../solver/problem/linear.js";
import type { Sum } from "../../solver/problem/problem.js";
import { switchesOften } from "../components/converter/commitment.js";
import type { Equations } from "./equations.js";

/** A row over so many steps. Windows of a schedule share out a long one only if it is lazy. */
export function atMostOverSteps({ problem, system }: Equations, steps: number, left: Sum, right: Sum): void {
  if (steps > LONGEST_SPARSE && switchesOften(system)) problem.lazilyAtMost(left, right);
  else problem.atMost(left, right);
}

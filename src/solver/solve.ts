import type { Highs } from "highs";
import { clamp } from "../config/numbers.js";

import { gapOf } from "./gap.js";
import type { Job, Solution } from "./job.js";
import { NeedsBound } from "./lazy.js";
import { OptimumFinder } from "./optimum.js";
import { approachByPricing } from "./pricing.js";
import { costsOf, dot, ONE, type Problem, type Term } from "./problem.js";
import { type Run, Session } from "./session.js";

export type LinearJob = Job & { readonly problem: Problem };

/** Room given to an earlier objective while a later one breaks its ties, if it will not hold exactly. */
const TIE_TOLERANCES = [0, 1e-9, 1e-7];

/** A pure function of the job, unless the time limit stops it. */
export function solve(highs: Highs, job: LinearJob): Solution {
  const { problem, request } = job;
  const session = new Session(
    highs,
    request.relaxed ? { ...problem, integer: new Uint8Array() } : problem,
    request.gap,
    performance.now() + 1000 * (request.seconds ?? Infinity),
  );
  try {
    return solveInTurn(session, job);
  } catch (error) {
    if (error instanceof NeedsBound) return { status: "no_solution", unlimited: error.columns };
    throw error;
  } finally {
    session.dispose();
  }
}

function solveInTurn(session: Session, { problem, request, starts = [] }: LinearJob): Solution {
  const [first, ...tieBreakers] = request.minimise.map((weights) => costsOf(problem, weights));
  const limits = request.limits.map(({ on, max }, index) => ({
    costs: costsOf(problem, on),
    max,
    price: scaleOf(first) * (request.prices?.[index] ?? 0),
  }));
  if (request.prices && !session.hasIntegers) approachByPricing(session, normalised(first), limits);
  const rows = limits.map(({ costs, max }) => addLimit(session, costs, max).row);
  if (starts[0]?.basis && !request.prices && !session.hasIntegers) session.startFromBasis(starts[0].basis);
  const finder = new OptimumFinder(problem, session, request.gap);
  const hints = starts.flatMap(({ values }) => (values?.length === problem.lower.length ? [values] : []));

  if (request.relaxed) {
    session.minimise(normalised(first));
    const { status, bound } = session.run();
    const prices =
      status === "optimal"
        ? rows.map((row, index) => (session.rowPrice(row) * scaleOf(limits[index].costs)) / scaleOf(first))
        : undefined;
    return { status, bound: bound / scaleOf(first), prices };
  }
  const lead = finder.minimise(normalised(first), {
    hints,
    floor: (request.floor ?? -Infinity) * scaleOf(first),
    pseudoCosts: starts[0]?.pseudoCosts,
  });
  if (!lead.values) return { status: lead.status };
  let { values, status } = lead;
  let gap = gapOf(lead);
  let held = first;
  for (const [index, costs] of tieBreakers.entries()) {
    const unproven = index + 1 >= (request.proven ?? Infinity);
    const inexact = request.gap > 0 && gap > 0;
    const brief = unproven || (inexact && !problem.integer.includes(1));
    if (brief) finder.reduceEffort(unproven && inexact ? "polish" : "search");
    const reached = dot(held, values);
    session.expectNewCosts();
    const { loosen } = addLimit(session, held, reached);
    let next: Run | undefined;
    for (const tolerance of TIE_TOLERANCES) {
      loosen(tolerance * (1 + Math.abs(reached)));
      next = finder.minimise(normalised(costs), { known: values });
      if (next.status !== "infeasible") break;
    }
    if (next?.status === "unbounded") return { status: "unbounded" };
    // If rounding has made even the known solution infeasible, that solution stands.
    if (!next?.values) break;
    [values, held, gap] = [next.values, costs, brief ? gap : Math.max(gap, gapOf(next))];
    if (next.status === "time_limit") status = "time_limit";
  }

  return solutionOf(problem, {
    status,
    values,
    gap,
    bound: lead.bound / scaleOf(first),
    basis: finder.basis,
    pseudoCosts: finder.pseudoCosts,
  });
}

/** Clears the values of the solver's rounding, and adds their totals. */
export function solutionOf(problem: Problem, found: Solution & { readonly values: Float64Array }): Solution {
  const values = cleaned(problem, found.values);
  return {
    ...found,
    values,
    totals: Object.fromEntries(Object.entries(problem.objectives).map(([name, costs]) => [name, dot(costs, values)])),
  };
}

/** A power of two that lifts small coefficients (tonnes per kWh, say) clear of the solver's fixed tolerances. */
function scaleOf(costs: Float64Array): number {
  let [logs, count] = [0, 0];
  for (let column = ONE + 1; column < costs.length; column++) {
    if (costs[column] === 0) continue;
    logs += Math.log2(Math.abs(costs[column]));
    count += 1;
  }
  return count === 0 ? 1 : 2 ** Math.max(0, Math.round(-logs / count));
}

function normalised(costs: Float64Array): Float64Array {
  const scale = scaleOf(costs);
  return costs.map((cost) => cost * scale);
}

/** Adds costs · x ≤ max, and gives a way to loosen it. */
function addLimit(session: Session, costs: Float64Array, max: number): { row: number; loosen(by: number): void } {
  const scale = scaleOf(costs);
  const terms: Term[] = [];
  costs.forEach((cost, column) => {
    if (cost !== 0) terms.push([column, cost * scale]);
  });
  const row = session.addRow(terms, max * scale);
  return { row, loosen: (by) => session.setRowUpper(row, (max + by) * scale) };
}

function cleaned({ lower, upper, integer }: Problem, values: Float64Array): Float64Array {
  return lower.map((_, column) => {
    const value = clamp(integer[column] ? Math.round(values[column]) : values[column], lower[column], upper[column]);
    return Math.abs(value) < 1e-9 ? 0 : value;
  });
}

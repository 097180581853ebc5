// One job from end to end: scaled, each objective in turn, the ties that are left, and the status.

import { clamp } from "../../../basics/numbers.js";
import type { Job, Request, Solution, Status } from "../../job.js";
import { acceptedGapOf } from "../../job.js";
import { costsOf, dot, type Problem } from "../../problem/problem.js";
import { dualsInOwnUnit, inSolverUnit, normalised, timesUnit, unitOf } from "../../problem/scaling.js";
import { gapOf, type Proof, type SearchDepth, statusOf } from "../proof.js";
import type { Effort, Session } from "../session.js";
import { NeedsBound } from "./lazy-constraints.js";
import { OptimumFinder } from "./optimum-finder.js";

export type LinearJob = Job & { readonly problem: Problem };

/** Room given to an earlier objective while a later one breaks its ties, if it will not hold exactly. */
const TIE_TOLERANCES = [0, 1e-9, 3e-8];

const NODE_ENTRIES = 2000;

/** From the worst to the best. A solution has the worst status of its objectives. */
const STATUSES: readonly Status[] = ["time_limit", "best_found", "optimal"];

/** A node of a larger problem is more work, so it gets fewer. */
function nodesFor({ problem, request: { nodes } }: LinearJob): number | undefined {
  return nodes && Math.ceil(nodes * Math.min(1, (NODE_ENTRIES / problem.rows.values.length) ** 2));
}

/** A pure function of the job, unless the time limit stops it. */
export async function solve(open: (problem: Problem, effort: Effort) => Session, job: LinearJob): Promise<Solution> {
  const { request, starts = [] } = job;

  const [problem, unit] = [inSolverUnit(job.problem), unitOf(job.problem)];
  const tally = { interior: 0, handedOver: 0 };
  const effort = {
    gap: request.gap,
    acceptedGap: acceptedGapOf(request),
    deadline: performance.now() + 1000 * (request.seconds ?? Infinity),
    nodeLimit: request.nodeLimit,
    nodes: nodesFor(job),
    keepsBasis: request.keepsBasis,
    tally,
  };
  const finder = new OptimumFinder(problem, (part) => open(part, effort));
  const similar = starts.map((start) => ({
    ...start,
    values:
      start.values?.length === problem.lower.length ? timesUnit(start.values, problem.counts, 1 / unit) : undefined,
  }));
  try {
    const found = { ...(await solveInTurn(finder, { ...job, problem, starts: similar })), tally };
    if (!found.values) return found;
    const values = timesUnit(cleaned(problem, found.values), problem.counts, unit);
    const totals = Object.entries(job.problem.objectives).map(([name, costs]) => [name, dot(costs, values)]);
    const duals = found.duals && { ...found.duals, rows: dualsInOwnUnit(job.problem, found.duals.rows) };
    return { ...found, values, duals, totals: Object.fromEntries(totals) };
  } catch (error) {
    if (error instanceof NeedsBound) return { status: "no_solution", unlimited: error.columns };
    throw error;
  } finally {
    finder.session.dispose();
  }
}

async function solveInTurn(
  finder: OptimumFinder,
  { problem, request, starts = [], standing }: LinearJob,
): Promise<Solution> {
  const [first, ...tieBreakers] = request.minimise.map((weights) => normalised(costsOf(problem, weights)));
  const limits = request.limits.map(({ on, max }) => {
    const { costs, scale } = normalised(costsOf(problem, on));
    return { costs, scale, max: max * scale };
  });
  const linear = problem.integer.includes(1) ? undefined : finder.warm;

  const rows = limits.map(({ costs, max }) => finder.limit(costs, max).row);
  if (starts[0]?.basis) linear?.startFromBasis(starts[0].basis);

  if (request.relaxed) {
    finder.session.minimise(first.costs);
    const run = await finder.session.relax();
    return { status: statusOf(run, 0), bound: run.bound / first.scale };
  }

  const hints = starts.flatMap(({ values }) => (values ? [values] : []));
  const lead = await finder.minimise({
    costs: first.costs,
    hints,
    // Ties are broken at the level that was reached, which within a gap must not hang on the neighbour.
    guides: tieBreakers.length === 0 ? hints : [],
    floor: (request.floor ?? -Infinity) * first.scale,
    ceiling: (request.ceiling ?? Infinity) * first.scale,
    pseudoCosts: starts[0]?.pseudoCosts,
    dives: request.heuristicOnly,
    tell: ({ objective, bound }) => standing?.set([objective / first.scale, Math.min(objective, bound) / first.scale]),
  });
  if (request.ceiling !== undefined && lead.bound >= lead.ceiling)
    return { status: "infeasible", bound: lead.bound / first.scale };
  if (!lead.values || lead.unbounded) return { status: unsolved(lead) };

  const proofs = [lead];
  let gapOfTies = 0;
  let [values, held, timedOut] = [lead.values, first.costs, false];
  for (const [index, { costs }] of tieBreakers.entries()) {
    const depth = depthOf(problem, request, index + 1, proofs);
    const next = await breakTies(finder, held, costs, values, depth);
    if (depth === "proof" || next.unbounded) proofs.push(next);
    else if (index + 1 < (request.proven ?? Infinity)) gapOfTies = Math.max(gapOfTies, gapOf(next));
    [values, held, timedOut] = [next.values ?? values, costs, timedOut || next.timedOut];
  }
  if (proofs.some((proof) => proof.unbounded)) return { status: "unbounded" };
  if (!request.anyOptimum) values = await finder.leastThroughput(values, held);
  // Breaking the ties must not have cost the first objective anything. If it has, that shows.
  const drifted = dot(first.costs, values);
  if (drifted > lead.objective + 1e-6 * Math.abs(lead.objective) + lead.rounding) lead.objective = drifted;
  const statuses = [...proofs.map((proof) => statusOf(proof, acceptedGapOf(request))), timedOut && "time_limit"];
  const status = STATUSES.find((each) => statuses.includes(each)) ?? "best_found";

  const isSlack = ({ costs, max }: (typeof limits)[number]) => dot(costs, values) < max - 1e-6 * (1 + Math.abs(max));
  const duals = (await finder.firstDuals(first.costs, limits))?.map((dual) => dual / first.scale);
  return {
    status,
    values,
    linear: linear !== undefined,
    duals: duals && {
      rows: duals,
      limits: rows.map((row, at) => (isSlack(limits[at]) ? 0 : duals[row] * limits[at].scale)),
    },
    gap: Math.max(...proofs.map(gapOf)),
    gapOfTies,
    bound: Math.min(lead.bound, lead.objective) / first.scale,
    basis: finder.basis,
    pseudoCosts: finder.pseudoCosts,
  };
}

function unsolved(proof: Proof): Status {
  const status = statusOf(proof, 0);
  if (status !== "no_solution" || proof.timedOut || proof.spent) return status;
  throw new Error(
    "The solver's rounding let it neither find a solution nor rule one out. Lower any max that is far above what is needed.",
  );
}

/** Once an objective is only within its gap, proving the best of its ties can cost far more than finding it did. */
function depthOf(problem: Problem, request: Request, index: number, earlier: readonly Proof[]): SearchDepth {
  const inexact = request.gap > 0 && earlier.some((proof) => gapOf(proof) > 0);
  if (index >= (request.proven ?? Infinity)) return inexact ? "polish" : "search";
  return inexact && !problem.integer.includes(1) ? "search" : "proof";
}

/** Minimises `costs` among the solutions that are as good as the known one in `held`. */
async function breakTies(
  finder: OptimumFinder,
  held: Float64Array,
  costs: Float64Array,
  known: Float64Array,
  depth: SearchDepth,
): Promise<Proof> {
  const reached = dot(held, known);
  if (finder.settlesOnFace(held, { costs, known, depth })) return finder.minimise({ costs, known, depth });

  const { moveTo } = finder.limit(held, reached);
  for (let attempt = 0; ; attempt++) {
    moveTo(reached + TIE_TOLERANCES[attempt] * (1 + Math.abs(reached)) + (attempt > 1 ? 1e-6 : 0));
    const proof = await finder.minimise({ costs, known, depth });
    // A bound above the known solution shows that rounding has cut that off.
    const cutOff = gapOf({ objective: proof.bound, bound: proof.objective, rounding: proof.rounding }) > 0;
    if (proof.bound < proof.objective || !cutOff) return proof;
    if (attempt < TIE_TOLERANCES.length - 1) continue;
    if (proof.bound === Infinity) proof.bound = -Infinity;
    return proof;
  }
}

/** Clears the values of the solver's rounding. */
function cleaned({ lower, upper, integer }: Problem, values: Float64Array): Float64Array {
  const clean = new Float64Array(lower.length);
  for (let column = 0; column < clean.length; column++) {
    const value = clamp(integer[column] ? Math.round(values[column]) : values[column], lower[column], upper[column]);
    if (Math.abs(value) >= 1e-9) clean[column] = value;
  }
  return clean;
}

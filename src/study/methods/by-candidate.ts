// One problem for each candidate and one for none, best linear bound first, until no bound leaves hope.

import pMap from "p-map";
import { range } from "../../basics/numbers.js";
import { roundingOf } from "../../model/accounts/magnitude.js";
import { buildModel } from "../../model/build.js";
import { candidatesOf } from "../../model/candidates.js";
import type { System } from "../../model/system/system.js";
import type { CachedSolution } from "../../solver/executors/cached.js";
import type { Request, Status } from "../../solver/job.js";
import { weighted } from "../../solver/job.js";
import { gapOf, statusOf } from "../../solver/methods/proof.js";
import { compareCosts } from "../../solver/methods/stepwise/merit-order.js";
import type { Means, Method } from "./method.js";
import { solveModel } from "./method.js";

/** A fixed number, so that which candidates get skipped never depends on the machine. */
const CANDIDATES_AT_ONCE = 2;

type Tried = CachedSolution & { readonly part: number };

export function byCandidate(system: System, { solver }: Means): Method | undefined {
  const candidates = candidatesOf(system) ?? [];
  if (candidates.length < 2) return undefined;
  // Models are built when needed and not kept, since there can be many. Part 0 is that of no candidate.
  const modelOf = (part: number) =>
    buildModel(system, { without: candidates.filter((_, index) => index + 1 !== part), with: candidates[part - 1] });
  const solvePart = async (part: number, request: Request) => ({
    ...(await solveModel(system, modelOf(part), solver, request)),
    part,
  });
  return {
    solve: (request) => searchParts(system, candidates.length + 1, request, solvePart),
    modelOf: ({ part = 0 }) => modelOf(part),
  };
}

async function searchParts(
  system: System,
  count: number,
  request: Request,
  solvePart: (part: number, request: Request) => Promise<Tried>,
): Promise<Tried> {
  const relax = async (part: number) => {
    const { status, bound = -Infinity } = await solvePart(part, {
      ...request,
      minimise: request.minimise.slice(0, 1),
      relaxed: true,
    });
    return { part, bound: status === "infeasible" ? Infinity : bound };
  };
  const waiting = (await pMap(range(count), relax, { concurrency: 4 })).sort(
    (a, b) => a.bound - b.bound || a.part - b.part,
  );
  const costsOf = ({ totals = {} }: Tried) => request.minimise.map((weights) => weighted(weights, totals));
  const roundings = request.minimise.map((weights) => weighted(weights, roundingOf(system)));
  const noiseOf = (value: number, k = 0) => 1e-8 * Math.abs(value) + roundings[k];
  const tried: Tried[] = [];
  const leader = () =>
    tried
      .filter(({ totals }) => totals)
      .sort((a, b) => compareCosts(costsOf(a), costsOf(b), costsOf(a).map(noiseOf)))
      .at(0);
  const hopeless = (bound: number) => {
    const best = leader();
    if (!best || bound === Infinity) return bound === Infinity;
    const [objective] = costsOf(best);
    // A candidate that could tie on the first objective might win on the next.
    return request.minimise.length > 1
      ? bound > objective + noiseOf(objective)
      : gapOf({ objective, bound }) <= request.gap;
  };
  while (waiting.length > 0 && (tried.length === 0 || !hopeless(waiting[0].bound))) {
    const next = waiting.splice(0, CANDIDATES_AT_ONCE);
    tried.push(
      ...(await Promise.all(next.map(async ({ part, bound }) => ({ bound, ...(await solvePart(part, request)) })))),
    );
  }

  const best = leader();
  const ended = (...statuses: Status[]) => tried.some(({ status }) => statuses.includes(status));
  const open = [...tried.filter(({ status }) => status !== "infeasible"), ...waiting];
  const standing = {
    objective: best ? costsOf(best)[0] : Infinity,
    bound: Math.min(...open.map((each) => each.bound ?? -Infinity)),
    rounding: roundings[0],
    timedOut: ended("time_limit", "no_solution"),
    unbounded: ended("unbounded"),
  };
  const status = statusOf(standing, request.gap);
  if (!best || status === "unbounded") return { ...(tried.find((each) => each.status === status) ?? tried[0]), status };
  const gap = Math.max(best.gap ?? 0, gapOf(standing));
  return { ...best, bound: standing.bound, gap, status: status === "optimal" ? best.status : status };
}

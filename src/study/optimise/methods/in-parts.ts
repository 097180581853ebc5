// A system whose parts are solved one by one, as its years or its periods can be. Its totals are their weighted sums.

import { hashOf } from "../../../basics/hash.js";
import { range, sum } from "../../../basics/numbers.js";
import { roundingOf } from "../../../model/system/magnitude.js";
import type { Plan, Prices, Schedule } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import type { Request } from "../../../solver/job.js";
import { acceptedGapOf } from "../../../solver/job.js";
import { gapOf, statusOf } from "../../../solver/methods/proof.js";
import { weighted } from "../../../solver/problem/objectives.js";
import { countedMap, NO_PROGRESS } from "../../progress.js";
import type { CaseSolution, InnerMethods, Method, SolutionReader, SolverContext } from "./method.js";

/** A part's solution, read at once so that the parts' problems need not all be kept. */
export interface SolvedPart {
  readonly solution: CaseSolution;
  readonly plan?: Plan;
  readonly prices?: Prices;
  /** With its values, where it has a schedule that another may replace. */
  readonly scheduled?: CaseSolution;
}

export interface Partition {
  /** What they are called in the progress. */
  readonly noun: string;
  readonly count: number;
  methodsOf(part: number): InnerMethods;
  /** The share of a request that falls on a part. Its objectives add up to the whole one's. */
  requestOf(request: Request, part: number): Request;
  scheduleOf(whole: Schedule, part: number): Schedule;
  join(
    parts: readonly SolvedPart[],
    plans: readonly Plan[],
  ): { plan: Plan; prices?: Prices; totals: Record<string, number> };
}

const PARTS_AT_ONCE = 4;

const kept = new WeakMap<object, { reader: SolutionReader; scheduled: readonly (CaseSolution | undefined)[] }>();

export function readPart(methods: InnerMethods, found: CaseSolution): SolvedPart {
  const { values, duals, basis, ...solution } = found;
  const model = values && methods.modelOf(found);
  const [plan, prices] = [values && model?.planOf(values), model?.pricesOf?.(found.request, found)];
  const nodes = prices?.nodes() ?? [];
  return {
    solution,
    plan,
    prices: prices && { ...prices, nodes: () => nodes },
    scheduled: plan?.schedule?.size ? found : undefined,
  };
}

/** The solution of the whole; or that of a part that has none, with its number. */
export function joinedSolution(
  system: System,
  partition: Partition,
  request: Request,
  parts: readonly SolvedPart[],
): Omit<CaseSolution, "method" | "request"> {
  const solutions = parts.map(({ solution }, part) => ({ ...solution, part, tested: undefined }));
  const failed = solutions.filter(({ totals }) => !totals);
  if (failed.length > 0) return failed.find(({ status }) => status === "infeasible") ?? failed[0];

  const { plan, prices, totals } = partition.join(
    parts,
    parts.flatMap((part) => part.plan ?? []),
  );
  // The plan is kept in its place.
  const values = new Float64Array(0);
  kept.set(values, {
    reader: { planOf: () => plan, pricesOf: () => prices },
    scheduled: parts.map(({ scheduled }) => scheduled),
  });

  const objective = weighted(request.minimise[0], totals);
  const open = solutions.map(
    ({ request: own, totals: reached = {}, bound = -Infinity }) => weighted(own.minimise[0], reached) - bound,
  );
  const standing = {
    objective,
    bound: objective - sum(open),
    rounding: weighted(request.minimise[0], roundingOf(system)),
    timedOut: solutions.some(({ status }) => status === "time_limit"),
  };
  // Each part's gap is also that of the objectives that break its ties.
  const hasTies = Math.min(request.proven ?? Infinity, request.minimise.length) > 1;
  const status = statusOf(standing, acceptedGapOf(request));
  const unproven = hasTies ? solutions.find((part) => part.status !== "optimal") : undefined;
  return {
    status: status === "optimal" && unproven ? unproven.status : status,
    values,
    totals,
    bound: standing.bound,
    gap: Math.max(gapOf(standing), ...solutions.map(({ gap = 0 }) => (hasTies ? gap : 0))),
    key: hashOf(solutions.map(({ key }) => key)),
    cached: solutions.every(({ cached }) => cached),
  };
}

export const readerOfParts = ({ values }: CaseSolution): SolutionReader =>
  kept.get(values as object)?.reader as SolutionReader;

/** The request of one part, with its share of the time. */
export const requestOfPart = (partition: Partition, request: Request, part: number): Request =>
  partition.requestOf(
    { ...request, floor: undefined, seconds: request.seconds && request.seconds / partition.count },
    part,
  );

/** Solves the parts side by side, for the requests that it `takes`. */
export function inParts(
  system: System,
  { progress = NO_PROGRESS }: SolverContext,
  partition: Partition,
  takes: (request: Request) => boolean,
): Method {
  const eachPart = (work: (methods: InnerMethods, part: number) => Promise<CaseSolution>) =>
    countedMap(progress, partition.noun, range(partition.count), PARTS_AT_ONCE, async (part) => {
      const methods = partition.methodsOf(part);
      return readPart(methods, await work(methods, part));
    });
  const solve = async (request: Request) => {
    const parts = await eachPart((methods, part) => methods.solve(requestOfPart(partition, request, part)));
    return joinedSolution(system, partition, request, parts);
  };

  /** Each part keeps the better of the two schedules. */
  const reschedule = async ({ values }: CaseSolution, other: Schedule, request: Request) => {
    const own = kept.get(values as object)?.scheduled.filter((solution) => solution !== undefined) ?? [];
    // Another schedule could leave a store too empty for a start of an outage that was not held.
    if (own.length < partition.count || own.some(({ tested }) => tested)) return undefined;
    let isBetter = false;
    const parts = await eachPart(async (methods, part) => {
      const asked = partition.requestOf(request, part);
      const found = await methods.reschedule(own[part], partition.scheduleOf(other, part), asked);
      isBetter ||= found !== undefined;
      return found ? { ...found, request: asked, method: own[part].method, part: own[part].part } : own[part];
    });
    return isBetter ? joinedSolution(system, partition, request, parts) : undefined;
  };

  return { solve: (request) => (takes(request) ? solve(request) : undefined), modelOf: readerOfParts, reschedule };
}

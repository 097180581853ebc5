// With the design given, each year is a problem of its own, and the totals are their sums.

import { hashOf } from "../../../basics/hash.js";
import { range, sum } from "../../../basics/numbers.js";
import { hasSeparateYears, yearSystemOf } from "../../../model/describe/year-systems.js";
import { joinedPlan, joinedPrices } from "../../../model/read/join-years.js";
import { roundingOf } from "../../../model/system/magnitude.js";
import type { System } from "../../../model/system/system.js";
import type { Request } from "../../../solver/job.js";
import { acceptedGapOf } from "../../../solver/job.js";
import { gapOf, statusOf } from "../../../solver/methods/proof.js";
import { weighted } from "../../../solver/problem/objectives.js";
import { countedMap, NO_PROGRESS } from "../../progress.js";
import type { CaseSolution, InnerMethods, Method, SolutionReader, SolverContext } from "./method.js";

/** Fewer are quick enough as one problem. */
const FEWEST_STEPS = 10_000;
const YEARS_AT_ONCE = 4;

export const runsYearByYear = (system: System): boolean =>
  system.timeline.steps.length >= FEWEST_STEPS && hasSeparateYears(system);

export function yearByYear(
  system: System,
  { progress = NO_PROGRESS }: SolverContext,
  methodsFor: (system: System) => InnerMethods,
): Method {
  const { years } = system.timeline;
  const readers = new WeakMap<object, SolutionReader>();

  /** It is read at once, so that the years' problems need not all be kept. */
  const solveYear = async (year: number, request: Request) => {
    const methods = methodsFor(yearSystemOf(system, year));
    const found = await methods.solve({
      ...request,
      floor: undefined,
      seconds: request.seconds && request.seconds / years,
    });
    const { values, duals, basis, ...solution } = found;
    const model = values && methods.modelOf(found);
    const prices = model?.pricesOf?.(request, found);
    const nodes = prices?.nodes() ?? [];
    return { solution, plan: values && model?.planOf(values), prices: prices && { ...prices, nodes: () => nodes } };
  };

  const solve = async (request: Request) => {
    const all = await countedMap(progress, "years", range(years), YEARS_AT_ONCE, (year) => solveYear(year, request));
    const [solutions, plans] = [all.map(({ solution }) => solution), all.flatMap(({ plan }) => plan ?? [])];
    const failed = solutions.filter(({ totals }) => !totals);
    if (failed.length > 0) return failed.find(({ status }) => status === "infeasible") ?? failed[0];
    const [plan, prices] = [joinedPlan(plans), joinedPrices(all.map((each) => each.prices))];
    // The plan is kept in its place.
    const values = new Float64Array(0);
    readers.set(values, { planOf: () => plan, pricesOf: () => prices });
    return { ...together(system, request, solutions), values };
  };

  return {
    solve: (request) => (request.limits.length === 0 ? solve(request) : undefined),
    modelOf: ({ values }) => readers.get(values as object) as SolutionReader,
  };
}

function together(
  system: System,
  request: Request,
  years: readonly CaseSolution[],
): Omit<CaseSolution, "method" | "request"> {
  const totals = Object.fromEntries(
    Object.keys(years[0].totals ?? {}).map((name) => [name, sum(years.map((year) => year.totals?.[name] ?? 0))]),
  );
  const standing = {
    objective: weighted(request.minimise[0], totals),
    bound: sum(years.map(({ bound = -Infinity }) => bound)),
    rounding: weighted(request.minimise[0], roundingOf(system)),
    timedOut: years.some(({ status }) => status === "time_limit"),
  };
  // Each year's gap is also that of the objectives that break its ties.
  const hasTies = Math.min(request.proven ?? Infinity, request.minimise.length) > 1;
  const status = statusOf(standing, acceptedGapOf(request));
  const unproven = hasTies ? years.find((year) => year.status !== "optimal") : undefined;
  return {
    status: status === "optimal" && unproven ? unproven.status : status,
    totals,
    bound: standing.bound,
    gap: Math.max(gapOf(standing), ...years.map(({ gap = 0 }) => (hasTies ? gap : 0))),
    key: hashOf(years.map(({ key }) => key)),
    cached: years.every(({ cached }) => cached),
  };
}

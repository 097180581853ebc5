// With the design given, each year is a problem of its own, and the totals are their sums.

import { hashOf } from "../../../basics/hash.js";
import { range, sum } from "../../../basics/numbers.js";
import type { Period } from "../../../days/timeline.js";
import { hasSeparateYears, yearSystemOf } from "../../../model/describe/year-systems.js";
import { joinedPlan, joinedPrices } from "../../../model/read/join-years.js";
import { roundingOf } from "../../../model/system/magnitude.js";
import type { Schedule } from "../../../model/system/plan.js";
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
  const kept = new WeakMap<object, { reader: SolutionReader; scheduled: readonly (CaseSolution | undefined)[] }>();

  const inTurn = (work: (methods: InnerMethods, year: number) => Promise<CaseSolution>) =>
    countedMap(progress, "years", range(years), YEARS_AT_ONCE, async (year) => {
      const methods = methodsFor(yearSystemOf(system, year));
      return readYear(methods, await work(methods, year));
    });

  const join = (request: Request, all: readonly ReturnType<typeof readYear>[]) => {
    const [solutions, plans] = [all.map(({ solution }) => solution), all.flatMap(({ plan }) => plan ?? [])];
    const failed = solutions.filter(({ totals }) => !totals);
    if (failed.length > 0) return failed.find(({ status }) => status === "infeasible") ?? failed[0];
    const [plan, prices] = [joinedPlan(plans), joinedPrices(all.map((each) => each.prices))];
    // The plan is kept in its place.
    const values = new Float64Array(0);
    kept.set(values, {
      reader: { planOf: () => plan, pricesOf: () => prices },
      scheduled: all.map(({ scheduled }) => scheduled),
    });
    return { ...together(system, request, solutions), values };
  };

  const solve = async (request: Request) => {
    const own = { ...request, floor: undefined, seconds: request.seconds && request.seconds / years };
    return join(request, await inTurn((methods) => methods.solve(own)));
  };

  /** Each year keeps the better of the two schedules. */
  const reschedule = async ({ values }: CaseSolution, other: Schedule, request: Request) => {
    const own = kept.get(values as object)?.scheduled.filter((solution) => solution !== undefined) ?? [];
    if (own.length < years) return undefined;
    let isBetter = false;
    const all = await inTurn(async (methods, year) => {
      const found = await methods.reschedule(own[year], scheduleIn(other, system.timeline.periods[year]), request);
      isBetter ||= found !== undefined;
      return found ? { ...found, request, method: own[year].method, part: own[year].part } : own[year];
    });
    return isBetter ? join(request, all) : undefined;
  };

  return {
    solve: (request) => (request.limits.length === 0 ? solve(request) : undefined),
    modelOf: ({ values }) => kept.get(values as object)?.reader as SolutionReader,
    reschedule,
  };
}

/** A year is read at once, so that the years' problems need not all be kept. Only a schedule's values are needed again. */
function readYear(methods: InnerMethods, found: CaseSolution) {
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

function scheduleIn(schedule: Schedule, { steps }: Period): Schedule {
  const cut = (values: Float64Array) => values.subarray(steps[0].index, steps[0].index + steps.length);
  return new Map([...schedule].map(([owner, switches]) => [owner, switches.map(cut)]));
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

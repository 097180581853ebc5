// The periods of a pathway as problems of their own: where the design is given, and where each is sized without foresight.

import { InputError } from "../../../basics/errors.js";
import { sum } from "../../../basics/numbers.js";
import { isOnCapital } from "../../../model/describe/yearly-limits.js";
import { describeSystem } from "../../../model/model.js";
import { accountsOf, totalsOf } from "../../../model/read/accounts.js";
import type { StandingCharge } from "../../../model/system/charges.js";
import { isOpen } from "../../../model/system/flows.js";
import { ofPeriod, pathwayPlanOf, pathwayTotals } from "../../../model/system/pathway.js";
import { operatedIn, type PathwayPeriod, type System } from "../../../model/system/system.js";
import type { Request } from "../../../solver/job.js";
import { type Limit, type Weights, weighted } from "../../../solver/problem/objectives.js";
import { NO_PROGRESS } from "../../progress.js";
import {
  inParts,
  joinedSolution,
  type Partition,
  readerOfParts,
  readPart,
  requestOfPart,
  type SolvedPart,
} from "./in-parts.js";
import type { InnerMethods, Method, SolverContext } from "./method.js";

/** The period whose year a limit is on. Nothing, if it is on a total. */
function periodOfLimit({ pathway = [], yearlyLimits = [] }: System, { on }: Limit): number | undefined {
  const year = yearlyLimits.find(({ measure }) => Object.keys(on).join() === measure)?.calendarYear;
  return year && pathway.findLastIndex(({ system }) => Number(system.scenario.period?.calendarYear) <= year);
}

/** A request as it falls on one period: its share of each objective, and the limits on its years. */
export function requestInPeriod(system: System, request: Request, period: number): Request {
  const weights = system.pathway?.[period].weights ?? {};
  const weighed = (own: Weights) =>
    Object.fromEntries(Object.entries(own).map(([name, weight]) => [name, weight * (weights[name] ?? 1)]));
  return {
    ...request,
    minimise: request.minimise.map(weighed),
    limits: request.limits.filter((limit) => periodOfLimit(system, limit) === period),
  };
}

export const limitsOnTotals = (system: System, { limits }: Request): Limit[] =>
  limits.filter((limit) => periodOfLimit(system, limit) === undefined);

function partitionOf(
  system: System,
  pathway: readonly PathwayPeriod[],
  methodsFor: (system: System) => InnerMethods,
): Partition {
  return {
    noun: "periods",
    count: pathway.length,
    methodsOf: (period) => methodsFor(pathway[period].system),
    requestOf: (request, period) => requestInPeriod(system, request, period),
    scheduleOf: ofPeriod,
    join(parts, plans) {
      const periods = parts.flatMap(({ prices }) => prices ?? []);
      const limits = periods.flatMap((own, index) =>
        own.limits.map(({ name, perUnit }) => ({ name, perUnit: perUnit * (pathway[index].weights[own.metric] ?? 1) })),
      );
      return {
        plan: pathwayPlanOf(plans),
        prices: periods.length === parts.length ? { ...periods[0], limits, periods } : undefined,
        totals: pathwayTotals(
          pathway,
          parts.map(({ solution }) => solution.totals),
          [...system.metrics, ...system.sideTotals],
        ),
      };
    },
  };
}

export function periodByPeriod(
  system: System,
  context: SolverContext,
  methodsFor: (system: System) => InnerMethods,
): Method | undefined {
  const { pathway, futures } = system;
  const isGiven = operatedIn(system).every(({ assets }) =>
    assets.every((asset) => !isOpen(asset) && (!asset.stock?.isStaged || asset.stock.kept)),
  );
  if (!pathway || futures || !isGiven) return undefined;
  const isApart = (request: Request) =>
    limitsOnTotals(system, request).length === 0 && !request.limits.some(isOnCapital);
  return inParts(system, context, partitionOf(system, pathway, methodsFor), isApart);
}

/** Each period is sized as if it lasted for ever, given what the earlier ones bought. */
export function withoutForesight(
  system: System,
  { progress = NO_PROGRESS }: SolverContext,
  methodsFor: (system: System) => InnerMethods,
): Method | undefined {
  const { pathway } = system;
  if (!pathway) return undefined;
  const partition = partitionOf(system, pathway, methodsFor);
  const endless = chargesWithoutEnd(system);
  const solve = async (request: Request) => {
    if (limitsOnTotals(system, request).length > 0)
      throw new InputError(
        undefined,
        'A stage\'s "limits" are on totals over all periods, which foresight: none cannot see. Use "yearly_limits".',
      );
    const parts: SolvedPart[] = [];
    for (const [index, { system: own }] of pathway.entries()) {
      const seen = { ...own, standing: endless[index], inherited: parts.at(-1)?.plan?.sizes };
      const asked = requestOfPart(partition, request, index);
      // What is bought earlier may have to be replaced now.
      const limits = asked.limits.map(({ on, max }) => ({
        on,
        max: max - sum(parts.map(({ solution }) => weighted(on, solution.totals ?? {}))),
      }));
      const methods = methodsFor(seen);
      const found = await progress.doing(`sizing ${own.scenario.period?.calendarYear} by itself`, () =>
        methods.solve({ ...asked, limits }),
      );
      parts.push(atTrueCost(readPart(methods, found), seen, own));
      if (!found.totals) break;
    }
    return joinedSolution(system, partition, request, parts);
  };
  return { solve, modelOf: readerOfParts };
}

/** Each period's standing charges, if the project's end took nothing from what equipment is worth. */
function chargesWithoutEnd(system: System): (readonly StandingCharge[])[] {
  const { scenario, timeline, terms } = system;
  const { finance } = scenario.value;
  const value = { ...scenario.value, finance: { ...finance, residual: undefined } };
  const endless =
    (finance?.residual ?? "annuity") === "annuity" ? system : describeSystem({ ...scenario, value }, timeline, terms);
  return operatedIn(endless).map(({ standing }) => standing);
}

function atTrueCost(part: SolvedPart, seen: System, real: System): SolvedPart {
  const { plan, solution } = part;
  if (!plan || !solution.totals || seen.standing === real.standing) return part;
  const [before, after] = [seen, real].map((own) => totalsOf(own, accountsOf(own, plan)).cost);
  const totals = { ...solution.totals, cost: solution.totals.cost + after - before };
  const bound =
    solution.bound === undefined
      ? undefined
      : solution.bound + (solution.request.minimise[0].cost ?? 0) * (after - before);
  return { ...part, solution: { ...solution, totals, bound } };
}

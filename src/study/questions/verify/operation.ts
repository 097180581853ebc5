// Runs a fixed design on all the data.

import { remember } from "../../../basics/memo.js";
import { range, showNumber, sum } from "../../../basics/numbers.js";
import { stepModel } from "../../../model/formulate/stepwise.js";
import { LOSS_OF_SUPPLY } from "../../../model/system/charges.js";
import { roundingOf } from "../../../model/system/magnitude.js";
import { pathwayPlanOf } from "../../../model/system/pathway.js";
import type { CostedPlan } from "../../../model/system/plan.js";
import { operatedIn, type System, switchesOften, withEachOperated } from "../../../model/system/system.js";
import { showPeriod } from "../../../scenario/periods.js";
import type { InvestmentPeriod } from "../../../scenario/scenario.js";
import type { Solver } from "../../../solver/executors/cached.js";
import { effortOf, type Request } from "../../../solver/job.js";
import { gapOf, statusOf } from "../../../solver/methods/proof.js";
import { type Limit, weighted } from "../../../solver/problem/objectives.js";
import { Case } from "../../optimise/case/case.js";
import { costedPlan } from "../../optimise/case/costing.js";
import { type Indices, withIndices } from "../../optimise/case/indices.js";
import { nearLimits, withinOrNearLimits } from "../../optimise/case/relax-limits.js";
import { limitsOnTotals, requestInPeriod } from "../../optimise/methods/period-by-period.js";
import { countedMap, type Progress, withoutStanding } from "../../progress.js";
import {
  canRoll,
  fitsOneProblem,
  isAffordable,
  needsWindows,
  operateInWindows,
  type RollingResult,
} from "./windows.js";

export interface Operation {
  readonly status: string;
  readonly gap?: number;
  readonly costed?: CostedPlan;
  readonly notes: readonly string[];
}

export interface OperationContext {
  /** The design on all the data. */
  systemOf(mayFallShort: boolean): System;
  readonly solver: Solver;
  readonly indices: Indices;
  readonly progress: Progress;
}

/** Runs a design for its own objective: within its limits if it can, and else as near to them as it can be. */
export async function operateDesign(operating: OperationContext, request: Request): Promise<Operation> {
  const systems = new Map<boolean, System>();
  const systemOf = (mayFallShort: boolean) => remember(systems, mayFallShort, () => operating.systemOf(mayFallShort));
  const { solver, indices, progress } = operating;
  const { minimise } = request;
  if (systemOf(false).pathway) return inPeriods({ ...operating, systemOf }, request);
  if (!fitsOneProblem(systemOf(false)) && isAffordable(systemOf(false)) && !stepModel(systemOf(false)))
    return inSeparateYears({ ...operating, systemOf }, request);
  if (needsWindows(systemOf(false))) {
    const scheduled = await inWindowsSideBySide({ ...operating, systemOf }, request);
    if (scheduled) return scheduled;
  }
  if (needsWindows(systemOf(false)) && canRoll(systemOf(false))) {
    // A window must end with a solution, so no count of nodes cuts it short.
    const effort = { ...effortOf(request), nodes: undefined, nodeLimit: undefined };
    const least = { minimise: [{ [LOSS_OF_SUPPLY]: 1 }, ...minimise], proven: 2, limits: [], ...effort };
    const { costed, ...rest } = judged(await operateInWindows(systemOf(true), solver, least, progress), request);
    return { ...rest, costed: costed && { ...costed, totals: withIndices(costed.totals, await indices.known()) } };
  }

  return asOneCase({ ...operating, systemOf }, request);
}

async function asOneCase(
  { systemOf, solver, indices, progress }: OperationContext,
  request: Request,
): Promise<Operation> {
  const { minimise, limits } = request;
  const caseOf = (mayFallShort: boolean) =>
    new Case(systemOf(mayFallShort), { solver, progress }, { ...effortOf(request), limits: {} }, indices);
  const isOnUnmet = ({ on }: Limit) => LOSS_OF_SUPPLY in on;
  const [unmet, others] = [limits.filter(isOnUnmet), limits.filter((limit) => !isOnUnmet(limit))];

  let subject = caseOf(unmet.length > 0);
  let solution = await withinOrNearLimits(subject, { minimise, limits: [...unmet, ...others] });
  if (solution.status === "infeasible") {
    subject = caseOf(true);
    solution = await nearLimits(subject, { minimise, limits: [{ on: { [LOSS_OF_SUPPLY]: 1 }, max: 0 }, ...others] });
  }
  return {
    status: solution.status,
    gap: solution.gap,
    costed: await subject.costed(solution),
    notes: solution.status === "optimal" ? [] : [await subject.explain(solution)],
  };
}

/** Each period is run by itself, unless that breaks a limit on a total and all of them fit into one problem. */
async function inPeriods(operating: OperationContext, request: Request): Promise<Operation> {
  const { systemOf, progress, indices } = operating;
  const whole = systemOf(false);
  const { pathway = [] } = whole;
  const onTotals = limitsOnTotals(whole, request);
  const onUnmet = onTotals.filter(({ on }) => LOSS_OF_SUPPLY in on);
  const each = await countedMap(progress, "periods", range(pathway.length), 4, (index) => {
    const own = requestInPeriod(whole, request, index);
    return operateDesign(
      {
        ...operating,
        progress: withoutStanding(progress),
        systemOf: (mayFallShort) => operatedIn(systemOf(mayFallShort))[index],
      },
      { ...own, limits: [...onUnmet, ...own.limits], seconds: own.seconds && own.seconds / pathway.length },
    );
  });
  const notes = each.flatMap((own, index) =>
    own.notes.map((note) => `In ${showPeriod(pathway[index].system.scenario.period as InvestmentPeriod)}: ${note}`),
  );
  const periods = each.flatMap(({ costed }) => costed ?? []);
  if (periods.length < each.length) return { status: each.find(({ costed }) => !costed)?.status ?? "", notes };

  const mayFallShort = periods.some(({ system }) => system.terms.mayFallShort);
  const system = withEachOperated(systemOf(mayFallShort), (_, index) => periods[index].system);
  const plan = pathwayPlanOf(periods.map((own) => own.plan));
  const costed = costedPlan(system, plan, { limits: [] }, await indices.known(system));
  const objectives = periods.map(({ totals }, index) =>
    weighted(requestInPeriod(whole, request, index).minimise[0], totals),
  );
  const open = sum(each.map(({ gap = Infinity }, index) => gap && gap * Math.abs(objectives[index])));
  const apart = {
    status: each.find(({ status }) => status !== "optimal")?.status ?? "optimal",
    gap: open < Infinity ? open && open / Math.abs(sum(objectives)) : undefined,
    costed,
    notes,
  };
  if (onUnmet.length === 0 && brokenLimits(costed, onTotals).length === 0) return apart;

  const run = operatedIn(whole).some(needsWindows) ? inWindowsSideBySide : asOneCase;
  const together = fitsOneProblem(whole) ? await run(operating, request) : undefined;
  const unsteered =
    "It was run period by period, which the limits on totals do not steer, so other operation may do better.";
  return together?.costed ? together : { ...apart, status: "best_found", gap: undefined, notes: [...notes, unsteered] };
}

/** Each year leaves as little unmet as it can. A limit on a total would link them, and so is only checked. */
async function inSeparateYears(
  { systemOf, solver, indices, progress }: OperationContext,
  request: Request,
): Promise<Operation> {
  const heuristicOnly = needsWindows(systemOf(true)) || undefined;
  const subject = new Case(
    systemOf(true),
    { solver, progress },
    { ...effortOf(request), heuristicOnly, limits: {} },
    indices,
  );
  const solution = await subject.solve({ minimise: [{ [LOSS_OF_SUPPLY]: 1 }, ...request.minimise], limits: [] });
  const costed = await subject.costed(solution);
  const isUnsteered =
    costed &&
    brokenLimits(
      costed,
      request.limits.filter(({ on }) => !(LOSS_OF_SUPPLY in on)),
    ).length > 0;
  const notes = [
    solution.status !== "optimal" && (await subject.explain(solution)),
    isUnsteered && "It was run year by year, which the limits do not steer, so other operation may keep them.",
  ].filter((note) => typeof note === "string");
  return { status: solution.status, gap: solution.gap, costed, notes };
}

/** Nothing, if the design has no on/off rules, or no schedule is found that serves all demand within the limits. */
async function inWindowsSideBySide(
  { systemOf, solver, indices, progress }: OperationContext,
  request: Request,
): Promise<Operation | undefined> {
  const { minimise, limits } = request;
  const system = systemOf(false);
  if (!switchesOften(system) || !fitsOneProblem(system) || limits.some(({ on }) => LOSS_OF_SUPPLY in on))
    return undefined;
  const subject = new Case(
    system,
    { solver, progress },
    { ...effortOf(request), heuristicOnly: true, limits: {} },
    indices,
  );
  const solution = await subject.solve({ minimise, limits });
  const costed = await subject.costed(solution);
  const room = solution.gap ? `, by at most ${showNumber(100 * solution.gap)} %` : "";
  const notes =
    solution.status === "optimal" ? [] : [`It was run in overlapping windows, so better operation may exist${room}.`];
  return costed && { status: solution.status, gap: solution.gap, costed, notes };
}

/** Windows can miss better operation. The ideal says by how much at most, and whether a shortfall is the design's own. */
function judged(windowed: RollingResult | undefined, { minimise, limits, gap: allowed }: Request): Operation {
  if (!windowed) {
    const remedy = "Let surpluses be dumped, loosen level.end, or raise time_limit.";
    return { status: "no_solution", notes: [`It was run in overlapping windows, and one had no solution. ${remedy}`] };
  }
  const { costed, ideal } = windowed;
  const unmet = costed.totals[LOSS_OF_SUPPLY];
  const unavoidable = ideal !== undefined && unmet <= ideal[LOSS_OF_SUPPLY] * (1 + 1e-6) + 1e-10;
  const standing = {
    objective: weighted(minimise[0], { ...costed.totals, cost: costed.modelledCost }),
    bound: unavoidable ? weighted(minimise[0], ideal) : -Infinity,
    rounding: weighted(minimise[0], roundingOf(costed.system)),
  };
  const gap = unavoidable ? gapOf(standing) : undefined;
  if (statusOf(standing, allowed) === "optimal" && limits.length === 0)
    return { status: "optimal", gap, costed, notes: [] };
  const room = gap === undefined || gap === Infinity ? "" : `, by at most ${showNumber(100 * gap)} %`;
  const notes = [
    `It was run in overlapping windows${limits.length > 0 ? ", which the limits do not steer" : ""}, so better operation may exist${room}.`,
    ...(unmet > 0 && !unavoidable ? ["Better operation may also leave less unmet."] : []),
  ];
  return { status: "best_found", gap, costed, notes };
}

export function brokenLimits(
  { totals, sideTotals, system }: CostedPlan,
  limits: readonly Limit[],
): { name: string; value: number; max: number }[] {
  const reached = limits.map(({ on, max }) => ({
    name: Object.keys(on).join(" + "),
    max,
    value: weighted(on, { ...totals, ...sideTotals }),
    rounding: weighted(on, roundingOf(system)),
  }));
  return reached.filter(({ value, max, rounding }) => value > max + 1e-6 * Math.abs(max) + rounding);
}

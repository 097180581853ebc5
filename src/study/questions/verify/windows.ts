// Runs a design a few days at a time, where all at once would be too hard.

import type { Step } from "../../../days/timeline.js";
import { stepModel } from "../../../model/formulate/stepwise.js";
import { buildModel, type Model } from "../../../model/model.js";
import { LOSS_OF_SUPPLY } from "../../../model/system/charges.js";
import { isMovable } from "../../../model/system/components.js";
import type { CostedPlan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import { waivableRules } from "../../../scenario/rule-names.js";
import type { Solver } from "../../../solver/executors/cached.js";
import type { Request, Solution } from "../../../solver/job.js";
import type { Problem } from "../../../solver/problem/problem.js";
import { relaxationOf } from "../../../solver/problem/relaxation.js";
import { windowOf } from "../../../solver/problem/window.js";
import { costedPlan } from "../../optimise/case/costing.js";
import { runsYearByYear } from "../../optimise/methods/year-by-year.js";
import type { Progress } from "../../progress.js";

const [KEPT_HOURS, LOOKAHEAD_HOURS] = [72, 24];
const FEWEST_STEPS = 400;
const MOST_FLOW_STEPS = 1_000_000;

/** Whether even its relaxation can be solved as one problem. */
export const fitsOneProblem = ({ timeline, flows, pathway }: System): boolean =>
  (pathway?.length ?? 1) * timeline.steps.length * flows.length <= MOST_FLOW_STEPS;

/** The same, or else year by year. */
export const isAffordable = (system: System): boolean =>
  fitsOneProblem(system) ||
  (runsYearByYear(system) &&
    (system.timeline.steps.length / system.timeline.years) * system.flows.length <= MOST_FLOW_STEPS);

/** Whether a long run is so large, or has so many either-or decisions, that it cannot be solved whole. */
export function needsWindows(system: System): boolean {
  const { timeline, converters, markets, running, scenario } = system;
  if (timeline.steps.length <= FEWEST_STEPS || stepModel(system)) return false;
  const priceOf = (flow: object) =>
    running.find(({ metric, per }) => metric === "cost" && "flow" in per && per.flow === flow)?.rate;
  const sellingPaysMore = markets.some(({ buy, sell }) => {
    const [buying, selling] = [buy, sell].map((trade) => trade && priceOf(trade.flow));
    return buying && selling && buying.filter((price, step) => price < -selling[step]).length > FEWEST_STEPS / 4;
  });
  const switching = converters.some(
    ({ asset, committed, maxRunningHours }) =>
      asset.most > 0 && (committed || maxRunningHours < Infinity || scenario.value.converters?.[asset.component].feeds),
  );
  return switching || sellingPaysMore || !isAffordable(system);
}

/** A window cannot see an outage or a session that lies beyond it, nor a rule on a whole year. */
export const canRoll = ({ scenario, demands, allowances }: System): boolean =>
  waivableRules(scenario).length + allowances.length === 0 && !demands.some(isMovable);

export interface RollingResult {
  readonly costed: CostedPlan;
  /** The metrics of the whole time without on/off rules, which no operation can beat. */
  readonly ideal?: Readonly<Record<string, number>>;
}

/**
 * Runs a fixed design a few days at a time, each window looking a day further than it keeps. All that came before
 * stays as it was decided, so on/off rules and levels hold across the seams, which the audit confirms. What needs a
 * longer view, such as levels, monthly bills and running hours, is steered by the relaxation of the whole time.
 */
export async function operateInWindows(
  system: System,
  solver: Solver,
  request: Request,
  progress: Progress,
): Promise<RollingResult | undefined> {
  const [model, { steps }] = [buildModel(system), system.timeline];
  const relaxed = fitsOneProblem(system) ? await solver(relaxationOf(model.problem), request) : undefined;
  const guide = relaxed?.status === "optimal" ? relaxed.values : undefined;
  const roll = (steering?: Float64Array, headroom = Infinity) =>
    progress.counting("windows", Math.ceil(steps.length / stepsIn(steps, KEPT_HOURS)), (advance) =>
      rollThrough(system, model, steering, headroom, (part) => solver(part, request), advance),
    );
  // Stores may get too full to end as they must, or the level at which the guide ends may be out of reach.
  const values = (await roll(guide)) ?? (guide && ((await roll(guide, 0)) ?? (await roll())));
  if (!values) return undefined;
  return { costed: costedPlan(system, model.planOf(values), { limits: [] }), ideal: guide && relaxed?.totals };
}

const stepsIn = (steps: readonly Step[], hours: number) => Math.max(1, Math.round(hours / steps[0].hours));

async function rollThrough(
  { timeline: { steps }, converters }: System,
  model: Model,
  guide: Float64Array | undefined,
  headroom: number,
  solve: (part: Problem) => Promise<Solution>,
  advance: () => void,
): Promise<Float64Array | undefined> {
  const stepOf = model.stepsOfColumns();
  const known = new Float64Array(stepOf.length).fill(Number.NaN).fill(1, 0, 1);
  for (const [column, least] of model.emptyAtTheEnd()) known[column] = guide?.[column] ?? least;

  const lookahead = stepsIn(
    steps,
    Math.max(LOOKAHEAD_HOURS, ...converters.map(({ minUp, minDown }) => minUp + minDown)),
  );

  for (let from = 0; from < steps.length; from += stepsIn(steps, KEPT_HOURS)) {
    const kept = from + stepsIn(steps, KEPT_HOURS);
    const last = steps[kept + lookahead - 1];
    const floors = new Map(
      guide && last
        ? model.levelsAfter(last).map((column) => [column, [guide[column], guide[column] + headroom] as const])
        : [],
    );
    const solution = async (held: typeof floors) => {
      const { part, columns } = windowOf(model.problem, { stepOf, known, guide }, from, kept + lookahead, held);
      const { values, totals } = await solve(part);
      return { values, columns, unmet: totals?.[LOSS_OF_SUPPLY] ?? Infinity };
    };
    // Demand is not cut to keep a store as full as the guide has it, unless it would be cut anyway.
    const steered = await solution(floors);
    const free = steered.unmet > 1e-12 && floors.size > 0 ? await solution(new Map()) : steered;
    const { values, columns } = free.unmet < steered.unmet - 1e-12 ? free : steered;
    if (!values) return undefined;
    for (const [column, own] of columns) if (stepOf[column] >= 0 && stepOf[column] < kept) known[column] = values[own];
    advance();
  }
  return known;
}

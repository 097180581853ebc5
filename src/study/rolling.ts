import { accountsOf, totalsOf } from "../model/accounts.js";
import { audit } from "../model/audit/audit.js";
import { buildModel } from "../model/build.js";
import { stepModel } from "../model/stepwise.js";
import type { System } from "../model/system.js";
import type { Request } from "../solver/job.js";
import type { Solver } from "../solver/solver.js";
import { windowOf } from "../solver/window.js";
import type { Outcome } from "./case.js";

const [KEPT_HOURS, LOOKAHEAD_HOURS] = [72, 24];
const FEWEST_STEPS = 400;
const MOST_FLOW_STEPS = 1_000_000;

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
  return switching || sellingPaysMore || timeline.steps.length * system.flows.length > MOST_FLOW_STEPS;
}

/**
 * Runs a fixed design a few days at a time, each window looking a day further than it keeps. All that came before
 * stays as it was decided, so on/off rules and levels hold across the seams, which the audit confirms.
 */
export async function operateInWindows(
  system: System,
  solver: Solver,
  request: Request,
  expect: (count: number) => void,
): Promise<Outcome | undefined> {
  const { steps } = system.timeline;
  const model = buildModel(system);
  const { problem } = model;
  const stepOf = model.stepsOfColumns();
  const known = new Float64Array(stepOf.length).fill(Number.NaN).fill(1, 0, 1);
  for (const [column, level] of model.emptyAtTheEnd()) known[column] = level;

  const stepsIn = (hours: number) => Math.max(1, Math.round(hours / steps[0].hours));
  const lookahead = stepsIn(
    Math.max(LOOKAHEAD_HOURS, ...system.converters.map(({ minUp, minDown }) => minUp + minDown)),
  );
  expect(Math.ceil(steps.length / stepsIn(KEPT_HOURS)));
  for (let from = 0; from < steps.length; from += stepsIn(KEPT_HOURS)) {
    const kept = from + stepsIn(KEPT_HOURS);
    const { part, columns } = windowOf(problem, stepOf, known, from, kept + lookahead);
    const { values } = await solver(part, request);
    if (!values) return undefined;
    for (const [column, own] of columns) if (stepOf[column] >= 0 && stepOf[column] < kept) known[column] = values[own];
  }

  const plan = model.planOf(known);
  const lines = accountsOf(system, plan);
  const totals = totalsOf(system, lines);
  audit(system, plan, { totals, claimed: totals, limits: [] });
  return { system, plan, lines, totals };
}

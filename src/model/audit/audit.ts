// Checks a plan against its system, without the matrix.

import { clamp, extent, sum } from "../../basics/numbers.js";
import type { Section } from "../../scenario/scenario.js";
import { type Limit, type Weights, weighted } from "../../solver/problem/objectives.js";
import { reservesOf } from "../read/outage-levels.js";
import { roundingOf } from "../system/magnitude.js";
import { partsOf } from "../system/parts.js";
import type { Plan } from "../system/plan.js";
import { operatedIn, type System } from "../system/system.js";
import { Auditor } from "./auditor.js";
import { auditConstraint } from "./constraints.js";
import { auditReserves } from "./reserves.js";
import { auditStock, auditSuccession } from "./stock.js";

/** A component's share of this job. */
export interface AuditRules<Part = unknown> {
  readonly section: Section;
  /** Checks the same rules on a plan, without the equations. */
  audit?(auditor: Auditor, part: Part): void;
}

export interface Claims {
  /** The metrics as the accounts give them. */
  readonly totals: Readonly<Record<string, number>>;
  /** The metrics as the solver gave them. */
  readonly claimed: Readonly<Record<string, number>>;
  readonly limits: readonly Limit[];
  /** How far the claims may overstate: within a gap, a solver can pay for a start or a purchase that it does not use. */
  readonly gap?: number;
  /** What the solver has proven that no plan is below. Bills that come to less were overstated in its problem. */
  readonly floor?: { readonly on: Weights; readonly bound: number };
  readonly byRules?: boolean;
}

/**
 * Checks a plan against the scenario, from its sizes and flows alone. It never looks at the matrix. Of a pathway, it
 * checks what ties the periods together, each of which is audited as a plan of its own.
 */
export function auditPlan(components: readonly AuditRules[], system: System, plan: Plan, claims: Claims): void {
  const auditor = new Auditor(system, plan, claims.byRules ?? false);
  if (system.pathway) {
    auditSuccession(auditor);
    auditTotals(auditor, claims);
    return;
  }
  auditSizes(auditor);
  auditStock(auditor);
  auditOperation(components, auditor);
  for (const constraint of system.constraints) auditConstraint(auditor, constraint);
  auditReserves(auditor);
  for (const run of plan.outages ?? [])
    auditOutageEvent(
      components,
      run.system,
      run.plan,
      run.outage.without,
      reservesOf(system, plan, run.start),
      auditor.noise,
    );
  auditTotals(auditor, claims);
}

function auditOperation(components: readonly AuditRules[], auditor: Auditor): void {
  auditFlows(auditor);
  for (const component of components)
    for (const part of partsOf(auditor.system, component.section)) component.audit?.(auditor, part);
}

/** Checks an island's plan, whose stores start with these reserves. */
export function auditOutageEvent(
  components: readonly AuditRules[],
  event: System,
  plan: Plan,
  without: readonly string[],
  reserves: ReadonlyMap<number, number>,
  noise: number,
): void {
  const stores = event.stores.map((store) => ({
    ...store,
    level: { ...store.level, startKwh: reserves.get(store.asset.id) },
  }));
  const auditor = new Auditor({ ...event, stores }, plan, false, noise);
  auditOperation(components, auditor);
  for (const flow of event.flows.filter(({ component }) => without.includes(component)))
    auditor.atMost(flow, "being out", extent(plan.flows[flow.id]).max, 0);
}

function auditSizes(auditor: Auditor): void {
  const { system, plan } = auditor;
  for (const asset of system.assets.filter(({ unlimited }) => !unlimited)) {
    const { size, units } = plan.sizes[asset.id];
    const fewest = asset.min === 0 && !asset.counted ? 0 : asset.fewest;
    auditor.counting.equal(asset, "its range of units", units, clamp(Math.round(units), fewest, asset.most));
    auditor.equal(
      asset,
      "its range of sizes",
      size,
      units === 0 ? 0 : clamp(size, units * asset.min, units * asset.max),
    );
  }
  for (const { name, counts, atMost, assets } of system.choices) {
    const built = assets.filter(({ id }) => plan.sizes[id].size > auditor.noise);
    const count =
      counts === "units"
        ? sum(built.map(({ id }) => plan.sizes[id].units))
        : new Set(built.map(({ component }) => component)).size;
    auditor.counting.atMost(name, "its limit", count, atMost);
  }
}

function auditFlows(auditor: Auditor): void {
  const { system, plan } = auditor;
  const signed = new Set(system.demands.map(({ flow }) => flow.id));
  const lowest = new Map([...new Set(plan.flows)].map((power) => [power, extent(power).min]));
  for (const flow of system.flows)
    if (!signed.has(flow.id)) auditor.atMost(flow, "flowing only one way", 0, lowest.get(plan.flows[flow.id]) ?? 0);

  for (const step of system.timeline.steps) {
    for (const { carrier, site, supply, use } of system.nodes)
      auditor.equal(
        site ? `${carrier} at ${site}` : carrier,
        "its balance",
        auditor.power(supply, step),
        auditor.power(use, step),
        step,
      );
    for (const { name, lesser, greater } of system.routes)
      auditor.atMost(name, "its limit", auditor.power(lesser, step), auditor.power(greater, step), step);
  }
}

function auditTotals(auditor: Auditor, { totals, claimed, limits, gap = 0, floor }: Claims): void {
  const { system } = auditor;
  const rounding = roundingOf(system);
  const within = (on: Weights) => auditor.withNoise(1000 * weighted(on, rounding));
  for (const metric of system.metrics) {
    const [total, claim] = [totals[metric], claimed[metric]];
    // Only what is counted in integers, or billed, can be overstated.
    const counted = operatedIn(system).some(
      ({ standing, running, bills, outages, allowances }) =>
        standing.some(({ metric: own, per }) => own === metric && (per?.measure === "built" || per?.piece)) ||
        running.some(({ per }) => !("flow" in per)) ||
        bills.length + outages.length + allowances.length > 0,
    );
    within({ [metric]: 1 }).equal(
      metric,
      "the solver's total",
      total,
      counted && gap > 0 ? Math.min(total, claim) : claim,
    );
  }
  if (floor && system.bills.length > 0)
    within(floor.on).atMost("The bill", "the solver's bound", floor.bound, weighted(floor.on, totals));
  for (const { on, max } of limits)
    within(on).atMost(Object.keys(on).join(" + "), "its limit", weighted(on, totals), max);
}

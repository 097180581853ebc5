// The renewable share of a plan. Unlike a limit on it, it follows renewable energy through the stores step by step.

import { showNumber, sum } from "../../../basics/numbers.js";
import type { Period, Step } from "../../../days/timeline.js";
import { RENEWABLE_SHARE } from "../../system/charges.js";
import type { Store } from "../../system/components.js";
import type { Flow } from "../../system/flows.js";
import type { Plan } from "../../system/plan.js";
import type { System } from "../../system/system.js";
import { demandedIn } from "../shortfall.js";
import type { Pool } from "./pools.js";
import { poolsOf, sureLossOf } from "./pools.js";

export interface RenewableShare {
  /** What can be traced to the site's use. */
  readonly share: number;
  /** What a limit counts, which is never more. */
  readonly limited: number;
  /** How much more it would be, at most, if losses that cannot be traced were those of other sources. */
  readonly doubt: number;
}

type Power = (step: Step) => number;

const powerOf = ({ flows }: Plan, some: readonly Flow[]): Power => {
  const series = some.map(({ id }) => flows[id]);
  return ({ index }) => series.reduce((total, values) => total + values[index], 0);
};

const netOf = (plan: Plan, taken: readonly Flow[], given: readonly Flow[]): Power => {
  const [plus, minus] = [powerOf(plan, taken), powerOf(plan, given)];
  return (step) => plus(step) - minus(step);
};

const energyOf = ({ timeline }: System, kw: Power): number =>
  timeline.steps.reduce((total, step) => total + step.weight * step.hours * kw(step), 0);

const charging = (stores: readonly Store[]) => stores.map(({ charge }) => charge.flow);
const discharging = (stores: readonly Store[]) => stores.map(({ discharge }) => discharge.flow);

/** What leaves a pool or stays in its stores, as the equations count it. */
function lostByLimit(system: System, plan: Plan, { leaving, others, stores }: Pool): number {
  const left = netOf(plan, leaving, others);
  const lossy = stores.map((store) => ({ charged: plan.flows[store.charge.flow.id], loss: sureLossOf(store) }));
  const lostByOthers = (step: Step) => {
    let [spare, lost] = [Math.max(0, -left(step)), 0];
    for (const { charged, loss } of lossy.sort((a, b) => b.loss(step) - a.loss(step))) {
      const theirs = Math.min(spare, charged[step.index]);
      [spare, lost] = [spare - theirs, lost + theirs * loss(step)];
    }
    return lost;
  };
  const kept = stores.map((store) => energyOf(system, netOf(plan, charging([store]), discharging([store]))));
  return (
    sum(kept.map((kwh) => Math.max(0, kwh))) + energyOf(system, (step) => Math.max(0, left(step)) - lostByOthers(step))
  );
}

/** The same, where a store takes the renewable energy that the site cannot use, and gives that back before any other. */
function lostByTracing({ timeline }: System, plan: Plan, { leaving, others, stores }: Pool): number {
  const surplusIn = netOf(plan, [...leaving, ...charging(stores)], [...others, ...discharging(stores)]);
  const levels = stores.map(({ asset }) => plan.levels.get(asset)?.after);
  const through = ({ steps }: Period, held: number[]) => {
    let lost = 0;
    for (const step of steps) {
      const { index, hours, weight } = step;
      let surplus = surplusIn(step);
      lost += weight * hours * Math.max(0, surplus);
      for (const [at, { charge, discharge, loss }] of stores.entries()) {
        const [kept, out] = [held[at] * (1 - loss) ** hours, discharge.efficiency[index]];
        const taken = Math.max(0, Math.min(surplus, plan.flows[charge.flow.id][index]));
        const given = Math.max(0, Math.min(-surplus, plan.flows[discharge.flow.id][index], (kept * out) / hours));
        const level = kept + (taken * charge.efficiency[index] - given / out) * hours;
        held[at] = Math.min(level, levels[at]?.[index] ?? 0);
        surplus += given - taken;
        lost -= weight * hours * given;
      }
    }
    return lost;
  };
  const wraps = stores.map(({ level }) => level.start === undefined && !level.carried);
  // A store that wraps round starts with what a first pass leaves in it.
  const inPeriod = (period: Period) => {
    const held = stores.map(() => 0);
    through(period, held);
    return through(
      period,
      held.map((kwh, at) => (wraps[at] ? kwh : 0)),
    );
  };
  return sum(timeline.periods.map(inPeriod));
}

/** Tracing knows neither what a converter was run on, nor which of several stores took what, nor the days in between. */
const isTraceable = ({ isMade, stores }: Pool) =>
  !isMade && stores.length <= 1 && !stores.some(({ level }) => level.carried);

export function renewableShareOf(system: System, plan: Plan): RenewableShare {
  const pools = poolsOf(system);
  const spares = pools.map(({ weight, others, leaving }) => ({ weight, spare: netOf(plan, others, leaving) }));
  const otherPower: Power = (step) =>
    spares.reduce((kw, { weight, spare }) => kw + weight * Math.max(0, spare(step)), 0);
  const lost = { share: 0, limited: 0, doubt: 0 };
  for (const pool of pools) {
    const { weight, stores, leaving, isMade, detours } = pool;
    const add = (kwh: number, byLimit: number, untraced: readonly Flow[]) => {
      const taken = powerOf(plan, untraced);
      const mixedIn =
        untraced.length > 0 ? energyOf(system, (step) => Math.min(weight * taken(step), otherPower(step))) : 0;
      lost.share += weight * kwh;
      lost.limited += weight * byLimit;
      lost.doubt += Math.max(0, Math.min(weight * kwh, mixedIn));
    };
    const byLimit = lostByLimit(system, plan, pool);
    const traced = stores.length > 0 ? Math.min(byLimit, lostByTracing(system, plan, pool)) : byLimit;
    add(traced, byLimit, isTraceable(pool) ? [] : [...charging(stores), ...(isMade ? leaving : [])]);
    for (const { taken, given } of detours) {
      const kwh = Math.max(0, energyOf(system, netOf(plan, taken, given)));
      add(kwh, kwh, taken);
    }
  }
  const green = system.renewables.map(({ flow }) => flow);
  const given = energyOf(system, powerOf(plan, green));
  const shareWithout = (kwh: number) => Math.max(0, given - kwh) / (demandedIn(system.timeline, system.demands) || 1);
  const share = shareWithout(lost.share);
  return { share, limited: shareWithout(lost.limited), doubt: shareWithout(lost.share - lost.doubt) - share };
}

/** Differences of less than half a point of per cent are not worth a note. */
const NOTABLE = 0.005;

export function notesOnShare({ measures }: System, { share, limited, doubt }: RenewableShare): string[] {
  return [
    doubt > NOTABLE &&
      `${RENEWABLE_SHARE} may be too low by up to ${showNumber(doubt)}. Other sources feed the same stores, links or converters, and losses that cannot be traced count as renewable.`,
    measures.includes(RENEWABLE_SHARE) &&
      share - limited > NOTABLE &&
      `The limit on ${RENEWABLE_SHARE} takes all that stores sell or leak as renewable, so it counts ${showNumber(limited)} of this plan's ${showNumber(share)}. If it binds, a lower limit may give the share that you need at less cost.`,
  ].filter((note) => typeof note === "string");
}

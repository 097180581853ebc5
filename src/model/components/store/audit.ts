import { clamp } from "../../../basics/numbers.js";
import { type Step, stepBefore } from "../../../days/timeline.js";
import type { Auditor } from "../../audit/auditor.js";
import { capacityOf, type Store } from "../../system/components.js";
import { startByRules } from "./describe.js";

export function auditStore(auditor: Auditor, store: Store): void {
  const [{ system, plan, byRules }, { asset, power: own, charge, discharge, loss, level }] = [auditor, store];
  const empty = system.timeline.constant(0);
  const { before, after } = plan.levels.get(asset) ?? { before: empty, after: empty };
  const ofSize = (share: number, { index }: Step) => share && share * capacityOf(store, plan.sizes, index);

  const powerOf = ({ flow, max, rate }: Store["charge"], step: Step) => {
    const power = plan.flows[flow.id][step.index];
    auditor.atMost(
      asset,
      "its limit on power",
      power,
      Math.min(max[step.index], rate ? ofSize(rate, step) : Infinity),
      step,
    );
    return power;
  };

  for (const step of system.timeline.steps) {
    const { index, hours } = step;
    const charged = powerOf(charge, step);
    const discharged = powerOf(discharge, step);
    if (own) auditor.atMost(asset, "the size of its power", charged + discharged, plan.sizes[own.id].size, step);
    auditor.exclusive(asset, "never charging and discharging at once", [charged, discharged], step);
    const next =
      before[index] * (1 - loss) ** hours +
      (charged * charge.efficiency[index] - discharged / discharge.efficiency[index]) * hours;
    auditor.equal(asset, "its balance", after[index], next, step);

    const previous = stepBefore(step, level.start === undefined && !byRules && !level.carried);
    if (previous) auditor.equal(asset, "the continuity of its level", before[index], after[previous.index], step);
    if (level.carried) continue;
    if (!previous)
      auditor.equal(
        asset,
        "its starting level",
        before[index],
        level.startKwh ?? ofSize(byRules ? startByRules(level) : (level.start ?? 0), step),
        step,
      );
    auditor.atMost(asset, "its size", after[index], ofSize(level.max, step), step);
    const mayLeak = byRules
      ? discharged <= 0
      : level.below === "failing" || (level.below && discharged <= auditor.noise);
    if (!mayLeak) auditor.atMost(asset, "its least level", ofSize(level.min, step), after[index], step);
    if (!byRules && step === step.period.steps.at(-1))
      auditEnd(auditor, store, capacityOf(store, plan.sizes, index), after[index]);
  }
  if (level.carried) auditCalendar(auditor, store, before, after);
}

function auditEnd(auditor: Auditor, { asset, level: { end } }: Store, size: number, last: number): void {
  // A share of 0 is nothing, even of an unlimited size.
  if (end)
    auditor.equal(
      asset,
      "its level at the end",
      last,
      clamp(last, end.min && end.min * size, end.max && end.max * size),
    );
}

/** Follows a store through the real calendar, where each day changes its level as its typical day does. */
function auditCalendar(auditor: Auditor, store: Store, before: Float64Array, after: Float64Array): void {
  const { asset, loss, level } = store;
  const dayStarts = auditor.plan.levels.get(asset)?.dayStarts ?? [];
  for (const [year, days] of auditor.system.timeline.calendarDays.entries()) {
    const size = capacityOf(store, auditor.plan.sizes, days[0].steps[0].index);
    const [first, last] = [dayStarts[year][0], dayStarts[year][days.length]];
    auditor.equal(
      asset,
      "its starting level",
      first,
      level.start === undefined ? last : level.start && level.start * size,
    );
    auditEnd(auditor, store, size, last);
    for (const [day, { steps }] of days.entries()) {
      let offset = dayStarts[year][day] - before[steps[0].index];
      for (const step of steps) {
        offset *= (1 - loss) ** step.hours;
        const held = after[step.index] + offset;
        auditor.equal(
          asset,
          `its size on day ${day + 1} of the calendar`,
          held,
          Math.min(level.max * size, Math.max(level.min * size || 0, held)),
          step,
        );
      }
      const change = after[steps[steps.length - 1].index] + offset - dayStarts[year][day];
      auditor.equal(
        asset,
        `the continuity of its level after day ${day + 1}`,
        dayStarts[year][day] + change * auditor.system.timeline.dayShares[day],
        dayStarts[year][day + 1],
      );
    }
  }
}

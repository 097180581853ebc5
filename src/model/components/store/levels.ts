// level.min × size ≤ level ≤ level.max × size, in every step of every calendar day.

import { sum } from "../../../basics/numbers.js";
import { type Step, stepBefore } from "../../../days/timeline.js";
import { constant, ONE, type Sum, scaled } from "../../../solver/problem/problem.js";
import type { BySteps, Equations, LevelTerms } from "../../formulate/equations.js";
import { withinSize } from "../../formulate/sizing.js";
import type { Store } from "../../system/components.js";

/** So much of its usable size. */
export const shareOf = (equations: Equations, { asset, fade }: Store, { index }: Step, share: number): Sum =>
  scaled(equations.usable(asset), share * fade[index]);

function limitEnd(equations: Equations, store: Store, step: Step, last: Sum): void {
  const { end } = store.level;
  if (!end) return;
  equations.problem.atLeast(last, shareOf(equations, store, step, end.min));
  equations.problem.atMost(last, shareOf(equations, store, step, end.max));
}

/** Nothing, unless both are known beforehand. */
function shortAtStart(floor: Sum, start: Sum): Sum | undefined {
  const terms = [...floor, ...scaled(start, -1)];
  return terms.every(([column]) => column === ONE)
    ? constant(Math.max(0, sum(terms.map(([, value]) => value))))
    : undefined;
}

/** A level that wraps around each period, unless it has a start. */
export function levelsWithinPeriods(equations: Equations, store: Store): LevelTerms {
  const [{ problem, steps }, { asset, level, discharge, loss, fade }] = [equations, store];
  const after = equations.variables();
  const before: BySteps = (step) => {
    const previous = stepBefore(step, level.start === undefined);
    return previous
      ? after(previous)
      : (equations.shared?.startLevels?.get(asset.id) ?? shareOf(equations, store, step, level.start ?? 0));
  };
  const floorIn = (step: Step) => shareOf(equations, store, step, level.min);
  let shortBefore = level.below === "idle" ? shortAtStart(floorIn(steps[0]), before(steps[0])) : undefined;
  for (const step of steps) {
    const floor = level.min > 0 ? floorIn(step) : [];
    withinSize(equations, asset, after(step), level.max * fade[step.index]);
    const short: Sum = level.below ? [[problem.variable(), 1]] : [];
    if (level.min > 0) problem.atLeast([...after(step), ...short], floor);
    if (level.below === "failing") equations.levelShortfalls.push(...short);
    if (level.below === "idle") {
      // It falls short only by what leaks. That follows from the rule, but makes its relaxation nearly exact.
      const kept = (1 - loss) ** step.hours;
      problem.atMost(short, floor);
      if (shortBefore) problem.atMost(short, [...scaled(shortBefore, kept), ...scaled(floor, 1 - kept)]);
      shortBefore &&= short;
      problem.exclusive([short[0][0], equations.power([discharge.flow], step)[0][0]]);
    }
    if (step === step.period.steps.at(-1)) limitEnd(equations, store, step, after(step));
  }
  equations.levels.set(asset, { before, after });
  return { before, after };
}

/**
 * A level carried through the real calendar (Kotzur et al., 2018). A typical day's levels are those of its emptiest
 * calendar day; every other day that it stands for lies above them by an offset that fades with the loss.
 */
export function levelsThroughCalendar(equations: Equations, store: Store): LevelTerms {
  const [{ problem, system }, { asset, level, loss, fade }] = [equations, store];
  const { periods, calendarDays, dayShares } = system.timeline;
  const variable = (): Sum => [[problem.variable(), 1]];
  const after = equations.variables();
  const days = new Map(periods.map((period) => [period, { start: variable(), greatestOffset: variable() }]));
  const dayOf = (period: (typeof periods)[number]) => days.get(period) ?? { start: [], greatestOffset: [] };
  const before: BySteps = (step) => {
    const previous = stepBefore(step, false);
    return previous ? after(previous) : dayOf(step.period).start;
  };

  for (const period of periods) {
    let kept = 1;
    for (const step of period.steps) {
      kept *= (1 - loss) ** step.hours;
      withinSize(
        equations,
        asset,
        [...after(step), ...scaled(dayOf(period).greatestOffset, kept)],
        level.max * fade[step.index],
      );
      if (level.min > 0) problem.atLeast(after(step), shareOf(equations, store, step, level.min));
    }
  }
  const dayStarts = calendarDays.map((year) => {
    const offsets = year.map(variable);
    const levels = year.map((period, day): Sum => [...dayOf(period).start, ...offsets[day]]);
    levels.push(level.start === undefined ? levels[0] : variable());
    const [first] = year[0].steps;
    if (level.start !== undefined) problem.equal(levels[0], shareOf(equations, store, first, level.start));
    limitEnd(equations, store, first, levels[year.length]);
    year.forEach((period, day) => {
      problem.atMost(offsets[day], dayOf(period).greatestOffset);
      const evening = [...after(period.steps[period.steps.length - 1]), ...scaled(offsets[day], (1 - loss) ** 24)];
      // A day that is not 24 hours long changes the level by as much as it counts in the totals.
      problem.equal(levels[day + 1], [...scaled(evening, dayShares[day]), ...scaled(levels[day], 1 - dayShares[day])]);
    });
    return levels;
  });
  equations.levels.set(asset, { before, after, dayStarts });
  return { before, after };
}

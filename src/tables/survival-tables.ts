// The tables of `do: outage`, and what they say in words.

import { extent, range, sum, tidy } from "../basics/numbers.js";
import type { Step } from "../days/timeline.js";
import type { Survival } from "../study/questions/survival/survival.js";
import type { PackedTables } from "./packed.js";
import { stepCells } from "./step-cells.js";

export interface PointSurvival {
  readonly variant: string;
  readonly point: number;
  /** One, but for a pathway. */
  readonly periods: readonly Survival[];
}

const hoursOf = ({ timeline }: Survival, steps: number) => tidy(steps * timeline.steps[0].hours);

/** Of the starts of all years, those that last more than so many steps. */
function shareLasting({ periods }: PointSurvival, fewer: number): number {
  const counting = (count: (own: Survival) => number) =>
    sum(periods.map((own) => count(own) * (own.period?.count ?? 1)));
  return (
    counting(({ lasted }) => lasted.filter((steps) => steps > fewer).length) / counting(({ lasted }) => lasted.length)
  );
}

/** The first start that lasts least. */
function worstOf({ periods }: PointSurvival): { own: Survival; step: Step; steps: number } {
  const steps = Math.min(...periods.map(({ lasted }) => extent(lasted).min));
  const own = periods.find(({ lasted }) => lasted.includes(steps)) as Survival;
  return { own, steps, step: own.timeline.steps[own.lasted.indexOf(steps)] };
}

export function survivalTables(all: readonly PointSurvival[]): PackedTables {
  const shares = all.flatMap((each) => {
    const [first] = each.periods;
    return range(first.most).map((fewer) => [
      each.variant,
      each.point,
      hoursOf(first, fewer + 1),
      shareLasting(each, fewer),
    ]);
  });
  const starts = all.flatMap(({ variant, point, periods }) =>
    periods.map((own) => ({
      lead: [variant, point],
      steps: stepCells(own.timeline, own.period?.first).map(([year, , time]) => [year, time]),
      series: [{ cells: [], values: Float64Array.from(own.lasted, (steps) => hoursOf(own, steps)) }],
    })),
  );
  const worst = all.map((each) => {
    const { own, step, steps } = worstOf(each);
    return [
      each.variant,
      each.point,
      (own.period?.first ?? 0) + step.year + 1,
      own.timeline.timeOf(step),
      hoursOf(own, steps),
    ];
  });
  const byStart = ["variant", "point", "year", "time", "hours"];
  return {
    survival: { columns: ["variant", "point", "hours", "share"], rows: shares },
    worst_start: { columns: byStart, rows: worst },
    starts: { columns: byStart, rows: starts },
  };
}

export function describeSurvival(each: PointSurvival): string {
  const { own, step, steps } = worstOf(each);
  const { most, timeline, period } = own;
  if (steps === most) return `It lasts ${hoursOf(own, most)} h from every start.`;
  const when =
    timeline.timeOf(step).slice(0, 16).replace("T", " ") + (period ? `, with the plant of ${period.calendarYear}` : "");
  const share = shareLasting(each, most - 1);
  return `The worst start is ${when}, from which it lasts ${hoursOf(own, steps)} h. It lasts ${hoursOf(own, most)} h from ${Math.floor(1000 * share) / 10} % of all starts.`;
}

// The tables of `do: outage`, and what they say in words.

import { extent, range, tidy } from "../basics/numbers.js";
import type { Survival } from "../study/questions/survival/survival.js";
import type { PackedTables } from "./packed.js";
import { stepCells } from "./step-cells.js";

export type PointSurvival = Survival & { readonly variant: string; readonly point: number };

const hoursOf = ({ timeline }: Survival, steps: number) => tidy(steps * timeline.steps[0].hours);

export function survivalTables(all: readonly PointSurvival[]): PackedTables {
  const shares = all.flatMap((own) =>
    range(own.most).map((fewer) => [
      own.variant,
      own.point,
      hoursOf(own, fewer + 1),
      own.lasted.filter((steps) => steps > fewer).length / own.lasted.length,
    ]),
  );
  const starts = all.map((own) => ({
    lead: [own.variant, own.point],
    steps: stepCells(own.timeline).map(([year, , time]) => [year, time]),
    series: [{ cells: [], values: Float64Array.from(own.lasted, (steps) => hoursOf(own, steps)) }],
  }));
  const worst = all.map((own) => {
    const step = own.timeline.steps[own.lasted.indexOf(extent(own.lasted).min)];
    return [own.variant, own.point, step.year + 1, own.timeline.timeOf(step), hoursOf(own, own.lasted[step.index])];
  });
  const byStart = ["variant", "point", "year", "time", "hours"];
  return {
    survival: { columns: ["variant", "point", "hours", "share"], rows: shares },
    worst_start: { columns: byStart, rows: worst },
    starts: { columns: byStart, rows: starts },
  };
}

export function describeSurvival(own: Survival): string {
  const { lasted, most, timeline } = own;
  const least = extent(lasted).min;
  if (least === most) return `It lasts ${hoursOf(own, most)} h from every start.`;
  const when = timeline.timeOf(timeline.steps[lasted.indexOf(least)]).slice(0, 16).replace("T", " ");
  const share = lasted.filter((steps) => steps === most).length / lasted.length;
  return `The worst start is ${when}, from which it lasts ${hoursOf(own, least)} h. It lasts ${hoursOf(own, most)} h from ${Math.floor(1000 * share) / 10} % of all starts.`;
}

// A point's operation, step by step, in a few weeks or typical days.

import { DAY } from "../basics/duration.js";
import { groupBy, remember } from "../basics/memo.js";
import { extent, mean, range, sum } from "../basics/numbers.js";
import { labelOf } from "../tables/paper/labels.js";
import type { PointDispatch } from "../tables/point-view.js";
import { dayAndMonth } from "../tables/words/numbers.js";
import type { Figure, LegendEntry, Panel } from "./chart.js";
import { FULL_WIDTH, piled } from "./chart.js";
import type { Style } from "./marks.js";
import { inkOf } from "./marks.js";
import { byComponent, demandsOf, legendFor, sumOf } from "./operation-plots.js";

interface Stretch {
  readonly title: string;
  readonly steps: readonly number[];
}

const SEASONS = { Winter: [12, 1, 2], "Mid-season": [3, 4, 5, 9, 10, 11], Summer: [6, 7, 8] };

/** Of each season, the week from a Monday whose demand is the median. On typical days: the busiest, a middling one and the quietest. */
function stretchesOf(style: Style, running: PointDispatch): Stretch[] {
  const { steps, isCalendar } = running;
  const load = sumOf(running, demandsOf(style, running));
  const ranked = (groups: readonly number[][]) =>
    groups
      .map((own) => ({ own, kwh: sum(own.map((step) => load[step] * steps[step].hours)) }))
      .sort((a, b) => b.kwh - a.kwh)
      .map(({ own }) => own);
  if (!isCalendar) {
    const days = ranked([...groupBy(steps.keys(), (step) => steps[step].day).values()]);
    const picks =
      days.length > 2
        ? { "The busiest": 0, "A middling": Math.floor(days.length / 2), "The quietest": days.length - 1 }
        : days.length > 1
          ? { "The busier": 0, "The quieter": 1 }
          : { The: 0 };
    return Object.entries(picks).map(([which, index]) => ({ title: `${which} typical day`, steps: days[index] }));
  }
  const weekOf = new Map<string, number>();
  const weeks = [
    ...groupBy(steps.keys(), (step) =>
      remember(weekOf, steps[step].time.slice(0, 10), () =>
        Math.floor((Date.parse(steps[step].time.slice(0, 10)) / DAY + 3) / 7),
      ),
    ).values(),
  ];
  const whole = weeks.filter((own) => own.length * steps[0].hours > 166);
  if (whole.length === 0)
    return [
      {
        title: `From ${dayAndMonth(steps[0].time)}`,
        steps: [...steps.keys()].slice(0, Math.ceil(168 / steps[0].hours)),
      },
    ];
  return Object.entries(SEASONS).flatMap(([season, months]) => {
    const own = ranked(
      whole.filter(([first]) =>
        months.includes(((Number(steps[first].time.slice(5, 7)) + (style.isSouthern ? 5 : 11)) % 12) + 1),
      ),
    );
    const week = own[Math.floor(own.length / 2)];
    return week ? [{ title: `${season}: the week of ${dayAndMonth(steps[week[0]].time)}`, steps: week }] : [];
  });
}

const MOST_STAIRS = 700;

/** For each stretch: supply above zero and use below, for each carrier, and the levels of the stores. */
export function weeks(
  style: Style,
  running: PointDispatch,
  carriers: readonly string[],
): { title: string; figure: Figure }[] {
  const flows = carriers.map((carrier) => [
    ...byComponent(style, running, carrier, "out"),
    ...byComponent(style, running, carrier, "in").map(({ name, kw }) => ({ name, kw: kw.map((power) => -power) })),
  ]);
  const stores = [...groupBy(running.levels, ({ component }) => component)]
    .map(([name, own]) => ({
      name,
      kwh: sumOf(
        running,
        own.map(({ kwh }) => ({ ...running.flows[0], kw: kwh })),
      ),
    }))
    .filter(({ kwh }) => extent(kwh).max > 1e-6);
  return stretchesOf(style, running).map(({ title, steps }) => {
    const groups = [
      ...groupBy(steps, (step) => Math.floor((step - steps[0]) / Math.ceil(steps.length / MOST_STAIRS))).values(),
    ];
    const edges = [0];
    for (const group of groups)
      edges.push(edges[edges.length - 1] + sum(group.map((step) => running.steps[step].hours)));
    const length = edges[groups.length];
    const weekday = (day: number) =>
      "Sun Mon Tue Wed Thu Fri Sat".split(" ")[
        (new Date(running.steps[steps[0]].time.slice(0, 10)).getUTCDay() + day) % 7
      ];
    const ticks =
      length > 25
        ? range(Math.round(length / 24)).map((day) => [24 * day + 12, weekday(day)] as const)
        : [0, 6, 12, 18].filter((hour) => hour < length).map((hour) => [hour, `${hour}:00`] as const);
    const frame = { width: FULL_WIDTH, x: { title: "", ends: [0, length] as const, ticks } };
    const shown = flows.map((own) =>
      own
        .map(({ name, kw }) => ({ name, kw: groups.map((group) => mean(group.map((step) => kw[step]))) }))
        .filter(({ kw }) => kw.some((power) => Math.abs(power) > 1e-6)),
    );
    const panels = shown.map(
      (own, index): Panel => ({
        ...frame,
        height: 96,
        y: { title: `${labelOf(style, "carrier", carriers[index])} (kW)`, hasZero: true },
        layers: piled(own.map(({ kw }) => kw)).map((band, at) => ({
          kind: "band",
          ink: inkOf(style, own[at].name),
          edges,
          ...band,
        })),
      }),
    );
    const levels: Panel = {
      ...frame,
      height: 56,
      y: { title: "Stored (kWh)", hasZero: true },
      layers: stores.map(({ name, kwh }) => ({
        kind: "line",
        ink: inkOf(style, name),
        places: groups.map(([step], at) => [edges[at], kwh[step]]),
      })),
    };
    const lines = stores.map(
      ({ name }): LegendEntry => ({
        name: `${labelOf(style, "component", name)} level`,
        ink: inkOf(style, name),
        as: "line",
      }),
    );
    return {
      title,
      figure: {
        panels: stores.length > 0 ? [...panels, levels] : panels,
        columns: 1,
        legend: [
          ...legendFor(
            style,
            shown.flat().map(({ name }) => name),
          ),
          ...lines,
        ],
      },
    };
  });
}

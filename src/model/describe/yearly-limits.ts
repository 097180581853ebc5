// Limits on single years. Each year that is limited gets a total of its own, which is added up as a metric is.

import { range } from "../../basics/numbers.js";
import { sortedEntries } from "../../basics/tree.js";
import { spentByYear } from "../../finance/purchases.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Request } from "../../solver/job.js";
import type { Limit } from "../../solver/problem/objectives.js";
import { type Account, CAPITAL, type RunningCharge, type StandingCharge } from "../system/charges.js";
import { operatedIn, type System, withEachOperated, type YearlyLimit, type YearlyLimits } from "../system/system.js";
import { startYearOf } from "./project-years.js";

const measureIn = (metric: string, calendarYear: number): string => `${metric} in ${calendarYear}`;

/** The metric of such a total; nothing, for any other. */
export const metricOfYearly = (measure: string): string | undefined => /^(.+) in \d{4}$/.exec(measure)?.[1];

/** The years that a study covers, as its yearly figures do. */
export const projectLengthOf = ({ value: { finance = {} } }: Scenario): number =>
  Math.max(finance.project_life ?? 1, finance.years ?? 1);

/** The limit that is in force in a calendar year, and the year that it is stated for. */
export function limitIn(
  limits: YearlyLimits[string] = {},
  calendarYear: number,
): { from: number; max: number } | undefined {
  const [from, max] = sortedEntries(limits).findLast(([year]) => Number(year) <= calendarYear) ?? [];
  return max === undefined ? undefined : { from: Number(from), max };
}

/** For each modelled year, the years of the project that it stands for, from 0. */
export function yearsStoodFor({ scenario, timeline }: System): number[][] {
  const { period } = scenario;
  if (period) return [range(period.count).map((year) => period.first + year)];
  // The last one stands for any later years too.
  return range(timeline.years).map((year) =>
    range(year === timeline.years - 1 ? projectLengthOf(scenario) - year : 1).map((later) => year + later),
  );
}

interface Limited {
  readonly limits: YearlyLimit[];
  readonly running: RunningCharge[];
  readonly standing: StandingCharge[];
}

/** A modelled year keeps the tightest limit of the years that it stands for. */
function onImpact(system: System, metric: string, stated: YearlyLimits[string]): Limited[] {
  const [start, { steps, yearShare }] = [startYearOf(system), system.timeline];
  return yearsStoodFor(system).flatMap((years, modelled) => {
    const [tightest] = years.flatMap((year) => limitIn(stated, start + year) ?? []).sort((a, b) => a.max - b.max);
    if (!tightest) return [];
    const calendarYear = Math.max(start + years[0], tightest.from);
    const measure = measureIn(metric, calendarYear);
    const inYear = (amount: number, year: number) => (year === modelled ? amount / yearShare : 0);
    const isOfIt = (charge: Account) => charge.metric === metric;
    return {
      limits: [{ ...tightest, metric, calendarYear, measure }],
      running: system.running.filter(isOfIt).map((charge) => ({
        ...charge,
        metric: measure,
        rate: charge.rate.map((rate, step) => inYear(rate, steps[step].year)),
      })),
      standing: system.standing
        .filter(isOfIt)
        .map((charge) => ({ ...charge, metric: measure, yearly: charge.yearly.map(inYear) })),
    };
  });
}

function onCapital(system: System, stated: YearlyLimits[string]): Limited[] {
  const [start, { yearShare, years }] = [startYearOf(system), system.timeline];
  return system.outlays.flatMap(({ per, ...purchase }) =>
    spentByYear(purchase, projectLengthOf(system.scenario)).flatMap((amount, year) => {
      const [calendarYear, limit] = [start + year, limitIn(stated, start + year)];
      if (!limit || amount === 0) return [];
      const measure = measureIn(CAPITAL, calendarYear);
      const yearly = range(years).map(() => amount / (yearShare * years));
      return {
        limits: [{ ...limit, metric: CAPITAL, calendarYear, measure }],
        running: [],
        standing: [{ owner: per.asset, metric: measure, part: CAPITAL, per, yearly }],
      };
    }),
  );
}

export function withYearlyLimits(system: System): System {
  const stated = sortedEntries(system.terms.yearlyLimits);
  if (stated.length === 0) return system;
  const limited = operatedIn(system).map((own) =>
    stated.flatMap(([metric, limits]) => (metric === CAPITAL ? onCapital(own, limits) : onImpact(own, metric, limits))),
  );
  const distinct = new Map(limited.flat().flatMap(({ limits }) => limits.map((limit) => [limit.measure, limit])));
  const yearlyLimits = [...distinct.values()].sort((a, b) => a.calendarYear - b.calendarYear);
  const sideTotals = [...system.sideTotals, ...yearlyLimits.map(({ measure }) => measure)];
  const charged = withEachOperated(system, (own, index) => ({
    ...own,
    sideTotals,
    running: [...own.running, ...limited[index].flatMap(({ running }) => running)],
    standing: [...own.standing, ...limited[index].flatMap(({ standing }) => standing)],
  }));
  return { ...charged, sideTotals, yearlyLimits };
}

const isCapital = (name: string) => (metricOfYearly(name) ?? name) === CAPITAL;

export const isOnCapital = ({ on }: Limit): boolean => Object.keys(on).some(isCapital);

/** What a request asks of a given design. No way of running that changes what is spent on it. */
export function withoutCapital<R extends Pick<Request, "minimise" | "limits">>(request: R): R {
  const rest = request.minimise
    .map((weights) => Object.fromEntries(Object.entries(weights).filter(([name]) => !isCapital(name))))
    .filter((weights) => Object.keys(weights).length > 0);
  return {
    ...request,
    minimise: rest.length > 0 ? rest : [{ cost: 1 }],
    limits: request.limits.filter((limit) => !isOnCapital(limit)),
  };
}

// The times that a tariff adds up: for its tiers, and for net metering.

import { recent, remember } from "../basics/memo.js";
import type { Path } from "../basics/tree.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import type { MarketSpec, TierSpec } from "../scenario/tariff-terms.js";
import { parseMonths, parseWindows } from "../series/window.js";
import { type BillingPeriod, billingMonths, billingYears, settlementsOf, withinWindow } from "./billing.js";
import type { Timeline } from "./timeline.js";

interface Billed {
  readonly scenario: Scenario;
  readonly timeline: Timeline;
}

const settlements = new WeakMap<Timeline, Map<number | undefined, ReturnType<typeof settlementsOf>>>();
const known = new WeakMap<Timeline, Map<string, readonly BillingPeriod[]>>();

/** Each month, with only the time in a tier's window. */
export function monthsOfTier(
  { scenario, timeline }: Billed,
  { dates, weekdays, hours, during }: TierSpec,
  path: Path,
): readonly BillingPeriod[] {
  const [window, months] = [{ dates, weekdays, hours, during }, billingMonths(timeline)];
  if ((dates ?? weekdays ?? hours ?? during) === undefined) return months;
  return recent(
    remember(known, timeline, () => new Map()),
    JSON.stringify(window),
    50,
    () => {
      const shareOf = parseWindows(window, scenario, path, timeline.dataset.calendar);
      return months.map((month) => withinWindow(month, shareOf));
    },
  );
}

/** The periods within which sales are set against purchases. Where credits roll forward, each has its months. */
export function nettingsOf(
  { scenario, timeline }: Billed,
  { every, credits, settled }: NonNullable<NonNullable<MarketSpec["sell"]>["net_metering"]>,
  path: Path,
): readonly { period: BillingPeriod; months?: readonly BillingPeriod[] }[] {
  if (!credits) return (every === "month" ? billingMonths : billingYears)(timeline).map((period) => ({ period }));
  const [month, ...more] = settled === undefined ? [] : parseMonths(settled, scenario, [...path, "settled"]);
  if (more.length > 0) throw faultAt(scenario, [...path, "settled"], "must be one month, such as mar.");
  return recent(
    remember(settlements, timeline, () => new Map()),
    month,
    13,
    () => settlementsOf(timeline, month),
  );
}

import type { Path } from "../../../basics/tree.js";
import { valueAt } from "../../../basics/tree.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { billingMonths } from "../../../days/billing.js";
import type { Amount } from "../../system/amounts.js";
import { firstYearOf, scaledBy, total } from "../../system/amounts.js";
import type { Owner } from "../../system/flows.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { Component } from "../component.js";
import type { FeeSpec } from "./keys.js";

export const fee: Component<FeeSpec, never> = { section: "fees", keys: () => import("./keys.js"), describe };

function describe(builder: SystemBuilder, name: string, spec: FeeSpec): [] {
  chargeFee(builder, { site: "", component: name, model: "" }, spec, ["fees", name]);
  return [];
}

export function chargeFee(builder: SystemBuilder, owner: Owner, spec: FeeSpec, path: Path): void {
  const { timeline } = builder;
  const keys = PERIODS.filter((key) => spec[key] !== undefined);
  if (keys.length === 0) throw builder.fault(path, 'needs "per_day", "per_month" or "per_year".');
  const byMonth = keys.some((key) => valueAt(spec[key], ["by_month"]));
  const amountIn = (year: number) =>
    byMonth
      ? total(
          billingMonths(timeline)
            .filter((month) => month.year === year)
            .map((month) =>
              scaledBy(feeFor(builder, spec, path, month), month.share / month.ownShare / timeline.yearShare),
            ),
        )
      : total(
          keys.map((key) =>
            scaledBy(builder.amount(spec[key] ?? 0, [...path, key], { year, signed: true }), TIMES_A_YEAR[key]),
          ),
        );
  builder.chargeStanding(
    { owner, metric: "cost", part: "fee", billedIn: (month) => firstYearOf(feeFor(builder, spec, path, month)) },
    amountIn,
  );
}

const TIMES_A_YEAR = { per_day: 365, per_month: 12, per_year: 1 };
const PERIODS = ["per_day", "per_month", "per_year"] as const;

/** What is charged for a month, or for the part of it that the data cover. */
export function feeFor(
  builder: SystemBuilder,
  spec: FeeSpec,
  path: Path,
  { year, monthOfYear, days, ownShare }: BillingPeriod,
): Amount {
  const times = { per_day: days, per_month: ownShare, per_year: ownShare / 12 };
  return total(
    PERIODS.map((key) =>
      scaledBy(builder.amount(spec[key] ?? 0, [...path, key], { year, month: monthOfYear, signed: true }), times[key]),
    ),
  );
}

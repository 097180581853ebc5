import type { FeeSpec } from "../../../scenario/schema/components.js";
import type { Parts } from "../../system/system-builder.js";

export function describeFee(parts: Parts, name: string, { per_day, per_month, per_year }: FeeSpec): void {
  if ((per_day ?? per_month ?? per_year) === undefined)
    throw parts.fault(["fees", name], 'needs "per_day", "per_month" or "per_year".');
  const yearly = 365 * (per_day ?? 0) + 12 * (per_month ?? 0) + (per_year ?? 0);
  parts.chargeStanding({ owner: { site: "", component: name, model: "" }, metric: "cost", part: "fee" }, yearly);
}

import type { SystemBuilder } from "../../system-builder.js";
import type { Component } from "../component.js";
import type { FeeSpec } from "./keys.js";

export const fee: Component<FeeSpec, never> = { section: "fees", keys: () => import("./keys.js"), describe };

function describe(builder: SystemBuilder, name: string, { per_day, per_month, per_year }: FeeSpec): [] {
  if ((per_day ?? per_month ?? per_year) === undefined)
    throw builder.fault(["fees", name], 'needs "per_day", "per_month" or "per_year".');
  const yearly = 365 * (per_day ?? 0) + 12 * (per_month ?? 0) + (per_year ?? 0);
  builder.chargeStanding({ owner: { site: "", component: name, model: "" }, metric: "cost", part: "fee" }, yearly);
  return [];
}

// Metrics and components, as a sentence would name them.

import { showNumber } from "../basics/numbers.js";
import { showOwner } from "../model/system/flows.js";
import { labelOf, type Naming } from "../tables/paper/labels.js";
import { withUnit } from "../tables/summary.js";
import type { Cell, Row } from "../tables/table.js";

const METRICS = new Map(
  Object.entries({
    cost: "Cost",
    co2: "CO₂",
    npv: "NPV",
    irr: "IRR",
    roi: "ROI",
    capital: "Extra capital",
    npv_p5: "NPV, 5th percentile",
    npv_p50: "NPV, median",
    npv_p95: "NPV, 95th percentile",
    chp_efficiency: "CHP efficiency",
  }),
);
const SHARES = /(_ratio|_share|_efficiency|_to_power)$|^(irr|roi|loss_of_supply|chance_of_.*)$/;

export function metricName(naming: Naming, metric: Cell): string {
  const name = String(metric);
  const [, of, kind] = /^(.+)_(saving)_ratio$/.exec(name) ?? /^(.+)_(abatement_cost)$/.exec(name) ?? [];
  if (Object.hasOwn(naming.labels, name)) return naming.labels[name];
  if (of) return `${metricName(naming, of)} ${kind.replace("_", " ")}`;
  return (
    METRICS.get(name) ?? (/^[a-z\d_]+$/.test(name) ? name[0].toUpperCase() + name.slice(1).replaceAll("_", " ") : name)
  );
}

/** A row of `metrics` for a sentence or a cell. Shares are shown in per cent. */
export function showMetric({ metric, value, unit }: Row): string {
  if (typeof value !== "number") return "–";
  return SHARES.test(String(metric)) && !unit ? `${showNumber(100 * value)} %` : withUnit(value, unit);
}

export const componentName = (naming: Naming, { component, model, site }: Row): string =>
  showOwner({ component: labelOf(naming, "component", component), model, site: site && labelOf(naming, "site", site) });

const LIST = new Intl.ListFormat("en-GB");
export const listed = (items: readonly string[]): string => LIST.format(items);

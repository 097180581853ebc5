// wear = (given in a year − size × cycle_life / life)⁺ × the price of a replacement per kWh / cycle_life

import { range } from "../../../basics/numbers.js";
import { spansOf } from "../../describe/allowances.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import { scaledBy } from "../../system/amounts.js";
import type { Asset, Flow } from "../../system/flows.js";
import type { StoreSpec } from "./keys.js";

export function chargeWear(builder: SystemBuilder, asset: Asset, given: Flow, spec: StoreSpec): void {
  const [{ cycle_life: cycles, life }, { path }] = [spec, asset];
  if (cycles === undefined) return;
  const under = spec.replacement?.per_kwh === undefined ? "capex" : "replacement";
  const price = spec[under]?.per_kwh;
  if (spec.capex?.curve ?? spec.replacement?.curve)
    throw builder.fault(
      [...path, "cycle_life"],
      'needs one price for every kWh that wears out, which a "curve" does not give. Use "fixed" and "per_kwh" in its place.',
    );
  if (price === undefined || life === undefined || asset.unlimited)
    throw builder.fault(
      [...path, "cycle_life"],
      'needs "capex.per_kwh" and "life", from which the price of wear follows.',
    );
  builder.allowances.push({
    ...{ owner: asset, metric: "cost", part: "wear", asset, flows: [given], total: Infinity },
    spans: spansOf(builder, cycles / life),
    prices: range(builder.timeline.years).map((year) =>
      scaledBy(builder.amount(price, [...path, under, "per_kwh"], { year }), 1 / cycles),
    ),
  });
}

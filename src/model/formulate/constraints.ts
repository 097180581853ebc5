// at_least ≤ Σ weight × size or units + Σ weight × kWh ≤ at_most, in every period.

import { extent } from "../../basics/numbers.js";
import { LONGEST_SPARSE } from "../../solver/problem/linear.js";
import { constant, scaled } from "../../solver/problem/problem.js";
import type { Constraint } from "../system/rules.js";
import { switchesOften } from "../system/system.js";
import type { Equations } from "./equations.js";

export function keepConstraint(equations: Equations, { assets, flows, min, max, periods }: Constraint): void {
  // The user's weights may be of any size.
  const unit =
    extent([...assets.map(([, , weight]) => weight), ...flows.map(([, weight]) => weight)].map(Math.abs)).max || 1;
  for (const { steps, hours, share } of periods) {
    const total = [
      ...assets.flatMap(([asset, measure, weight]) =>
        scaled(equations.sizings[asset.id][measure], (weight * share) / unit),
      ),
      ...flows.flatMap(([flow, weight]) =>
        steps.flatMap((step, at) => scaled(equations.power([flow], step), (weight * hours[at]) / unit)),
      ),
    ];
    // Windows of a schedule share out a long row only if it is lazy.
    const atMost = steps.length > LONGEST_SPARSE && switchesOften(equations.system) ? "lazilyAtMost" : "atMost";
    if (max < Infinity) equations.problem[atMost](total, constant((max * share) / unit));
    if (min > -Infinity) equations.problem[atMost](constant((min * share) / unit), total);
  }
}

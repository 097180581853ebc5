// Technologies built ≤ at_most, and units ≤ buy_at_most.

import { groupBy } from "../../basics/memo.js";
import { constant, type Sum } from "../../solver/problem/problem.js";
import type { Asset } from "../system/flows.js";
import type { Choice } from "../system/rules.js";
import type { Equations } from "./equations.js";
import { requireSwitch } from "./sizing.js";

export function limitChoice(equations: Equations, { counts, atMost, assets }: Choice): void {
  const { problem, sizings } = equations;
  const chosen = (technology: readonly Asset[]): Sum => {
    const on: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
    for (const asset of technology)
      requireSwitch(equations, asset, sizings[asset.id], on, "since it is part of a choice");

    return on;
  };
  const count =
    counts === "units"
      ? assets.flatMap((asset) => sizings[asset.id].units)
      : [...groupBy(assets, (asset) => asset.component).values()].flatMap(chosen);
  problem.atMost(count, constant(atMost));
}

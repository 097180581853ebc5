// Σ given = Σ taken + dumped, for each carrier, site and step.

import { sum } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import { isMovable } from "../system/components.js";
import { type Node, rewardsBuying } from "../system/rules.js";
import type { System } from "../system/system.js";
import type { Equations } from "./equations.js";

/** What takes from a node: its demands that cannot be moved, the most that they take together, and all else. */
export function takersAt(system: System, { use }: Node) {
  const demands = system.demands.filter((demand) => use.includes(demand.flow) && !isMovable(demand));
  return {
    demands,
    loadIn: ({ index }: Step) => sum(demands.map(({ load }) => load[index])),
    otherUses: use.filter((flow) => !demands.some((demand) => demand.flow === flow)),
  };
}

/** In every step, what is given equals what is taken or dumped. */
export function balance(equations: Equations, node: Node): void {
  const { supply, use, dump } = node;
  const { problem, steps, system } = equations;
  const dumped = dump && equations.freeFlow(dump);
  equations.balances.set(node, problem.rowCount);
  for (const step of steps) problem.equal(equations.power(supply, step), equations.power(use, step));
  if (!dumped) return;

  // Buying only to dump pays only where it earns something: a price, a discount, or the right to sell or charge.
  // Elsewhere, the other uses bound a purchase.
  for (const { buy } of system.markets) {
    if (!buy || !supply.includes(buy.flow)) continue;
    if (
      system.bills.some((bill) => rewardsBuying(bill, buy.flow)) ||
      system.routes.some(({ greater }) => greater.includes(buy.flow))
    )
      continue;
    const charges = system.running.filter(({ per }) => "flow" in per && per.flow === buy.flow);
    for (const step of steps) {
      const [[bought]] = equations.power([buy.flow], step);
      if (charges.every(({ rate }) => rate[step.index] >= 0)) problem.canSpare(bought, dumped.column(step));
    }
  }
}

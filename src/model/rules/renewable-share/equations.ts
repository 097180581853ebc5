// renewable_share = Σ w Δt (renewable − (sold + dumped − other sources)⁺ − losses of stores, links and round trips) / Σ w Δt load
//
// Renewable energy serves the site first, so only what other sources cannot account for is taken to have left it. A store's
// losses on what other sources put in are theirs. What it sells or leaks is not: a solver would otherwise cycle it only to
// swap one kind of energy for the other.

import { sum } from "../../../basics/numbers.js";
import type { Step } from "../../../days/timeline.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { scaled } from "../../../solver/problem/problem.js";
import { RENEWABLE_SHARE } from "../../system/charges.js";
import type { Flow } from "../../system/flows.js";
import type { BySteps, Equations } from "../equations.js";
import { atMostOverSteps } from "../long-rows.js";
import { demandedIn } from "../shortfall.js";
import type { Pool } from "./pools.js";
import { poolsOf, sureLossOf } from "./pools.js";

const hoursOf = ({ steps }: Equations) => sum(steps.map((step) => step.weight * step.hours));

function meanOf(equations: Equations, power: BySteps): Sum {
  const hours = hoursOf(equations);
  return equations.steps.flatMap((step) => scaled(power(step), (step.weight * step.hours) / hours));
}

export function addUpRenewables(equations: Equations): void {
  const { timeline, demands, renewables } = equations.system;
  const perKw = hoursOf(equations) / (demandedIn(timeline, demands) || 1);
  const green = renewables.map(({ flow }) => flow);
  const given = meanOf(equations, (step) => equations.power(green, step));
  equations.addTo(RENEWABLE_SHARE, given, perKw);
  for (const pool of poolsOf(equations.system))
    equations.addTo(RENEWABLE_SHARE, meanLostIn(equations, pool), -pool.weight * perKw);
}

function meanLostIn(equations: Equations, { leaving, others, stores, detours }: Pool): Sum {
  const { problem, steps } = equations;
  const net = (taken: readonly Flow[], given: readonly Flow[]) => (step: Step) => [
    ...equations.power(taken, step),
    ...scaled(equations.power(given, step), -1),
  ];
  const lost = detours.map(({ taken, given }) => meanOf(equations, net(taken, given)));

  const chargedByOthers: BySteps[] = [];
  for (const store of stores) {
    const kept = meanOf(equations, net([store.charge.flow], [store.discharge.flow]));
    if (store.level.start === undefined) lost.push(kept);
    else {
      // What it held at the start is not renewable.
      const gain: Sum = [[problem.variable(), 1]];
      atMostOverSteps(equations, steps.length, kept, gain);
      lost.push(gain);
    }
    const loss = sureLossOf(store);
    if (others.length === 0 || !steps.some((step) => loss(step) > 0)) continue;
    const theirs = equations.variables();
    for (const step of steps) problem.atMost(theirs(step), equations.power([store.charge.flow], step));
    chargedByOthers.push(theirs);
    lost.push(meanOf(equations, (step) => scaled(theirs(step), -loss(step))));
  }

  if (leaving.length + chargedByOthers.length > 0) {
    const left = equations.variables();
    for (const step of steps)
      problem.atMost([...net(leaving, others)(step), ...chargedByOthers.flatMap((theirs) => theirs(step))], left(step));
    lost.push(meanOf(equations, left));
  }
  return lost.flat();
}

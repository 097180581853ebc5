// renewable_share = Σ w Δt (renewable − (sold + dumped − other sources)⁺ − losses of stores, converters and links) / Σ w Δt load
//
// Renewable energy serves the site first, so only what other sources cannot account for is taken to have left it. Losses
// on what other sources put into a store, a converter or a link are theirs. But all that comes out of one counts as
// renewable when it is sold or wasted: a solver would otherwise cycle a store only to swap one kind of energy for the other.

import type { Sum } from "../../solver/problem/problem.js";
import { scaled } from "../../solver/problem/problem.js";
import { RENEWABLE_SHARE } from "../system/charges.js";
import type { Store } from "../system/components.js";
import type { Pool } from "../system/renewable-pools.js";
import { perKwhDrawnDown, poolsOf } from "../system/renewable-pools.js";
import { demandedIn } from "../system/weighting.js";
import type { BySteps, Equations } from "./equations.js";

const energyOf = ({ steps }: Equations, power: BySteps): Sum =>
  steps.flatMap((step) => scaled(power(step), step.weight * step.hours));

export function addUpRenewables(equations: Equations): void {
  const { timeline, demands } = equations.system;
  const pools = poolsOf(equations.system);
  const perKwh = 1 / (demandedIn(timeline, demands, RENEWABLE_SHARE) || 1);
  const green = pools.flatMap((pool) => pool.green);
  const given = energyOf(equations, (step) => equations.power(green, step));
  equations.addTo(RENEWABLE_SHARE, given, perKwh);
  for (const pool of pools) equations.addTo(RENEWABLE_SHARE, lostIn(equations, pool), -pool.weight * perKwh);
}

function lostIn(equations: Equations, { leaving, others, stores, passages }: Pool): Sum {
  const { problem, steps } = equations;
  const lost = stores.map((store) => drawnDown(equations, store));
  const takenFromOthers: BySteps[] = [];
  for (const { taken, given, share, sureLoss } of [...stores, ...passages]) {
    const intake: BySteps = (step) => equations.power([taken], step);
    lost.push(
      energyOf(equations, (step) => [
        ...scaled(intake(step), share(step)),
        ...scaled(equations.power(given, step), -1),
      ]),
    );
    if (others.length === 0 || !steps.some((step) => sureLoss(step) > 0)) continue;
    const theirs = equations.variables();
    for (const step of steps) problem.atMost(theirs(step), intake(step));
    takenFromOthers.push(theirs);
    lost.push(energyOf(equations, (step) => scaled(theirs(step), -sureLoss(step))));
  }

  if (leaving.length + takenFromOthers.length > 0) {
    const left = equations.variables();
    for (const step of steps)
      problem.atMost(
        [...equations.power(leaving, step), ...takenFromOthers.flatMap((theirs) => theirs(step))],
        [...equations.power(others, step), ...left(step)],
      );
    lost.push(energyOf(equations, left));
  }
  return lost.flat();
}

function drawnDown({ problem, steps, levels, system }: Equations, store: Store): Sum {
  const [own, perKwh] = [levels.get(store.asset), perKwhDrawnDown(store, system)];
  if (!own || perKwh === 0) return [];
  const spans = own.dayStarts ?? [[own.before(steps[0]), own.after(steps[steps.length - 1])]];
  return spans.flatMap((span) => {
    const drawn: Sum = [[problem.variable(), 1]];
    problem.atMost(span[0], [...span[span.length - 1], ...drawn]);
    return scaled(drawn, perKwh);
  });
}

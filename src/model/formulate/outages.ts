// From each start: the island's own equations, with the same sizes and that moment's levels.
// cost += times_a_year × worst loss, and worst loss ≥ Σ Δt × lost_load_price × unmet from each start.

import { range } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import type { Sum } from "../../solver/problem/problem.js";
import { constant, scaled } from "../../solver/problem/problem.js";
import type { Island } from "../describe/island.js";
import { eventSystemOf, islandOf, unitPriceOf } from "../describe/island.js";
import { LOST_LOAD } from "../system/charges.js";
import type { Demand } from "../system/components.js";
import type { Owner } from "../system/flows.js";
import { levelAt } from "../system/outage-calendar.js";
import type { Outage } from "../system/rules.js";
import { worthOf } from "../system/weighting.js";
import type { SharedProblem } from "./equations.js";
import { Equations } from "./equations.js";
import { writeOperation } from "./operation.js";
import { addUpThroughput } from "./totals.js";

/** Writes one event of an island into a problem, and gives its equations. */
export function writeOutageEvent(
  shared: SharedProblem,
  { system, without }: Island,
  start: number,
  hours: number,
  isLeftOut: (owner: Owner) => boolean = () => false,
): Equations {
  const equations = new Equations(eventSystemOf(system, start, hours), shared);
  writeOperation(equations, (owner) => without.includes(owner.component) || isLeftOut(owner));
  addUpThroughput(equations);
  return equations;
}

/** The unmet kWh of an event, each demand's times its weight in that step. */
export const unmetIn = (equations: Equations, weightOf: (demand: Demand, step: Step) => number): Sum =>
  equations.system.demands.flatMap((demand) =>
    equations.steps.flatMap((step) =>
      demand.unmet ? scaled(equations.power([demand.unmet], step), step.hours * weightOf(demand, step)) : [],
    ),
  );

function reservesAt({ system, levels }: Equations, start: number): Map<number, Sum> {
  return new Map(
    system.stores.map((store) => {
      const known = levels.get(store.asset);
      const held = known
        ? levelAt(system.timeline, store, start, known).flatMap(([terms, weight]) => scaled(terms, weight))
        : [];
      return [store.asset.id, held];
    }),
  );
}

export function writeOutage(equations: Equations, outage: Outage, isLeftOut: (owner: Owner) => boolean): void {
  const { problem, system, sizings, magnitude } = equations;
  const island = islandOf(system, outage, false);
  const { steps, years, yearShare } = island.system.timeline;
  const unit = unitPriceOf(island.system);
  const worst = range(system.demands.some(({ lostLoad }) => lostLoad) ? years : 0).map((year): Sum => {
    const loss: Sum = [[problem.variable(), 1]];
    equations.addTo(
      "cost",
      loss,
      unit * outage.timesAYear * yearShare * worthOf(system, { metric: "cost", part: LOST_LOAD }, year),
    );
    return loss;
  });

  for (const start of outage.starts) {
    const event = writeOutageEvent(
      {
        components: equations.shared.components,
        problem,
        magnitude,
        sizings,
        startLevels: reservesAt(equations, start),
      },
      island,
      start,
      outage.hours,
      isLeftOut,
    );
    equations.events.push({ outage, start, equations: event });
    if (worst.length > 0)
      problem.atLeast(
        worst[steps[start].year],
        unmetIn(event, ({ lostLoad }, { index }) => (lostLoad?.rate[index] ?? 0) / unit),
      );
  }
  for (const cut of outage.cuts) {
    const reserves = reservesAt(equations, cut.start);
    const terms = cut.slopes.flatMap(([id, of, slope]) =>
      scaled(of === "level" ? (reserves.get(id) ?? []) : (sizings[id][of] ?? []), slope),
    );
    const most = cut.isPriced ? worst[steps[cut.start].year] : [];
    equations.cuts.push({ outage, cut, row: problem.pricedAtMost([...constant(cut.constant), ...terms], most) });
  }
}

// next level = level × (1 − loss)^Δt + (charge × η_charge − discharge / η_discharge) × Δt

import { scaled } from "../../../solver/problem/problem.js";
import type { Equations, Variables } from "../../formulate/equations.js";
import { withinSize } from "../../formulate/sizing.js";
import type { Store } from "../../system/components.js";
import type { Flow } from "../../system/flows.js";
import type { System } from "../../system/system.js";
import { levelsThroughCalendar, levelsWithinPeriods } from "./levels.js";

export function storeEquations(equations: Equations, store: Store): void {
  const { problem, steps } = equations;
  const { asset, charge, discharge, loss, fade } = store;
  const [charged, discharged] = [charge, discharge].map(({ flow, max }) => equations.freeFlow(flow, max));
  const { before, after } = store.level.carried
    ? levelsThroughCalendar(equations, store)
    : levelsWithinPeriods(equations, store);
  forbidSimultaneous(equations, store, charged, discharged);
  const isFed = feedersOf(equations.system, charge.flow).length > 0;
  const isTempting = couldWaste(equations.system, store);

  for (const step of steps) {
    // What a store holds next is what it kept, plus what came in, less what went out.
    problem.equal(after(step), [
      ...scaled(before(step), (1 - loss) ** step.hours),
      ...scaled(charged(step), charge.efficiency[step.index] * step.hours),
      ...scaled(discharged(step), -step.hours / discharge.efficiency[step.index]),
    ]);
    // That it gives only what it held, and takes only what it had room for, follows from the complementarity of charging and discharging. Saying so keeps
    // a relaxation from passing energy straight through it.
    if ((isFed || isTempting || store.level.below === "idle") && !store.level.carried) {
      const kept = scaled(before(step), (1 - loss) ** step.hours);
      problem.atMost(scaled(discharged(step), step.hours / discharge.efficiency[step.index]), kept);
      const taken = scaled(charged(step), charge.efficiency[step.index] * step.hours);
      if (isTempting) withinSize(equations, asset, [...kept, ...taken], store.level.max * fade[step.index]);
    }
    // Since only one of the two is ever in use, they can share a row, which makes the relaxation tighter.
    const rates = [
      ...(charge.rate ? scaled(charged(step), 1 / charge.rate) : []),
      ...(discharge.rate ? scaled(discharged(step), 1 / discharge.rate) : []),
    ];
    if (rates.length > 0) withinSize(equations, asset, rates, fade[step.index]);
    if (store.power) withinSize(equations, store.power, [...charged(step), ...discharged(step)]);
  }
}

const isLossless = ({ charge, discharge }: Store) =>
  [charge, discharge].every(({ efficiency }) => efficiency.every((share) => share === 1));

/** Whether its losses are the only way to be rid of a by-product. On all steps, the rows would cost more than they save. */
function couldWaste({ timeline, nodes, markets, converters }: System, store: Store): boolean {
  const node = nodes.find(({ use }) => use.includes(store.charge.flow));
  if (!timeline.typical || !node || node.dump || isLossless(store)) return false;
  const modes = converters.flatMap((converter) => converter.modes);
  return (
    !markets.some(({ sell }) => sell && node.use.includes(sell.flow)) &&
    modes.some(({ outputs, rated }) => outputs.some(({ flow }) => flow !== rated.flow && node.supply.includes(flow)))
  );
}

const feedersOf = ({ routes }: System, charging: Flow): Flow[] =>
  routes.flatMap(({ lesser, greater }) => (greater.includes(charging) ? lesser : []));

/**
 * It never charges and discharges in one step. Where doing both would lose and earn nothing, the two are simply netted
 * afterwards, and only a converter that feeds the store must be kept from passing straight through it.
 */
function forbidSimultaneous(equations: Equations, store: Store, charged: Variables, discharged: Variables): void {
  const { problem, steps, system } = equations;
  const { charge, discharge } = store;
  const priced = system.running.some(
    ({ per }) => "flow" in per && (per.flow === charge.flow || per.flow === discharge.flow),
  );
  const feeders = feedersOf(system, charge.flow);
  const entangled =
    system.routes.some(
      ({ lesser, greater }) =>
        greater.includes(discharge.flow) ||
        [lesser, greater].some((side) => side.includes(charge.flow) && side.length > 1),
    ) || system.converters.some(({ curve }) => curve?.flows.some((flow) => feeders.includes(flow)));
  const counted = system.constraints.some(({ flows }) =>
    flows.some(([flow]) => flow === charge.flow || flow === discharge.flow),
  );
  const harmless = isLossless(store) && !priced && !entangled && !counted;
  if (harmless) equations.netted.push([charge.flow, discharge.flow]);
  for (const step of steps) {
    const filling = harmless ? equations.power(feeders, step) : charged(step);
    for (const [column] of filling) problem.exclusive([column, discharged.column(step)]);
    if (harmless && feeders.length > 0) problem.canSpare(discharged.column(step), charged.column(step));
  }
}

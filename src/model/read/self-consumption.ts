// self_consumption = 1 − (sold + dumped + curtailed) / what the site's plant could make
// self_sufficiency = 1 − bought / what its demands and its converters use

import { clamp, sum } from "../../basics/numbers.js";
import { usableSize } from "../system/design.js";
import { type Flow, isGenerated } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import { periodsOf } from "../system/pathway.js";
import type { CostedPlan } from "../system/plan.js";
import type { System } from "../system/system.js";
import { yearlyEnergy } from "../system/weighting.js";

/** Among the carriers that the site can make: the one that is named so, or else the only one that it sells or gets from renewables. */
function electricityOf({ scenario, flows, markets, renewables }: System): string | undefined {
  const made = [...new Set(flows.filter((flow) => isGenerated(scenario.value, flow)).map(({ carrier }) => carrier))];
  const named = Object.keys(scenario.value.carriers ?? {}).filter((name) => /^(elec|power$|ac$)/i.test(name));
  const kinds = [
    named.filter((name) => /^electricity$/i.test(name)),
    named,
    made.filter((name) => markets.some(({ sell }) => sell?.flow.carrier === name)),
    made.filter((name) => renewables.some(({ flow }) => flow.carrier === name) && !/heat|warm|cold|cool/i.test(name)),
  ];
  const [own, ...others] = kinds.find((some) => some.length > 0) ?? [];
  return others.length === 0 && made.includes(own) ? own : undefined;
}

function energiesOf({ system, plan }: CostedPlan, carrier: string) {
  const { timeline, scenario, markets, demands, converters, nodes, renewables } = system;
  const kwhOf = (flows: readonly (Flow | undefined)[]) =>
    sum(flows.flatMap((flow) => (flow?.carrier === carrier ? yearlyEnergy(timeline, plan.flows[flow.id]) : [])));
  // Curtailing and selling for nothing are one, so that no tie decides the figure.
  const curtailed = renewables
    .filter(({ flow, asset }) => flow.carrier === carrier && !asset.unlimited)
    .map(
      ({ flow, asset, yields }) =>
        usableSize(plan.sizes[asset.id]) * sum(yearlyEnergy(timeline, yields)) - kwhOf([flow]),
    );
  return {
    made: kwhOf(system.flows.filter((flow) => isGenerated(scenario.value, flow))),
    curtailed: sum(curtailed),
    left: kwhOf([...markets.map(({ sell }) => sell?.flow), ...nodes.map(({ dump }) => dump)]),
    bought: kwhOf(markets.map(({ buy }) => buy?.flow)),
    used:
      kwhOf([
        ...demands.map(({ flow }) => flow),
        ...converters.flatMap(({ modes }) => modes.map(({ input }) => input)),
      ]) - kwhOf(demands.map(({ unmet }) => unmet)),
  };
}

/** Neither exists unless the site can make electricity. */
export function selfSupplyOf(costed: CostedPlan): Record<string, number> {
  const carrier = electricityOf(costed.system);
  if (carrier === undefined) return {};
  const each = periodsOf(costed).map((own) => ({
    ...energiesOf(own, carrier),
    years: own.system.scenario.period?.count ?? 1,
  }));
  const [made, curtailed, left, bought, used] = (["made", "curtailed", "left", "bought", "used"] as const).map((kind) =>
    sum(each.map((own) => own.years * own[kind])),
  );
  // What is sold beyond all that is made was bought.
  const [kept, resold, noise] = [Math.max(0, made - left), Math.max(0, left - made), 1e-7 * magnitudeOf(costed.system)];
  return {
    ...(made + curtailed > noise && { self_consumption: clamp(kept / (made + curtailed), 0, 1) }),
    ...(used > noise && { self_sufficiency: made > noise ? clamp(1 - (bought - resold) / used, 0, 1) : 0 }),
  };
}

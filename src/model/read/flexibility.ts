// What a plan shifts, leaves undelivered and holds in reserve.

import { groupBy } from "../../basics/memo.js";
import { showNumber, sum } from "../../basics/numbers.js";
import { showStep } from "../../days/timeline.js";
import { SHIFTED, SHORTFALL } from "../system/components.js";
import { auxiliaryKey, type Flow, type Owner, showOwner } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import type { CostedPlan, Plan } from "../system/plan.js";
import { heldFor } from "../system/rules.js";
import { laneName, type Stay, staysIn } from "../system/sessions.js";
import type { System } from "../system/system.js";

export interface Service {
  readonly owner: Owner;
  readonly kind: string;
  /** The reserve that it is for. */
  readonly reserve: string;
  readonly power: Float64Array;
}

export function servicesOf({ system, plan }: CostedPlan): Service[] {
  const wanted = [
    ...system.demands.flatMap(({ flow: owner }) =>
      [SHIFTED, SHORTFALL].map((kind) => ({ owner, kind, reserve: "", what: kind })),
    ),
    ...system.reserves.flatMap((own) =>
      own.holders.map((owner) => ({ owner, kind: "reserve", reserve: own.name, what: heldFor(own) })),
    ),
  ];
  return wanted.flatMap(({ what, ...service }) => {
    const power = plan.auxiliary?.get(auxiliaryKey(service.owner, what));
    return power ? { ...service, power } : [];
  });
}

/** With the kWh that do not reach their vehicles, the most first. */
export function shortSessions(system: System, plan: Plan): (Stay & { flow: Flow; kwh: number })[] {
  const all = system.demands.flatMap(({ flow, charging }) =>
    (charging?.mayFallShort ? charging.lanes : []).flatMap((lane, index) => {
      const power = plan.auxiliary?.get(auxiliaryKey(flow, laneName(index)));
      return staysIn(system.timeline, lane).map((stay) => {
        const drawn = sum(stay.steps.map((step) => (power?.[step.index] ?? 0) * step.hours));
        return { ...stay, flow, kwh: (stay.need - drawn) * Number(charging?.efficiency) };
      });
    }),
  );
  const least = 1e-6 * magnitudeOf(system);
  return all.filter(({ kwh }) => kwh > least).sort((a, b) => b.kwh - a.kwh);
}

export function notesOnSessions({ system, plan }: CostedPlan): string[] {
  const { period } = system.scenario;
  return [...groupBy(shortSessions(system, plan), ({ flow }) => flow)].map(([flow, own]) => {
    const [{ arrival, kwh }, all] = [own[0], sum(own.map((each) => each.kwh * each.arrival.weight))];
    return `Some sessions of ${showOwner(flow)} fall short, by ${showNumber(all)} kWh in all${period ? ` in each year from ${period.calendarYear}` : ""}. The worst arrives on ${showStep(system, arrival)}, and lacks ${showNumber(kwh)} kWh.`;
  });
}

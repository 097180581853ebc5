// Vehicles are demands. On arrival they are a fixed load, and otherwise sessions to be scheduled.

import { HOUR } from "../../../basics/duration.js";
import { counted, extent, showNumber, sum } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { clockOf, showTime } from "../../../series/clock.js";
import type { Session } from "../../../series/fleet.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import { type Demand, SHORTFALL } from "../../system/components.js";
import { auxiliaryKey } from "../../system/flows.js";
import type { Component } from "../component.js";
import { describeLoad } from "../demand/demand.js";
import type { VehicleSpec } from "./keys.js";
import { lanesOf, onSteps } from "./lanes.js";

export const vehicle: Component<VehicleSpec, Demand> = {
  section: "vehicles",
  joins: "demands",
  keys: () => import("./keys.js"),
  describe,
};

function describe(builder: SystemBuilder, name: string, spec: VehicleSpec): Demand[] {
  const [path, { timeline }] = [["vehicles", name], builder];
  const carrier = builder.carrier(spec.carrier, [...path, "carrier"]);
  const { max, efficiency = 1 } = spec.charger;
  const count = builder.whileServing(path, builder.values(spec.count ?? 1, [...path, "count"], { min: 0 }));
  const sessions = timeline.dataset.fleets?.[name].sessions ?? [];
  const isSmart = spec.charging !== "on_arrival";
  const price =
    spec.shortfall_price === undefined
      ? undefined
      : builder.price(spec.shortfall_price, [...path, "shortfall_price"], { per: carrier, min: 0 });
  if (!price && extent(count).max > 0) refuseTooShort(builder, path, sessions, max, efficiency);
  if (isSmart && builder.scenario.value.outages)
    builder.note(path, "are charged at an even rate over each stay while an outage lasts.");

  const { load, stays } = onSteps(timeline, sessions, { count, max, efficiency, isSmart });
  const charging =
    isSmart || price ? { lanes: lanesOf(timeline, stays), efficiency, mayFallShort: Boolean(price) } : undefined;
  return builder.owners(path, spec.sites, [carrier]).map((owner) => {
    const per = { auxiliary: auxiliaryKey(owner, SHORTFALL) };
    if (price) builder.chargeRunning({ owner, metric: "cost", part: SHORTFALL, per, ...price });
    return { ...describeLoad(builder, owner, carrier, path, spec), load, charging };
  });
}

function refuseTooShort(
  builder: SystemBuilder,
  path: Path,
  sessions: readonly Session[],
  max: number,
  efficiency: number,
): void {
  const hoursOf = ({ from, to }: Session) => (to - from) / HOUR;
  const lackOf = (session: Session) => session.kwh - max * efficiency * hoursOf(session);
  const short = sessions
    .filter((session) => lackOf(session) > 1e-9 * session.kwh)
    .sort((a, b) => lackOf(b) - lackOf(a));
  if (short.length === 0) return;
  const [worst, clock] = [short[0], clockOf(builder.timeline.dataset.calendar.zone)];
  const { from, to, kwh, source } = worst;
  const needed = extent(short.map((own) => own.kwh / (efficiency * hoursOf(own)))).max;
  const others =
    short.length > 1
      ? ` In all, ${counted(short.length, "session")} lack ${showNumber(sum(short.map(lackOf)))} kWh.`
      : "";
  throw builder.fault(
    [...path, "sessions", ...(typeof source === "number" ? [source] : [])],
    `cannot be served. The session from ${showTime(clock, from)} to ${showTime(clock, to)}${typeof source === "string" ? ` (${source})` : ""} needs ${showNumber(kwh)} kWh in ${showNumber(hoursOf(worst))} h, and lacks ${showNumber(lackOf(worst))} kWh.${others} Raise charger.max to ${Math.ceil(10 * needed) / 10}, or state a "shortfall_price".`,
  );
}

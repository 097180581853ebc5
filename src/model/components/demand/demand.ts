// taken = load, less what measures cut and as it is shifted or scheduled; unmet ≤ taken where a limit allows it.

import { extent } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { constant } from "../../../solver/problem/problem.js";
import type { Auditor } from "../../audit/auditor.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Equations } from "../../formulate/equations.js";
import { type Demand, isMovable } from "../../system/components.js";
import { type Owner, showOwner } from "../../system/flows.js";
import type { Component } from "../component.js";
import { cutLoad, loadAfterCuts, loadWith } from "./cuts.js";
import type { DemandSpec } from "./keys.js";
import { auditSessions, chargeSessions } from "./sessions.js";
import { auditShift, describeShift, shiftLoad } from "./shift.js";

export const demand: Component<DemandSpec, Demand> = {
  section: "demands",
  keys: () => import("./keys.js"),
  describe,
  rowsOf: ({ flow }) => ["demand", showOwner(flow)],
  equations,
  audit,
};

function describe(builder: SystemBuilder, name: string, spec: DemandSpec): Demand[] {
  const path = ["demands", name];
  const carrier = builder.carrier(spec.carrier, [...path, "carrier"]);
  const load = builder.whileServing(path, builder.values(spec.load, [...path, "load"]));
  return builder.owners(path, spec.sites, [carrier]).map((owner) => {
    const own = {
      ...describeLoad(builder, owner, carrier, path, spec),
      ...cutLoad(builder, owner, load),
      shift: spec.shift && describeShift(builder, owner, carrier, spec.shift),
    };
    if ((own.uncut ?? own.shift) && extent(load).min < 0)
      throw builder.fault(
        [...path, "load"],
        "falls below 0, so it cannot be cut or shifted. List what feeds in as a renewable.",
      );
    return own;
  });
}

/** What every load has, whatever gives it its shape. */
export function describeLoad(
  builder: SystemBuilder,
  owner: Owner,
  carrier: string,
  path: Path,
  spec: Pick<DemandSpec, "critical" | "lost_load_price">,
): Omit<Demand, "load"> {
  const critical = builder.values(spec.critical ?? 1, [...path, "critical"], { min: 0, max: 1 });
  const at = [...path, "lost_load_price"];
  const lostLoad =
    spec.lost_load_price === undefined ? undefined : builder.price(spec.lost_load_price, at, { per: carrier, min: 0 });
  if (lostLoad && Object.keys(builder.scenario.value.outages ?? {}).length === 0)
    builder.note(at, 'has no effect without "outages".');
  return {
    flow: builder.flow(owner, carrier, "in"),
    critical,
    lostLoad,
    unmet: builder.mayFallShort ? builder.flow(owner, carrier, "out", "unmet") : undefined,
  };
}

function equations(equations: Equations, demand: Demand): void {
  const { flow, load, unmet, cuts, shift, charging } = demand;
  if (cuts || shift || charging) {
    const own = loadAfterCuts(equations, demand);
    const taken = charging
      ? chargeSessions(equations, flow, charging)
      : shift
        ? shiftLoad(equations, demand, shift, own)
        : own;
    equations.flows.set(flow, taken);
    const unserved = unmet && equations.freeFlow(unmet);
    if (unserved) for (const step of equations.steps) equations.problem.atMost(unserved(step), taken(step));
    return;
  }
  if (unmet)
    equations.freeFlow(
      unmet,
      load.map((kw) => Math.max(0, kw)),
    );
  const { constraints, reserves } = equations.system;
  const standsInRules =
    constraints.some(({ flows }) => flows.some(([counted]) => counted === flow)) ||
    reserves.some(({ need }) => need?.shares.some(({ flows }) => flows.includes(flow)));
  if (!standsInRules) {
    equations.flows.set(flow, (step) => constant(load[step.index]));
    return;
  }
  // As a fixed column, it has a reduced cost that counts every rule that it stands in.
  const taken = equations.variables(({ index }) => ({ min: load[index], max: load[index] }));
  equations.flows.set(flow, taken);
  equations.loads.set(flow, taken);
}

function audit(auditor: Auditor, demand: Demand): void {
  const { flow, unmet, shift, charging } = demand;
  const { flows, sizes } = auditor.plan;
  const [load, taken] = [loadWith(demand, sizes), flows[flow.id]];
  if (charging) auditSessions(auditor, flow, charging);
  if (shift) auditShift(auditor, flow, shift, load);
  for (const step of auditor.system.timeline.steps) {
    if (!isMovable(demand)) auditor.equal(flow, "its load", taken[step.index], load[step.index], step);
    if (unmet) auditor.atMost(flow, "its load", flows[unmet.id][step.index], Math.max(0, taken[step.index]), step);
  }
}

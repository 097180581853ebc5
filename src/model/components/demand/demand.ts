// taken = load, and unmet ≤ load where a limit allows it.

import { constant } from "../../../solver/problem/problem.js";
import type { Auditor } from "../../audit/auditor.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Equations } from "../../formulate/equations.js";
import type { Demand } from "../../system/components.js";
import { showOwner } from "../../system/flows.js";
import type { Component } from "../component.js";
import type { DemandSpec } from "./keys.js";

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
  const critical = builder.values(spec.critical ?? 1, [...path, "critical"], { min: 0, max: 1 });
  const at = [...path, "lost_load_price"];
  const lostLoad =
    spec.lost_load_price === undefined ? undefined : builder.price(spec.lost_load_price, at, { per: carrier, min: 0 });
  if (lostLoad && Object.keys(builder.scenario.value.outages ?? {}).length === 0)
    builder.note(at, 'has no effect without "outages".');
  return builder.owners(path, spec.sites, [carrier]).map((owner) => ({
    flow: builder.flow(owner, carrier, "in"),
    load,
    critical,
    lostLoad,
    unmet: builder.mayFallShort ? builder.flow(owner, carrier, "out", "unmet") : undefined,
  }));
}

function equations(equations: Equations, { flow, load, unmet }: Demand): void {
  if (unmet)
    equations.freeFlow(
      unmet,
      load.map((kw) => Math.max(0, kw)),
    );
  if (!equations.system.constraints.some(({ flows }) => flows.some(([counted]) => counted === flow))) {
    equations.flows.set(flow, (step) => constant(load[step.index]));
    return;
  }
  // As a fixed column, it has a reduced cost that counts every rule that it stands in.
  const taken = equations.variables(({ index }) => ({ min: load[index], max: load[index] }));
  equations.flows.set(flow, taken);
  equations.loads.set(flow, taken);
}

function audit(auditor: Auditor, { flow, unmet, load }: Demand): void {
  const { flows } = auditor.plan;
  for (const step of auditor.system.timeline.steps) {
    auditor.equal(flow, "its load", flows[flow.id][step.index], load[step.index], step);
    if (unmet) auditor.atMost(flow, "its load", flows[unmet.id][step.index], Math.max(0, load[step.index]), step);
  }
}

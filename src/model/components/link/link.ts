// received = efficiency × sent, and sent ≤ size, one way at a time.

import { requireName } from "../../../scenario/scenario.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { Auditor } from "../../audit/auditor.js";
import { describeEquipment } from "../../describe/equipment.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Equations } from "../../formulate/equations.js";
import { withinSize } from "../../formulate/sizing.js";
import type { Link } from "../../system/components.js";
import { showOwner } from "../../system/flows.js";
import type { Component } from "../component.js";
import { reaches, showLargest } from "../component.js";
import type { LinkSpec } from "./keys.js";

export const link: Component<LinkSpec, Link> = {
  section: "links",
  keys: () => import("./keys.js"),
  describe,
  rowsOf: ({ asset }) => ["link", showOwner(asset)],
  equations,
  audit,
  limitsIn: ({ asset, ways }, { flows }, { index }) =>
    ways.map(({ sent, received }) => [
      received,
      reaches(flows[sent.id][index], asset.max * asset.most) ? showLargest(asset) : `nothing spare at ${sent.site}`,
    ]),
};

function describe(builder: SystemBuilder, name: string, spec: LinkSpec): Link[] {
  const path = ["links", name];
  const { sites = [], carriers } = builder.scenario.value;
  const carrier = builder.carrier(spec.carrier, [...path, "carrier"]);
  for (const end of ["from", "to"] as const) requireName(builder.scenario, [...path, end], spec[end], "site", sites);
  if (spec.from === spec.to) throw builder.fault([...path, "to"], "is the site it comes from. Name another.");
  if (carriers?.[carrier].shared)
    throw builder.fault(
      [...path, "carrier"],
      "is shared by all sites, so it needs no link. Remove the link, or `shared`.",
    );

  const at = (site: string) => ({ site, component: name, model: "" });
  const way = (from: string, to: string, mode: string) => ({
    sent: builder.flow(at(from), carrier, "in", mode),
    received: builder.flow(at(to), carrier, "out", mode),
  });
  const ways = spec.both_ways
    ? [way(spec.from, spec.to, "forward"), way(spec.to, spec.from, "back")]
    : [way(spec.from, spec.to, "")];
  const [inputs, outputs] = [ways.map(({ sent }) => sent), ways.map(({ received }) => received)];
  const asset = describeEquipment(builder, {
    owner: at(spec.from),
    path,
    spec,
    size: spec.size,
    unit: "kW",
    inputs,
    outputs,
  });
  const availability = builder.whileServing(path, builder.timeline.constant(1));
  return [{ asset, availability, efficiency: spec.efficiency ?? 1, ways }];
}

/** It carries one way at a time, since both at once would burn energy. */
function equations(equations: Equations, { asset, availability, efficiency, ways }: Link): void {
  const sending = ways.map(({ sent, received }) => {
    const power = equations.freeFlow(sent);
    equations.flows.set(received, (step) => scaled(power(step), efficiency));
    return power;
  });
  for (const step of equations.steps) {
    withinSize(
      equations,
      asset,
      sending.flatMap((power) => power(step)),
      availability[step.index],
    );
    if (sending.length > 1) equations.problem.exclusive(sending.map((power) => power.column(step)));
  }
}

function audit(auditor: Auditor, { asset, availability, efficiency, ways }: Link): void {
  for (const step of auditor.system.timeline.steps) {
    const sending = ways.map(({ sent }) => auditor.power([sent], step));
    auditor.exclusive(asset, "carrying one way at a time", sending, step);
    for (const [way, { received }] of ways.entries()) {
      auditor.atMost(
        asset,
        "its size",
        sending[way],
        availability[step.index] && auditor.plan.sizes[asset.id].size,
        step,
      );
      auditor.equal(asset, "its efficiency", auditor.power([received], step), efficiency * sending[way], step);
    }
  }
}

import { requireName } from "../../../scenario/scenario.js";
import type { LinkSpec } from "../../../scenario/schema/components.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { Equations } from "../../rules/equations.js";
import { withinSize } from "../../rules/sizing.js";
import { describeEquipment } from "../../system/equipment.js";
import type { Asset, Flow } from "../../system/system.js";
import type { Parts } from "../../system/system-builder.js";

export interface Link {
  readonly asset: Asset;
  readonly efficiency: number;
  readonly ways: readonly { readonly sent: Flow; readonly received: Flow }[];
}

export function describeLink(parts: Parts, name: string, spec: LinkSpec): Link[] {
  const path = ["links", name];
  const { sites = [], carriers } = parts.scenario.value;
  const carrier = parts.carrier(spec.carrier, [...path, "carrier"]);
  for (const end of ["from", "to"] as const) requireName(parts.scenario, [...path, end], spec[end], "site", sites);
  if (spec.from === spec.to) throw parts.fault([...path, "to"], "is the site it comes from. Name another.");
  if (carriers?.[carrier].shared)
    throw parts.fault(
      [...path, "carrier"],
      "is shared by all sites, so it needs no link. Remove the link, or `shared`.",
    );

  const at = (site: string) => ({ site, component: name, model: "" });
  const way = (from: string, to: string, mode: string) => ({
    sent: parts.flow(at(from), carrier, "in", mode),
    received: parts.flow(at(to), carrier, "out", mode),
  });
  const ways = spec.both_ways
    ? [way(spec.from, spec.to, "forward"), way(spec.to, spec.from, "back")]
    : [way(spec.from, spec.to, "")];
  const [inputs, outputs] = [ways.map(({ sent }) => sent), ways.map(({ received }) => received)];
  const asset = describeEquipment(parts, {
    owner: at(spec.from),
    path,
    spec,
    size: spec.size,
    unit: "kW",
    inputs,
    outputs,
  });
  return [{ asset, efficiency: spec.efficiency ?? 1, ways }];
}

/** What arrives is a share of what is sent. It carries one way at a time, since both at once would burn energy. */
export function linkEquations(equations: Equations, { asset, efficiency, ways }: Link): void {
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
    );
    if (sending.length > 1) equations.problem.exclusive(sending.map((power) => power.column(step)));
  }
}

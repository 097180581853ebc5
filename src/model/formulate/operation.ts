// The equations of running a system, whatever its sizes: its components, its balances and its routes.

import type { Owner } from "../system/flows.js";
import { ownerOf, partsOf } from "../system/parts.js";
import { balance } from "./balance.js";
import type { Equations } from "./equations.js";
import { NO_FLOW } from "./equations.js";
import { followRoute } from "./routes.js";

/** What `isIdle` gets no equations, and its flows are nothing. */
export function writeOperation(equations: Equations, isIdle: (owner: Owner) => boolean): void {
  const { system } = equations;
  for (const flow of system.flows.filter(isIdle)) equations.flows.set(flow, NO_FLOW);
  for (const component of equations.shared.components) {
    for (const part of partsOf(system, component.section).filter((each) => !isIdle(ownerOf(each)))) {
      equations.beginRows(component.rowsOf?.(part) ?? []);
      component.equations?.(equations, part);
    }
  }
  equations.write("balance", system.nodes, ({ carrier, site }) => `${carrier} ${site}`.trim(), balance);
  equations.write("route", system.routes, ({ name }) => name, followRoute);
}

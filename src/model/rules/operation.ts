// The equations of running a system, whatever its sizes: its components, its balances and its routes.

import { ownerOf, partsOf } from "../components/component.js";
import { COMPONENTS } from "../components/index.js";
import { NO_FLOW } from "../plan-reader.js";
import type { Owner } from "../system/flows.js";
import { balance } from "./balance.js";
import type { Equations } from "./equations.js";
import { followRoute } from "./routing.js";

/** What `isIdle` gets no equations, and its flows are nothing. */
export function writeOperation(equations: Equations, isIdle: (owner: Owner) => boolean): void {
  const { system } = equations;
  for (const flow of system.flows.filter(isIdle)) equations.flows.set(flow, NO_FLOW);
  for (const component of COMPONENTS) {
    for (const part of partsOf(system, component).filter((each) => !isIdle(ownerOf(each)))) {
      equations.beginRows(component.rowsOf?.(part) ?? []);
      component.equations?.(equations, part);
    }
  }
  equations.write("balance", system.nodes, ({ carrier, site }) => `${carrier} ${site}`.trim(), balance);
  equations.write("route", system.routes, ({ name }) => name, followRoute);
}

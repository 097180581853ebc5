import { showNumber } from "../../../basics/numbers.js";
import { capacityOf, type Store } from "../../system/components.js";
import { showOwner } from "../../system/flows.js";
import { type Component, reaches } from "../component.js";
import { auditStore } from "./audit.js";
import { describeStore } from "./describe.js";
import { storeEquations } from "./equations.js";
import type { StoreSpec } from "./keys.js";

export const store: Component<StoreSpec, Store> = {
  section: "stores",
  keys: () => import("./keys.js"),
  describe: describeStore,
  rowsOf: ({ asset }) => ["store", showOwner(asset)],
  equations: storeEquations,
  audit: auditStore,
  limitsIn({ asset, discharge: { flow, max }, level, fade }, { sizes, levels, flows }, { index }) {
    if (reaches(level.min * capacityOf({ asset, fade }, sizes, index) || 0, levels.get(asset)?.after[index] ?? 0))
      return [[flow, "empty"]];
    const atMax = reaches(flows[flow.id][index], max[index]);
    return [[flow, atMax ? `discharge.max ${showNumber(max[index])} kW` : "at its rate, or needed later"]];
  },
};

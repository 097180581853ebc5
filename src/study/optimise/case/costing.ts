// From a plan to its accounts, by way of the audit.

import type { Claims } from "../../../model/audit/audit.js";
import { audit } from "../../../model/model.js";
import { accountsOf, totalsOf } from "../../../model/read/accounts.js";
import { renewableShareOf } from "../../../model/read/renewable-share/share.js";
import { levelledAccounts } from "../../../model/read/yearly-costs.js";
import { RENEWABLE_SHARE } from "../../../model/system/charges.js";
import type { CostedPlan, Plan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import type { IndexWeights } from "./indices.js";
import { withIndices } from "./indices.js";

/** Without `claimed`, nothing but the plan itself says what it costs. */
export function costedPlan(
  system: System,
  plan: Plan,
  claims: Omit<Claims, "totals" | "claimed"> & Partial<Pick<Claims, "claimed">>,
  indices: IndexWeights = {},
): CostedPlan {
  const modelled = accountsOf(system, plan);
  const share = system.measures.includes(RENEWABLE_SHARE) ? renewableShareOf(system, plan) : undefined;
  const totals = totalsOf(system, modelled);
  const measures = { ...totalsOf(system, modelled, system.measures), ...(share && { [RENEWABLE_SHARE]: share.share }) };
  audit(system, plan, { claimed: totals, ...claims, totals: { ...totals, ...measures } });
  const lines = levelledAccounts(system, plan, modelled);
  return {
    system,
    plan,
    lines,
    measures,
    share,
    totals: withIndices(totalsOf(system, lines), indices),
    modelledCost: totals.cost,
  };
}

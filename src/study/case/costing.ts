// From a plan to its accounts, by way of the audit.

import { accountsOf, totalsOf } from "../../model/accounts/accounts.js";
import { levelledAccounts } from "../../model/accounts/course.js";
import type { Claims } from "../../model/audit/audit.js";
import { audit } from "../../model/audit/audit.js";
import type { CostedPlan, Plan } from "../../model/system/plan.js";
import type { System } from "../../model/system/system.js";
import type { IndexWeights } from "./indices.js";
import { withIndices } from "./indices.js";
import { measuresOf } from "./limits.js";

/** Without `claimed`, nothing but the plan itself says what it costs. */
export function costedPlan(
  system: System,
  plan: Plan,
  claims: Omit<Claims, "totals" | "claimed"> & Partial<Pick<Claims, "claimed">>,
  indices: IndexWeights = {},
): CostedPlan {
  const modelled = accountsOf(system, plan);
  const [totals, measures] = [totalsOf(system, modelled), measuresOf(system, plan, modelled)];
  audit(system, plan, { claimed: totals, ...claims, totals: { ...totals, ...measures } });
  const lines = levelledAccounts(system, plan, modelled);
  return {
    system,
    plan,
    lines,
    measures,
    totals: withIndices(totalsOf(system, lines), indices),
    modelledCost: totals.cost,
  };
}

// From a plan to its accounts, by way of the audit.

import type { Claims } from "../../../model/audit/audit.js";
import { audit } from "../../../model/model.js";
import { accountsOf, totalsOf } from "../../../model/read/accounts.js";
import { renewableShareOf } from "../../../model/read/renewable-share/share.js";
import { levelledAccounts } from "../../../model/read/yearly-costs.js";
import { RENEWABLE_SHARE } from "../../../model/system/charges.js";
import { pathwayTotals } from "../../../model/system/pathway.js";
import type { CostedPlan, Plan } from "../../../model/system/plan.js";
import type { PathwayPeriod, System } from "../../../model/system/system.js";
import { type IndexWeights, withIndices } from "./indices.js";

/** Without `claimed`, nothing but the plan itself says what it costs. */
type StatedClaims = Omit<Claims, "totals" | "claimed"> & Partial<Pick<Claims, "claimed">>;

export function costedPlan(system: System, plan: Plan, claims: StatedClaims, indices: IndexWeights = {}): CostedPlan {
  if (system.pathway) return costedPathway(system, system.pathway, plan, claims, indices);
  const modelled = accountsOf(system, plan);
  const share = system.sideTotals.includes(RENEWABLE_SHARE) ? renewableShareOf(system, plan) : undefined;
  const totals = totalsOf(system, modelled);
  const sideTotals = {
    ...totalsOf(system, modelled, system.sideTotals),
    ...(share && { [RENEWABLE_SHARE]: share.share }),
  };
  audit(system, plan, { claimed: totals, ...claims, totals: { ...totals, ...sideTotals } });
  const lines = levelledAccounts(system, plan, modelled);
  return {
    system,
    plan,
    lines,
    sideTotals,
    share,
    totals: withIndices(totalsOf(system, lines), indices),
    modelledCost: totals.cost,
  };
}

function costedPathway(
  system: System,
  pathway: readonly PathwayPeriod[],
  plan: Plan,
  claims: StatedClaims,
  indices: IndexWeights,
): CostedPlan {
  const periods = pathway.map((own, index) => costedPlan(own.system, plan.periods?.[index] as Plan, { limits: [] }));
  const totalled = (names: readonly string[], totalsIn: (period: CostedPlan) => CostedPlan["totals"] | undefined) =>
    pathwayTotals(pathway, periods.map(totalsIn), names);
  const modelled = totalled(system.metrics, ({ totals, modelledCost }) => ({ ...totals, cost: modelledCost }));
  const sideTotals = totalled(system.sideTotals, (period) => period.sideTotals);
  audit(system, plan, { claimed: modelled, ...claims, totals: { ...modelled, ...sideTotals } });
  return {
    system,
    plan,
    lines: [],
    periods,
    sideTotals,
    totals: withIndices(
      totalled(system.metrics, ({ totals }) => totals),
      indices,
    ),
    modelledCost: modelled.cost,
  };
}

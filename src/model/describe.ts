import { sortedEntries } from "../basics/tree.js";
import type { Timeline } from "../days/timeline.js";
import { basicMetrics, faultAt, requireName, type Scenario } from "../scenario/scenario.js";
import { describeAncillary } from "./components/ancillary/ancillary.js";
import { describeConverter } from "./components/converter/converter.js";
import { withInheritedPlaces } from "./components/converter/machines.js";
import { chargeShortfalls, describeDemand } from "./components/demand/demand.js";
import { describeFee } from "./components/fee/fee.js";
import { describeLink } from "./components/link/link.js";
import { describeMarket } from "./components/market/market.js";
import { describeRenewable } from "./components/renewable/renewable.js";
import { describeStore } from "./components/store/store.js";
import { describeNodes } from "./rules/balance.js";
import { describeBills } from "./rules/bills.js";
import { describeChoices } from "./rules/choice.js";
import { describeRoutes } from "./rules/routing.js";
import { type Design, LOSS_OF_SUPPLY, type System } from "./system/system.js";
import { Parts } from "./system/system-builder.js";

export interface Terms {
  /** Fixes the sizes. */
  readonly design?: Design;
  /** Lets demand go unmet, and counts that as a metric. */
  readonly mayFallShort?: boolean;
}

/** Resolves a scenario into numbers, refusing whatever does not fit together. */
export function describeSystem(written: Scenario, timeline: Timeline, { design, mayFallShort }: Terms = {}): System {
  const scenario = withInheritedPlaces(written);
  const spec = scenario.value;
  checkMetrics(scenario);
  const parts = new Parts(scenario, timeline, design, mayFallShort);
  const each = <Spec, Part>(
    section: Record<string, Spec> | undefined,
    describe: (parts: Parts, name: string, spec: Spec) => Part[],
  ) => sortedEntries(section).flatMap(([name, own]) => describe(parts, name, own));

  const demands = each(spec.demands, describeDemand);
  const markets = each(spec.markets, describeMarket);
  const converters = each(spec.converters, describeConverter);
  const renewables = each(spec.renewables, describeRenewable);
  const stores = each(spec.stores, describeStore);
  const links = each(spec.links, describeLink);
  for (const [name, fee] of sortedEntries(spec.fees)) describeFee(parts, name, fee);
  for (const [name, ancillary] of sortedEntries(spec.ancillaries)) describeAncillary(parts, name, ancillary);
  chargeShortfalls(parts, demands);
  const bills = describeBills(parts, markets);
  const nodes = describeNodes(parts);
  const routes = describeRoutes(parts, { markets, stores, nodes });
  const choices = describeChoices(parts);

  const { flows, assets, running, standing, outlays, remarks } = parts;
  const components = { demands, markets, converters, renewables, stores, links };
  return {
    scenario,
    timeline,
    metrics: [...basicMetrics(spec), ...(mayFallShort ? [LOSS_OF_SUPPLY] : [])],
    flows,
    assets,
    running,
    standing,
    outlays,
    ...components,
    nodes,
    routes,
    bills,
    choices,
    remarks,
  };
}

const RESERVED =
  /^(cost|capital|npv|irr|roi|(discounted_)?payback|yearly_saving|levelised_cost|loss_of_supply|chp_efficiency|renewable_share|regret)$/;

function checkMetrics(scenario: Scenario): void {
  const { impacts, indices, finance } = scenario.value;
  const basic = basicMetrics(scenario.value);
  const taken = Object.keys(impacts ?? {}).find((name) => RESERVED.test(name));
  if (taken) throw faultAt(scenario, ["impacts", taken], "has the name of a built-in metric. Choose another.");
  if (finance?.years !== undefined && finance.discount_rate === undefined) {
    throw faultAt(scenario, ["finance"], 'needs "discount_rate" beside "years". Write 0 for no discounting.');
  }
  if ((finance?.residual ?? "annuity") !== "annuity" && finance?.project_life === undefined)
    throw faultAt(scenario, ["finance", "residual"], "needs finance.project_life, to know when the project ends.");
  for (const [name, { weights }] of sortedEntries(indices)) {
    if (basic.includes(name))
      throw faultAt(scenario, ["indices", name], "has the name of another metric. Choose another.");
    for (const metric of Object.keys(weights))
      requireName(scenario, ["indices", name, "weights", metric], metric, "metric", basic);
  }
}

// From a scenario to a system: every key in numbers, on one timeline.

import { sortedEntries } from "../../basics/tree.js";
import { makeTimeline, type Timeline } from "../../days/timeline.js";
import { investmentPeriodsOf } from "../../scenario/periods.js";
import {
  basicMetrics,
  faultAt,
  type InvestmentPeriod,
  requireName,
  type Scenario,
  type Section,
} from "../../scenario/scenario.js";
import { CAPITAL, LOSS_OF_SUPPLY, RENEWABLE_SHARE, SOUGHT_SIZE } from "../system/charges.js";
import type { Parts, System, SystemOptions } from "../system/system.js";
import { describeBills } from "./bills/bills.js";
import { describeChoices } from "./choices.js";
import { describeConstraints } from "./constraints.js";
import { levelWithDegradation } from "./degradation.js";
import { chargeCapital, chargeSought } from "./design-totals.js";
import { chargeCaps } from "./incentive-caps.js";
import { withInheritedPlaces } from "./inherited-places.js";
import { describeNodes } from "./nodes.js";
import { describeOutages } from "./outages.js";
import { describePathway } from "./pathway.js";
import { checkService } from "./project-years.js";
import { describeReserves } from "./reserves.js";
import { describeRoutes } from "./routes.js";
import { chargeShortfalls } from "./shortfall.js";
import { SystemBuilder } from "./system-builder.js";
import { withYearlyLimits } from "./yearly-limits.js";

/** A component's share of this job. */
export interface Describer<Spec = unknown, Part = unknown> {
  readonly section: Section;
  /** The section that its parts belong to, and take their equations from, if not its own. */
  readonly joins?: Section;
  /** Registers its flows, assets and charges. One that is no more than charges has no parts, and needs nothing below. */
  describe(builder: SystemBuilder, name: string, spec: Spec): Part[];
}

/** Resolves a scenario into numbers, refusing whatever does not fit together. */
export function describe(
  components: readonly Describer[],
  written: Scenario,
  timeline: Timeline,
  terms: SystemOptions = {},
): System {
  const describeIn = (period?: InvestmentPeriod, own = terms) =>
    describeOperated(components, period ? { ...written, period } : written, timeline, own);
  const periods = investmentPeriodsOf(written);
  const system = periods ? describePathway(written, periods, terms, describeIn) : describeIn();
  return withYearlyLimits(system);
}

/** A system with steps and sizes of its own: a whole study, or one of its periods. */
function describeOperated(
  components: readonly Describer[],
  written: Scenario,
  timeline: Timeline,
  terms: SystemOptions,
): System {
  const { design, mayFallShort, baselineCapital, countsRenewables, sought, waived = [] } = terms;
  const scenario = withInheritedPlaces(written);
  const spec = scenario.value;
  checkMetrics(scenario);
  const builder = new SystemBuilder(scenario, timeline, design, mayFallShort);
  builder.notes.push(...checkService(builder));
  const described: Partial<Record<Section, unknown[]>> = {};
  for (const { section, joins = section, describe: describeOne } of components) {
    const own = sortedEntries<unknown>(spec[section]).flatMap(([name, keys]) => describeOne(builder, name, keys));
    described[joins] = [...(described[joins] ?? []), ...own];
  }
  const parts = described as Pick<System, keyof Parts>;
  const { demands, markets, stores } = parts;
  const open = countsRenewables && demands.flatMap(({ cuts = [] }) => cuts)[0];
  if (open)
    throw builder.fault(
      open.asset.path,
      `is to be chosen, and changes the demand that ${RENEWABLE_SHARE} is a share of, so a limit or a front on that cannot be exact. Compare one variant with required: true, and one without the measure.`,
    );
  chargeCaps(builder);
  levelWithDegradation(builder, markets);
  chargeShortfalls(builder, demands);
  if (baselineCapital !== undefined) chargeCapital(builder, baselineCapital);
  if (sought) chargeSought(builder, sought);
  const bills = describeBills(builder, parts);
  const nodes = describeNodes(builder);
  const routes = describeRoutes(builder, { markets, stores, nodes });
  const choices = describeChoices(builder);

  const constraints = describeConstraints(builder, waived);
  const outages = describeOutages(builder, demands, waived);
  const horizon = { years: timeline.years, standsForYear: spec.time?.stands_for !== undefined };
  const reserves = describeReserves(builder, parts, waived);
  const { flows, assets, running, standing, allowances, outlays, degradations, notes } = builder;

  return {
    scenario,
    timeline,
    terms,
    metrics: [...basicMetrics(spec), ...(mayFallShort ? [LOSS_OF_SUPPLY] : [])],
    sideTotals: [
      baselineCapital !== undefined && CAPITAL,
      countsRenewables && RENEWABLE_SHARE,
      sought && SOUGHT_SIZE,
    ].filter((name) => typeof name === "string"),
    constraints,
    outages,
    onAllSteps:
      timeline.typical && outages.length > 0
        ? describeOperated(components, written, makeTimeline(timeline.dataset, undefined, horizon), terms)
        : undefined,
    degradations,
    flows,
    assets,
    running,
    standing,
    allowances,
    reserves,
    outlays,
    ...parts,
    nodes,
    routes,
    bills,
    choices,
    notes,
  };
}

const RESERVED =
  /^(cost|capital|npv|irr|roi|(discounted_)?payback|yearly_saving|levelised_cost|loss_of_supply|chp_efficiency|self_(consumption|sufficiency)|renewable_share|regret|value_of_(waiting|foresight))$/;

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

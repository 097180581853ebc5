// All that a plan is billed by the month or the year.

import { sortedEntries } from "../../../basics/tree.js";
import { billingMonths } from "../../../days/billing.js";
import type { MarketSpec } from "../../../scenario/tariff-terms.js";
import { projectYearOf, servesIn } from "../../describe/project-years.js";
import { FEE } from "../../system/charges.js";
import type { Plan } from "../../system/plan.js";
import type { System } from "../../system/system.js";
import { MarketBill } from "./market-bill.js";
import { type BillLine, type BillTerms, type DatedTerms, feeIn } from "./terms.js";

/** Gives the lines of every market's bill and of every fee, but for the price of each kWh. */
export function billsOf(system: System, plan: Plan): (terms: BillTerms) => BillLine[] {
  const { timeline, scenario } = system;
  const bills = system.markets.flatMap(({ buy, ...market }) => {
    if (!buy || !isBilled(scenario.value.markets?.[buy.flow.component])) return [];
    const [bought, sold] = [
      plan.flows[buy.flow.id],
      market.sell ? plan.flows[market.sell.flow.id] : timeline.constant(0),
    ];
    const [peaking, before] = [plan.peaking?.[buy.flow.id], plan.yearBefore?.[buy.flow.id]];
    return new MarketBill(system, { ...market, buy }, { bought, sold, peaking, before });
  });
  const fees = (terms: DatedTerms) =>
    sortedEntries(scenario.value.fees).flatMap(([component, fee]) =>
      billingMonths(timeline).map((period) => ({
        period,
        owner: { site: "", component, model: "" },
        part: FEE,
        amount: feeIn(fee, period, terms),
      })),
    );
  return (stated) => {
    const terms = { ...stated, first: projectYearOf(system, 0) };
    return [...fees(terms), ...bills.flatMap((bill) => bill.lines(terms))].filter(({ owner, period }) =>
      servesIn(system, owner.component, stated.year + period.year),
    );
  };
}

const isBilled = ({ buy, sell }: Partial<MarketSpec> = {}): boolean =>
  Boolean(buy?.fee ?? buy?.demand_charges ?? buy?.tiers ?? buy?.minimum ?? sell?.net_metering);

/** Whether any of them can differ between the years of a project. */
export function billsChange({ scenario: { value } }: System): boolean {
  const markets = Object.values(value.markets ?? {});
  const billed = markets.filter(isBilled);
  const rates = billed.length > 0 ? markets.map(({ tariff }) => tariff) : [];
  return /"(yearly_change|yearly_factors|by_year|years)":/.test(JSON.stringify([billed, rates, value.fees]));
}

// A plan's accounts as the cash flow needs them: purchases at their prices, and running costs before tax.

import { range, sum } from "../../basics/numbers.js";
import type { Spending } from "../../finance/cash-flow.js";
import { growthOfPrice } from "../components/renewable/decline.js";
import { amountOf } from "../system/amounts.js";
import type { Trade } from "../system/components.js";
import type { Flow } from "../system/flows.js";
import type { CostedPlan, Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import { hourlyOf, isRunningCost, measureFor, measureOf, yearlyEnergy } from "./accounts.js";
import { amountBilled } from "./bills.js";

/** Running costs are for a whole year: each that is modelled or, where anything changes beyond one, each of the project. */
export function spendingOf({ system, plan, lines }: CostedPlan): Spending {
  const purchases = system.outlays.map(({ asset, measure, ...purchase }) => {
    const amount = measureOf(plan.sizes[asset.id], measure);
    return { ...purchase, first: purchase.first * amount, again: purchase.again * amount };
  });
  const running = lines.filter(isRunningCost);
  const { years, yearShare } = system.timeline;
  const modelled = range(years).map((year) => sum(running.map(({ byYear }) => byYear[year])));
  const changes = changesOf(system, plan);
  const byYear = range(system.scenario.value.finance?.project_life ?? 1).map(
    (year) => modelled[0] + sum(changes.map((extraIn) => extraIn(year))),
  );
  return {
    purchases: purchases.filter(({ first, again }) => first !== 0 || again !== 0),
    running: (changes.length > 0 ? byYear : modelled).map((cost) => cost / yearShare),
  };
}

/** How far the true cost in a year of the project lies above its level equivalent. Over the years, that is worth nothing. */
type Change = (year: number) => number;

function changesOf(system: System, plan: Plan): Change[] {
  const { timeline } = system;
  const running = system.running.flatMap((charge): Change[] => {
    const { rateIn, rate } = charge;
    if (!rateIn) return [];
    const hourly = hourlyOf(system, plan, charge);
    const [level] = yearlyEnergy(timeline, hourly, rate);
    return [(year) => yearlyEnergy(timeline, hourly, rateIn(year))[0] - level];
  });
  const standing = system.standing.flatMap((charge): Change[] => {
    const { amountIn, yearly } = charge;
    return amountIn ? [(year) => (amountIn(year) - yearly[0]) * measureFor(plan, charge) * timeline.yearShare] : [];
  });
  const bills = system.bills.flatMap((bill): Change[] => {
    const level = amountBilled(bill, plan);

    const price = bill.kind === "minimum" ? bill.least : bill.price;
    return price.inYear && level !== 0 ? [(year) => level * (amountOf(price, year) / price.level - 1)] : [];
  });
  const declines = system.declines.map(({ flow, shareIn }): Change => {
    const [worth, growth] = [worthOfYield(system, plan, flow), growthOfPrice(system, flow.carrier)];
    return (year) => worth * growth(year) * (1 - shareIn(year));
  });
  return [...running, ...standing, ...bills, ...declines];
}

/** Each kWh at the price of buying it, or of selling it while the site sells. It only places a decline in time. */
function worthOfYield(system: System, plan: Plan, flow: Flow): number {
  const { buy, sell } = system.markets.find((market) => market.buy?.flow.carrier === flow.carrier) ?? {};
  const priceOf = (trade: Trade | undefined) =>
    system.running.find(({ metric, per }) => metric === "cost" && "flow" in per && per.flow === trade?.flow)?.rate;
  const [buying, selling] = [priceOf(buy), priceOf(sell)];
  const price = buying?.map((own, step) =>
    sell && selling && plan.flows[sell.flow.id][step] > 0 ? -selling[step] : own,
  );
  return price ? yearlyEnergy(system.timeline, plan.flows[flow.id], price)[0] : 0;
}

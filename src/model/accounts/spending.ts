// A plan's accounts as the cash flow needs them: purchases at their prices, and running costs before tax.

import { range, sum } from "../../basics/numbers.js";
import type { Spending } from "../../finance/cash-flow.js";
import { growthOfPrice } from "../components/renewable/decline.js";
import { lossesIn, worstRuns } from "../outages/losses.js";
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

    const grows = bill.kind === "minimum" ? bill.weights : bill.price.inYear;
    return grows && level !== 0 ? [(year) => amountBilled(bill, plan, { year }) - level] : [];
  });
  const declines = system.declines.map(({ flow, shareIn }): Change => {
    const [worth, growth] = [worthOfYield(system, plan, flow), growthOfPrice(system, flow.carrier)];
    return (year) => worth * growth(year) * (1 - shareIn(year));
  });
  const outages = (system.demands.some(({ lostLoad }) => lostLoad?.rateIn) ? worstRuns(system, plan) : []).map(
    ({ run, loss, times }): Change =>
      (year) =>
        times * (sum(lossesIn(system, run, year)) - loss),
  );
  return [...running, ...standing, ...bills, ...declines, ...outages];
}

/** Each kWh at what one less would cost: nothing while it is curtailed, and else buying it or not selling it. It only places a decline in time. */
function worthOfYield(system: System, plan: Plan, flow: Flow): number {
  const { buy, sell } = system.markets.find((market) => market.buy?.flow.carrier === flow.carrier) ?? {};
  const priceOf = (trade: Trade | undefined) =>
    system.running.find(({ metric, per }) => metric === "cost" && "flow" in per && per.flow === trade?.flow)?.rate;
  const [buying, selling] = [priceOf(buy), priceOf(sell)];
  const source = system.renewables.find((each) => each.flow === flow);
  if (!buying || !source) return 0;
  const isSelling = (step: number) => sell !== undefined && plan.flows[sell.flow.id][step] > 0;
  const price = buying.map((own, step) => (selling && isSelling(step) ? -selling[step] : own));
  for (const bill of system.bills) {
    const isInForce = (bill.flow === buy?.flow || bill.flow === sell?.flow) && amountBilled(bill, plan) !== 0;
    if (!isInForce || (bill.kind !== "surplus" && bill.kind !== "tier")) continue;
    // A typical day may stand for days of several months.
    for (const [at, { index, weight, hours }] of bill.period.steps.entries())
      price[index] +=
        ((bill.kind === "surplus" ? -1 : Number(!isSelling(index))) * bill.price.level * bill.period.hours[at]) /
        (weight * hours);
  }
  const dump = system.nodes.find(({ supply }) => supply.includes(flow))?.dump;
  const isSpilt = (step: number) =>
    plan.flows[flow.id][step] < (1 - 1e-6) * source.yields[step] * plan.sizes[source.asset.id].size ||
    (dump && plan.flows[dump.id][step] > 0);
  return yearlyEnergy(
    system.timeline,
    plan.flows[flow.id],
    price.map((own, step) => (isSpilt(step) ? 0 : own)),
  )[0];
}

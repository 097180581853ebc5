// The rows of `pathway` and `yearly`.

import { range, sum } from "../basics/numbers.js";
import { runningCostIn } from "../finance/cash-flow.js";
import { paymentsFor, spentByYear } from "../finance/purchases.js";
import { startYearOf } from "../model/describe/project-years.js";
import { limitIn, projectLengthOf, yearsStoodFor } from "../model/describe/yearly-limits.js";
import { spendingOf } from "../model/read/spending.js";
import { amountOfBasis, CAPITAL } from "../model/system/charges.js";
import { type Asset, isOpen } from "../model/system/flows.js";
import { magnitudeOf, roundingOf } from "../model/system/magnitude.js";
import { periodsOf } from "../model/system/pathway.js";
import type { CostedPlan } from "../model/system/plan.js";
import { boughtNow } from "../model/system/vintages.js";
import { yearsBefore } from "../scenario/periods.js";
import { basicMetrics, metricUnit } from "../scenario/scenario.js";
import { denoised, yearNumber } from "./point-tables.js";
import type { Cell } from "./table.js";

/** What each asset had in service before the first period. Equipment with no price is taken to be there already. */
function sizeAtFirst({ system, plan }: CostedPlan, asset: Asset): number {
  if (asset.stock) return asset.stock.existing.size;
  const isBought = system.outlays.some(
    ({ per, first, component }) => per.asset.id === asset.id && component === asset.component && first > 0,
  );
  return asset.isNew && (isBought || isOpen(asset)) ? 0 : plan.sizes[asset.id].size;
}

/** A study without periods has rows too, if they tell what is there already from what is bought. */
export function pathwayRows(costed: CostedPlan): Cell[][] {
  const periods = costed.periods ?? (costed.system.assets.some(({ stock }) => stock) ? [costed] : []);
  return periods.flatMap((period, index) => {
    const { system, plan } = period;
    const noise = 1e-7 * magnitudeOf(system);
    return system.assets.map((asset): Cell[] => {
      const { id, site, component, model, unit, stock } = asset;
      const { size } = plan.sizes[id];
      const before = index > 0 ? periods[index - 1].plan.sizes[id].size : sizeAtFirst(period, asset);
      const bought = stock?.isStaged ? boughtNow(asset, plan.sizes[id]).size : Math.max(0, size - before);
      const outlays = system.outlays.filter(({ per }) => per.asset.id === id);
      const capital = sum(outlays.map(({ per, first }) => first * amountOfBasis(plan.sizes, per)));
      const amounts = [bought, before + bought - size, size].map((own) =>
        Number.isFinite(own) ? denoised(own, 100 * noise) : null,
      );
      return [
        yearNumber(system, 0),
        startYearOf(system) + yearsBefore(system.scenario),
        site,
        component,
        model,
        ...amounts,
        unit,
        capital,
      ];
    });
  });
}

export const RUNNING_COST = "running_cost";
export const EXTRA_YEARS = "extra_years";

/** What is spent and emitted in each calendar year. It is there for a pathway, and where a year is limited. */
export function yearlyRows(costed: CostedPlan): Cell[][] {
  const { system } = costed;
  const { scenario, timeline, terms } = system;
  if (!system.pathway && !terms.yearlyLimits) return [];
  const [years, start, { purchases, running }] = [projectLengthOf(scenario), startYearOf(system), spendingOf(costed)];
  const rate = scenario.value.finance?.discount_rate ?? 0;
  const summed = (each: readonly (readonly number[])[]) =>
    range(years).map((year) => sum(each.map((own) => own[year])));
  const extra = purchases.filter(({ extraYears }) => extraYears);
  const figures: Record<string, readonly number[]> = {
    [CAPITAL]: summed(purchases.map((purchase) => spentByYear(purchase, years))),
    [RUNNING_COST]: range(years).map((year) => runningCostIn(running, year, rate)),
    ...(extra.length > 0 && {
      [EXTRA_YEARS]: summed(
        extra.map((own) => paymentsFor(own, { rate, years, residual: "annuity", taxRate: 0 }).replacements.slice(1)),
      ),
    }),
  };
  const impacts = basicMetrics(scenario.value).slice(1);
  for (const impact of impacts)
    figures[impact] = periodsOf(costed).flatMap(({ system: own, lines }) =>
      yearsStoodFor(own).flatMap((some, modelled) => {
        const amount = sum(lines.map(({ metric, byYear }) => (metric === impact ? byYear[modelled] : 0)));
        return some.map(() => denoised(amount, roundingOf(own)[impact]) / timeline.yearShare);
      }),
    );
  return Object.entries(figures).flatMap(([metric, amounts]) =>
    amounts.map((amount, year) => [
      year + 1,
      start + year,
      metric,
      amount,
      limitIn(terms.yearlyLimits?.[metric], start + year)?.max ?? null,
      metricUnit(scenario.value, impacts.includes(metric) ? metric : "cost"),
    ]),
  );
}

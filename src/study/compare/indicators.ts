// Savings, payback, NPV and IRR against the baseline.

import { mean, range, showNumber, sum } from "../../basics/numbers.js";
import { coversAYear } from "../../days/timeline.js";
import {
  type CashFlow,
  capitalOf,
  cashFlows,
  ratesOfReturn,
  type Spending,
  timeToRecover,
  yearlySavings,
} from "../../finance/cash-flow.js";
import { discounted } from "../../finance/present-value.js";
import { spendingOf } from "../../model/read/spending.js";
import { LOSS_OF_SUPPLY } from "../../model/system/charges.js";
import { periodsOf } from "../../model/system/pathway.js";
import type { CostedPlan } from "../../model/system/plan.js";
import { discountFactor, yearlyEnergy } from "../../model/system/weighting.js";
import { metricUnit } from "../../scenario/scenario.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";

/** A figure, or the reason why there is none. */
export type IndicatorValue = number | string;

export interface Indicator {
  readonly name: string;
  readonly figure: IndicatorValue;
  readonly unit: string;
}

export interface Comparison {
  readonly indicators: readonly Indicator[];
  readonly cashFlows: readonly CashFlow[];
}

/** Differences smaller than this share are the solver's rounding. */
const NOISE = 1e-8;

/** Cost over the energy served, both discounted alike. */
function levelisedCost(costed: CostedPlan): IndicatorValue {
  const energy = sum(periodsOf(costed).map((period) => period.weightOf("cost") * discountedEnergy(period)));
  return energy > 0 ? costed.totals.cost / energy : "no energy is demanded";
}

function discountedEnergy({ system, plan }: CostedPlan): number {
  const served = system.demands.map(({ flow, unmet }) =>
    yearlyEnergy(
      system.timeline,
      unmet ? plan.flows[flow.id].map((kw, step) => kw - plan.flows[unmet.id][step]) : plan.flows[flow.id],
    ),
  );
  return sum(
    range(system.timeline.years).map(
      (year) => sum(served.map((kwh) => kwh[year])) * discountFactor(system, "cost", year),
    ),
  );
}

export function compare(costed: CostedPlan, baseline: CostedPlan): Comparison {
  const spec = costed.system.scenario.value;
  const money = metricUnit(spec, "cost");
  const saved = (metric: string) => {
    const difference = baseline.totals[metric] - costed.totals[metric];
    return Math.abs(difference) <= NOISE * Math.abs(baseline.totals[metric]) ? 0 : difference;
  };
  const shared = costed.system.metrics.filter(
    (metric) => metric !== LOSS_OF_SUPPLY && baseline.system.metrics.includes(metric),
  );
  const ratios = shared.map((metric) => {
    const before = baseline.totals[metric];
    return {
      name: `${metric}_saving_ratio`,
      unit: "",
      figure: before === 0 ? `the baseline has no ${metric}` : saved(metric) / Math.abs(before),
    };
  });
  const abatement = shared.slice(1).map((impact) => ({
    name: `${impact}_abatement_cost`,
    unit: `${money}/${metricUnit(spec, impact)}`,
    figure: saved(impact) > 0 ? -saved("cost") / saved(impact) : `it saves no ${impact}`,
  }));

  const wholeYear = coversAYear(costed.system.timeline);
  const [own, before] = [costed, baseline].map(spendingOf);
  const flows = wholeYear ? cashFlows(own, before, spec.finance) : [];
  const units = {
    yearly_saving: `${money}/year`,
    payback: "years",
    discounted_payback: "years",
    npv: money,
    irr: "",
    roi: "",
    ...(spec.finance?.loan ? { owner_capital: money, owner_irr: "" } : {}),
  };
  const figures = wholeYear ? investment(own, before, flows, spec.finance) : undefined;
  const yearly = (Object.keys(units) as (keyof typeof units)[]).map((name) => {
    return {
      name,
      unit: units[name] ?? "",
      figure: figures?.[name] ?? "the data cover less than a year, and time.stands_for is not set",
    };
  });
  const capital = { name: "capital", unit: money, figure: capitalOf(own) - capitalOf(before) };
  const levelised = { name: "levelised_cost", unit: `${money}/kWh`, figure: levelisedCost(costed) };
  return { indicators: [...ratios, capital, ...yearly, levelised, ...abatement], cashFlows: flows };
}

export function npvOf(costed: CostedPlan, baseline: CostedPlan | undefined): number | undefined {
  const npv = baseline && compare(costed, baseline).indicators.find(({ name }) => name === "npv")?.figure;
  return typeof npv === "number" ? npv : undefined;
}

function investment(
  own: Spending,
  baseline: Spending,
  flows: readonly CashFlow[],
  finance: ScenarioSpec["finance"] = {},
) {
  const { discount_rate: rate = 0, tax_rate: taxRate = 0 } = finance;
  const savings = yearlySavings(own, baseline, rate, taxRate).slice(0, flows.length - 1);
  const isRelieved = [own, baseline].some(({ purchases }) =>
    purchases.some(({ credit, depreciation }) => credit || (depreciation && taxRate)),
  );
  const returns = isRelieved ? flows.slice(1).map(({ saving, tax, taxCredit }) => saving + tax + taxCredit) : savings;
  const spent = flows.map((flow) => -flow.capital);
  const [capital, isStaged] = [sum(spent), spent.slice(1).some((amount) => amount !== 0)];
  const net = flows.map((flow) => flow.net);
  const present = discounted(net, rate);
  const invested = capital > NOISE * capitalOf(own);
  const ifInvested = (figure: () => IndicatorValue) =>
    invested ? figure() : "it needs no more capital than the baseline";
  const afterModelledYears =
    mean(savings) > 0
      ? returns.length + (capital - sum(returns)) / mean(savings)
      : "it saves nothing each year, so it never pays back";
  const never = `it does not pay back within the project's ${flows.length - 1} years`;
  const presentCapital = sum(discounted(spent, rate));
  return {
    yearly_saving: mean(savings),
    payback: ifInvested(() =>
      isStaged
        ? (timeToRecover(flows.map((flow) => flow.capital + flow.saving + flow.tax + flow.taxCredit)) ?? never)
        : (timeToRecover([-capital, ...returns]) ?? afterModelledYears),
    ),
    discounted_payback: ifInvested(() => timeToRecover(present) ?? never),
    npv: sum(present),
    irr: ifInvested(() => soleRate(ratesOfReturn(net))),
    roi: ifInvested(() =>
      presentCapital > 0 ? sum(present) / presentCapital : "its capital, discounted, is no more than the baseline's",
    ),
    owner_capital: capital - (finance.loan?.share ?? 0) * sum(spent.map((amount) => Math.max(0, amount))),
    owner_irr: ifInvested(() =>
      finance.loan?.share === 1
        ? "the owner puts in no money"
        : soleRate(ratesOfReturn(flows.map(({ owner }) => owner))),
    ),
  };
}

function soleRate(rates: readonly number[]): IndicatorValue {
  if (rates.length === 1) return rates[0];
  if (rates.length === 0) return "no discount rate makes its cash flow worth zero";
  return `its cash flow is worth zero at several rates (${rates.map((rate) => `${showNumber(100 * rate)} %`).join(", ")})`;
}

import { groupBy } from "../basics/memo.js";
import { sum } from "../basics/numbers.js";
import { type CashFlow, capitalOf } from "../finance/cash-flow.js";
import { discounted } from "../finance/present-value.js";
import { spendingOf } from "../model/read/spending.js";
import type { Flow, Owner } from "../model/system/flows.js";
import { magnitudeOf, roundingOf } from "../model/system/magnitude.js";
import { periodsOf } from "../model/system/pathway.js";
import type { CostedPlan, Line } from "../model/system/plan.js";
import type { System } from "../model/system/system.js";
import { discountFactor, yearlyEnergy } from "../model/system/weighting.js";
import { yearsBefore } from "../scenario/periods.js";
import { metricUnit } from "../scenario/scenario.js";
import { type Indicator, npvOf } from "../study/compare/indicators.js";
import type { Option } from "../study/compare/runners-up.js";
import type { PackedRow } from "./packed.js";
import { stepCells } from "./step-cells.js";
import type { Cell } from "./table.js";

/** The tables that describe points. Each has `variant` and `point` before these columns. */
export const POINT_COLUMNS = {
  points: ["status", "gap"],
  metrics: ["metric", "value", "unit"],
  sizes: ["site", "component", "model", "units", "size", "unit"],
  energy: ["year", "site", "component", "model", "mode", "carrier", "direction", "kwh"],
  breakdown: ["year", "metric", "site", "component", "model", "part", "value"],
  dispatch: [
    "year",
    "day",
    "time",
    "hours",
    "weight",
    "site",
    "component",
    "model",
    "mode",
    "carrier",
    "direction",
    "kw",
  ],
  operation: [
    "year",
    "site",
    "component",
    "model",
    "running_hours",
    "starts",
    "full_load_hours",
    "efficiency",
    "full_cycles",
    "life",
  ],
  flexibility: ["year", "site", "component", "model", "service", "reserve", "kwh"],
  options: ["rank", "design", "status", "gap", "cost", "capital", "npv", "minimised"],
  levels: ["year", "day", "time", "site", "component", "kwh"],
  cashflow: [
    "year",
    "capital",
    "replacements",
    "saving",
    "residual",
    "net",
    "discounted",
    "cumulative",
    "cumulative_discounted",
    "tax",
    "tax_credit",
    "loan",
    "interest",
    "owner",
    "own_cost",
    "calendar_year",
  ],
  pathway: ["year", "calendar_year", "site", "component", "model", "bought", "retired", "size", "unit", "capital"],
  yearly: ["year", "calendar_year", "metric", "value", "limit", "unit"],
  marginal_prices: ["year", "day", "time", "site", "carrier", "limit", "metric", "value", "unit"],
  notes: ["note"],
  comparison: ["metric", "estimate", "value", "difference", "unit"],
  unmet: ["year", "time", "hours", "site", "component", "carrier", "kw"],
  bills: ["year", "month", "site", "component", "part", "kwh", "value"],
} as const;

/** Tables that only some stages write. */
export const OCCASIONAL = ["dispatch", "levels", "comparison", "unmet"];

type LongTable = "dispatch" | "levels" | "marginal_prices";

export type RowsByTable = Partial<
  Record<Exclude<keyof typeof POINT_COLUMNS, LongTable>, Cell[][]> & Record<LongTable, PackedRow[]>
>;

const flowCells = ({ site, component, model, mode, carrier, direction }: Flow): Cell[] => [
  site,
  component,
  model,
  mode,
  carrier,
  direction,
];

/** Sums of flows leave specks where they should cancel. */
export const denoised = (value: number, rounding: number) => (Math.abs(value) <= rounding / 100 ? 0 : value);
const flowRounding = ({ system }: CostedPlan) => 1e-9 * magnitudeOf(system);

/** Models of a catalogue that were not bought would fill the tables with zeros. */
function boughtFilter({ system, plan }: CostedPlan): (owner: Owner) => boolean {
  const unbought = system.assets.filter((asset) => asset.model && plan.sizes[asset.id].units === 0);
  const byComponent = groupBy(unbought, (asset) => asset.component);
  return ({ site, component, model }) =>
    !byComponent.get(component)?.some((asset) => asset.site === site && asset.model === model);
}

export function planRows(
  costed: CostedPlan,
): Required<Pick<RowsByTable, "metrics" | "sizes" | "energy" | "breakdown">> {
  const { system, totals } = costed;
  const rounding = roundingOf(system);
  const periods = periodsOf(costed);
  return {
    metrics: Object.entries(totals).map(([metric, value]) => [
      metric,
      denoised(value, rounding[metric] ?? 0),
      metricUnit(system.scenario.value, metric),
    ]),
    sizes: sizeRows(periods[0]),
    energy: periods.flatMap(energyRows),
    breakdown: system.metrics.flatMap((metric) =>
      periods.flatMap((period) => breakdownRows(period, metric, period.weightOf(metric))),
    ),
  };
}

/** A modelled year's number in the project, from 1. That of a period is its first year's. */
export const yearNumber = ({ scenario }: System, year: number): number => yearsBefore(scenario) + year + 1;

function energyRows(costed: CostedPlan): Cell[][] {
  const { system, plan } = costed;
  return system.flows
    .filter(boughtFilter(costed))
    .flatMap((flow) =>
      yearlyEnergy(system.timeline, plan.flows[flow.id]).map((kwh, year) => [
        yearNumber(system, year),
        ...flowCells(flow),
        denoised(kwh, flowRounding(costed)),
      ]),
    );
}

function breakdownRows(costed: CostedPlan, name: string, weight: number): Cell[][] {
  const { system, lines } = costed;
  const [bought, rounding] = [boughtFilter(costed), roundingOf(system)];
  // A model that has been retired may still be being paid for.
  const isListed = ({ owner, byYear }: Line) => bought(owner) || (system.scenario.period && byYear[0] !== 0);
  return lines
    .filter((line) => line.metric === name && isListed(line))
    .flatMap(({ metric, owner, part, byYear }) =>
      byYear.map((amount, year) => [
        yearNumber(system, year),
        metric,
        owner.site,
        owner.component,
        owner.model,
        part,
        weight * denoised(amount * discountFactor(system, metric, year), rounding[metric]),
      ]),
    );
}

/** A technology of which no model is bought keeps one row, with a size of 0. */
function sizeRows({ system, plan }: CostedPlan): Cell[][] {
  const technologies = groupBy(system.assets, ({ site, component }) => JSON.stringify([site, component]));
  return [...technologies.values()].flatMap((assets) => {
    const listed = assets.filter((asset) => !asset.model || plan.sizes[asset.id].units > 0);
    if (listed.length === 0) return [[assets[0].site, assets[0].component, "", 0, 0, assets[0].unit]];
    return listed.map(({ id, site, component, model, unit, counted, unlimited }): Cell[] => {
      return [
        site,
        component,
        model,
        counted ? plan.sizes[id].units : null,
        unlimited ? null : plan.sizes[id].size,
        unit,
      ];
    });
  });
}

/** Of a choice that was ruled out, `cost` is its bound. `capital` is net of the baseline's, as the indicator is. */
export function optionRows(options: readonly Option[], baseline: CostedPlan | undefined): Cell[][] {
  return options.map(({ design, status, gap, costed, bound, minimised }, index) => {
    const capital = costed && capitalOf(spendingOf(costed)) - (baseline ? capitalOf(spendingOf(baseline)) : 0);
    const figures = [gap, costed?.totals.cost ?? bound, capital, costed && npvOf(costed, baseline), minimised];
    return [index + 1, design, status, ...figures.map((figure) => (Number.isFinite(figure) ? Number(figure) : null))];
  });
}

/** A store's level is that at the start of the step. */
export function dispatchRows(costed: CostedPlan): Required<Pick<RowsByTable, "dispatch" | "levels">> {
  if (costed.periods) {
    const each = costed.periods.map(dispatchRows);
    return { dispatch: each.flatMap(({ dispatch }) => dispatch), levels: each.flatMap(({ levels }) => levels) };
  }
  const { system, plan } = costed;
  const { timeline } = system;
  const flows = system.flows.filter(boughtFilter(costed));
  const rounding = flowRounding(costed);
  const clean = (values: Float64Array) => values.map((value) => denoised(value, rounding));
  const steps = stepCells(timeline, yearsBefore(system.scenario));
  return {
    dispatch: [
      {
        steps: timeline.steps.map(({ index, hours, weight }) => [...steps[index], hours, weight]),
        series: flows.map((flow) => ({ cells: flowCells(flow), values: clean(plan.flows[flow.id]) })),
      },
    ],
    levels: [
      {
        steps,
        series: [...plan.levels].map(([{ site, component }, { before }]) => ({
          cells: [site, component],
          values: clean(before),
        })),
      },
    ],
  };
}

/** A figure that does not exist is empty, with a note that says why. */
export function indicatorRows(indicators: readonly Indicator[]): Required<Pick<RowsByTable, "metrics" | "notes">> {
  const missing = groupBy(
    indicators.filter(({ figure }) => typeof figure === "string"),
    ({ figure }) => figure,
  );
  return {
    metrics: indicators.map(({ name, figure, unit }) => [name, typeof figure === "number" ? figure : null, unit]),
    notes: [...missing].map(([reason, some]) => [`No ${some.map(({ name }) => name).join(", ")}: ${reason}.`]),
  };
}

export function cashFlowRows(flows: readonly CashFlow[], rate: number, startYear: number): Cell[][] {
  const net = flows.map((flow) => flow.net);
  const present = discounted(net, rate);
  const rounding = 1e-10 * Math.max(0, ...flows.flatMap(({ capital, saving }) => [capital, saving].map(Math.abs)));
  return flows.map(({ year, capital, replacements, saving, residual, tax, taxCredit, loan, interest, owner, cost }) => {
    const upToNow = (amounts: number[]) => sum(amounts.slice(0, year + 1));
    return [
      year,
      ...[
        capital,
        replacements,
        saving,
        residual,
        net[year],
        present[year],
        upToNow(net),
        upToNow(present),
        tax,
        taxCredit,
        loan,
        interest,
        owner,
        cost,
      ].map((amount) => denoised(amount, rounding)),
      startYear + year,
    ];
  });
}

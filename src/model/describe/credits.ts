// A production incentive, for as long as it lasts.

import { extent, range, sum } from "../../basics/numbers.js";
import { valueAt } from "../../basics/tree.js";
import { coversAYear } from "../../days/timeline.js";
import { levelledByStep, levelYearsOf } from "../../finance/years.js";
import { yearsBefore } from "../../scenario/periods.js";
import type { EquipmentKeys } from "../../scenario/schema/equipment.js";
import { type Amount, amountOf } from "../system/amounts.js";
import { type Price, rateOf, timesPrice, UNTAXED_CREDIT } from "../system/charges.js";
import type { Asset, Flow } from "../system/flows.js";
import { discountFactor } from "../system/weighting.js";
import { requireShortSpan, spansOf } from "./allowances.js";
import { serviceOf } from "./project-years.js";
import type { SystemBuilder } from "./system-builder.js";

type CreditSpec = NonNullable<EquipmentKeys["credit"]>;

export function chargeCredit(builder: SystemBuilder, asset: Asset, outputs: readonly Flow[], credit: CreditSpec): void {
  const [path, part] = [[...asset.path, "credit"], credit.taxed === false ? UNTAXED_CREDIT : "credit"];
  if (outputs.length === 0) builder.note([...path, "per_kwh"], "has no effect, since nothing is given out.");
  if (credit.taxed !== undefined && !builder.scenario.value.finance?.tax_rate)
    builder.note([...path, "taxed"], "has no effect without finance.tax_rate.");
  const { age = 0, existing } = valueAt(builder.scenario.value, asset.path) as EquipmentKeys;
  if ((age > 0 || existing) && (credit.years ?? credit.full_load_hours?.total))
    builder.note(
      path,
      "runs from the start of the project, though the equipment is older. State only what is left of it.",
    );
  const prices = outputs.map((flow) => {
    const stated = builder.price(credit.per_kwh, [...path, "per_kwh"], { per: flow.carrier });
    const price = credit.years ? ending(builder, asset, stated, credit.years) : stated;
    builder.chargeRunning({ owner: asset, metric: "cost", part, per: { flow }, ...timesPrice(price, -1) });
    return price;
  });
  if (credit.full_load_hours && prices.length > 0)
    limitHours(builder, asset, outputs, prices, part, credit.full_load_hours);
}

/** What runs out over the years needs all of them, and one date of purchase. */
function requireProject(builder: SystemBuilder, asset: Asset, keys: readonly string[]): void {
  const { years, project_life: life } = builder.scenario.value.finance ?? {};
  const at = [...asset.path, "credit", ...keys];
  if ((life ?? years) === undefined) throw builder.fault(at, "needs finance.project_life, over which it runs out.");
  if (years !== undefined && life !== years)
    throw builder.fault(
      at,
      "needs every year of the project. Set finance.project_life and finance.years alike, or remove finance.years.",
    );
  if (asset.stock?.isStaged)
    throw builder.fault(
      at,
      "would run from each purchase, which the periods cannot tell apart. End it with per_kwh: {by_year: …}, or give the equipment one size.",
    );
}

function ending(builder: SystemBuilder, asset: Asset, price: Price, years: number): Price {
  requireProject(builder, asset, ["years"]);
  const { scenario, timeline } = builder;
  const last = serviceOf(builder, asset.component)[0] + years - yearsBefore(scenario);
  const weights = levelYearsOf(scenario);
  if (!weights) return { rate: price.rate.map((rate, step) => (timeline.steps[step].year < last ? rate : 0)) };
  const rateIn = (year: number) => (year < last ? rateOf(price, year) : timeline.constant(0));
  builder.noteLevelling();
  return { rate: levelledByStep(weights, rateIn), rateIn };
}

/** The credit is charged back on the kWh beyond the hours. */
function limitHours(
  builder: SystemBuilder,
  asset: Asset,
  flows: readonly Flow[],
  [price, ...others]: readonly Price[],
  part: string,
  { yearly = Infinity, total = Infinity, used }: NonNullable<CreditSpec["full_load_hours"]>,
): void {
  const { scenario, timeline } = builder;
  const path = [...asset.path, "credit", "full_load_hours"];
  if (Math.min(yearly, total) === Infinity) throw builder.fault(path, 'needs "yearly", "total" or both.');
  if (asset.unlimited) throw builder.fault(path, "needs a size that is not unlimited. Give it a size.");
  if (used !== undefined) requireShortSpan(builder, [...path, "used"]);
  if (used !== undefined && yearly === Infinity)
    throw builder.fault([...path, "used"], 'counts against "yearly". For "total", state the hours that are left.');

  const isPaid = price.rate.map((rate) => Number(rate !== 0));
  const amountIn = (rates: Float64Array, year: number) => {
    const paid = timeline.steps.flatMap((step) => (step.year === year && isPaid[step.index] ? rates[step.index] : []));
    const { min, max } = extent(paid);
    if (min < 0 || max - min > 1e-9 * max || others.some(({ rate }) => sum(rate) !== sum(price.rate)))
      throw builder.fault(path, "needs one per_kwh for all the steps of a year, or else 0. Give it one value.");
    return paid[0] ?? 0;
  };
  const { rateIn } = price;
  const prices = range(timeline.years).map(
    (year): Amount => ({ level: amountIn(price.rate, year), inYear: rateIn && ((own) => amountIn(rateIn(own), year)) }),
  );

  const repeats = total < Infinity && (coversAYear(timeline) || timeline.years > 1);
  const weights = repeats ? levelYearsOf(scenario) : undefined;
  if (repeats) checkTotal(builder, asset, weights, prices);
  if (weights) builder.noteLevelling();
  const spans = spansOf(builder, yearly, used === undefined ? undefined : Math.max(0, yearly - used));
  builder.allowances.push({
    ...{ owner: asset, metric: "cost", part, asset, flows, prices, weights },
    total: total * (weights ? timeline.yearShare : 1),
    spans: spans.map((span) => ({ ...span, hours: span.hours.map((own, at) => own * isPaid[span.steps[at].index]) })),
  });
}

/** The solver takes the hours that are worth most, which must then be the first. */
function checkTotal(
  builder: SystemBuilder,
  asset: Asset,
  weights: number[] | undefined,
  prices: readonly Amount[],
): void {
  const { value } = builder.scenario;
  const path = [...asset.path, "credit", "full_load_hours", "total"];
  if (Number(value.finance?.periods?.length) > 1)
    throw builder.fault(path, 'cannot be followed from one period to the next. Use "yearly", or finance.years.');
  requireProject(builder, asset, path.slice(-2).map(String));
  if (value.renewables?.[asset.component]?.degradation && weights)
    throw builder.fault(path, 'needs finance.years beside "degradation". Set that, or use credit.years.');
  const worths = (
    weights?.map((weight, year) => weight * amountOf(prices[0], year)) ??
    prices.map(({ level }, year) => level * discountFactor(builder, "cost", year))
  ).filter((worth) => worth > 0);
  if (worths.some((worth, year) => worth > worths[year - 1] * (1 + 1e-9)))
    throw builder.fault(
      path,
      "needs a per_kwh that grows no faster than the discount rate. Lower its growth, or use credit.years.",
    );
}

// Where components register their flows, assets and charges.

import { recent } from "../../basics/memo.js";
import { mean, range, sum } from "../../basics/numbers.js";
import { isMapping, type Path, sortedEntries, valueAt } from "../../basics/tree.js";
import type { Timeline } from "../../days/timeline.js";
import { levelled, levelledByStep, levelYearsOf } from "../../finance/years.js";
import { checkYearly, listedByYear, termsInYear, yearlyKeyOf } from "../../scenario/by-year.js";
import { yearsBefore } from "../../scenario/periods.js";
import { faultAt, requireName, type Scenario } from "../../scenario/scenario.js";
import type { Money, Quantity } from "../../scenario/schema/quantity.js";
import type { Amount } from "../system/amounts.js";
import {
  type Allowance,
  type CapitalOutlay,
  type Degradation,
  type Price,
  type RunningCharge,
  type StandingCharge,
  timesPrice,
} from "../system/charges.js";
import type { Design } from "../system/design.js";
import type { Asset, Flow, Owner } from "../system/flows.js";
import type { KeyNote } from "../system/system.js";
import { ALWAYS, servesIn, serviceOf, startYearOf } from "./project-years.js";
import { type Expectation, resolveQuantity } from "./quantity.js";

/** Collects the flows, assets and charges of a system while its components describe themselves. */
export class SystemBuilder {
  readonly flows: Flow[] = [];
  readonly assets: Asset[] = [];
  readonly running: RunningCharge[] = [];
  readonly standing: StandingCharge[] = [];
  readonly allowances: Allowance[] = [];
  readonly outlays: CapitalOutlay[] = [];
  readonly degradations: Degradation[] = [];
  readonly notes: KeyNote[] = [];
  private readonly impactPrices = new Map<string, Price>();

  constructor(
    readonly scenario: Scenario,
    readonly timeline: Timeline,
    readonly design?: Design,
    readonly mayFallShort = false,
  ) {
    for (const [name, { price }] of sortedEntries(scenario.value.impacts)) {
      if (price !== undefined) this.impactPrices.set(name, this.price(price, ["impacts", name, "price"]));
    }
  }

  fault(path: Path, problem: string): Error {
    return faultAt(this.scenario, path, problem);
  }

  /** Names a key in the results. A model's inherited key is named once, where its converter states it. */
  note(path: Path, text: string, ofSteps = false): void {
    const inherited = path[2] === "models" && valueAt(this.scenario.value, path) === undefined;
    this.notes.push({ path: inherited ? [...path.slice(0, 2), ...path.slice(4)] : path, text, ofSteps });
  }

  values(quantity: Quantity, path: Path, expected: Expectation = {}): Float64Array {
    const [yearly, { period }] = [yearlyKeyOf(quantity), this.scenario];
    const inYear = (year: number) => resolveQuantity(this.scenario, this.timeline, quantity, path, expected, year);
    this.noteMonths(quantity, path);
    if (yearly && period) {
      this.noteShortList(quantity, path);
      const total = levelledByStep(new Array<number>(period.count).fill(1), inYear);
      return total.map((own) => own / period.count);
    }
    if (yearly && this.timeline.years === 1)
      this.note(
        [...path, yearly],
        "has no effect beyond the first year, which is the only one modelled. Set finance.years or finance.periods.",
      );
    return inYear(0);
  }

  /** The same, but 0 in the years in which its component cannot serve. */
  whileServing(component: Path, values: Float64Array): Float64Array {
    const serves = range(this.timeline.years).map((year) => servesIn(this, String(component[1]), year));
    return serves.includes(false)
      ? values.map((own, step) => (serves[this.timeline.steps[step].year] ? own : 0))
      : values;
  }

  private noteShortList(amount: unknown, path: Path): void {
    const [key = "", life = 0] = [yearlyKeyOf(amount), this.scenario.value.finance?.project_life];
    const listed = valueAt(amount, [key]);
    if (Array.isArray(listed) && listed.length < life)
      this.note(
        [...path, key],
        `lists ${listed.length} of the project's ${life} years, so its last entry holds for the rest.`,
      );
  }

  private noteMonths(quantity: Quantity, path: Path): void {
    if (this.timeline.typical && valueAt(quantity, ["by_month"]) && this.timeline.mixesMonths())
      this.note(
        [...path, "by_month"],
        "is averaged on typical days that stand for several months. As a schedule under series, it would help to pick them.",
        true,
      );
  }

  /** Says how far a change over the years is seen, and gives the years that the one modelled year stands for, if it does. */
  noteHorizon(at: Path): number | undefined {
    const { years, project_life: life } = this.scenario.value.finance ?? {};
    if (years !== undefined && years < (life ?? longestLifeIn(this.scenario.value)))
      this.note(
        ["finance", "years"],
        `is ${years}, so prices change only that long. Later years of the cash flow repeat their level equivalent.`,
      );
    if (years === undefined && life === undefined)
      this.note(at, "has no effect beyond the first year. Set finance.project_life, or finance.years.");
    return years === undefined ? life : undefined;
  }

  /** What each year of the project counts for, where the one modelled year stands for them all. */
  private weightsFor(at: Path): number[] | undefined {
    const life = this.noteHorizon(at);
    if (life === undefined) return undefined;
    this.noteLevelling();
    return levelYearsOf(this.scenario);
  }

  noteLevelling(): void {
    if (!this.scenario.period)
      this.note(
        ["finance", "project_life"],
        `is ${this.scenario.value.finance?.project_life}, and prices change over those years, so cost is their level equivalent.`,
      );
  }

  /** An amount of money by the years since the project began. One that differs by month needs the `month`, from 0. */
  amountOverTime(written: Money, path: Path, month?: number, signed = false): (time: number) => number {
    const spec = typeof written === "number" ? { value: written } : written;
    const { by_month: byMonth, times = 1 } = spec;
    if ([spec.value, byMonth, spec.by_year].filter((each) => each !== undefined).length !== 1)
      throw this.fault(path, 'needs one of "value", "by_month" and "by_year".');
    if (byMonth && month === undefined)
      throw this.fault([...path, "by_month"], 'is only for what is charged month by month. Give one "value".');
    checkYearly(this.scenario, spec, path);
    this.noteShortList(spec, path);
    const own = { ...spec, value: byMonth?.[month ?? 0] ?? spec.value };
    const least = Math.min(...[own.value ?? 0, ...listedByYear(spec)].map((value) => times * Number(value)));
    if (least < 0 && !signed) throw this.fault(path, `must be at least 0, but is ${least}.`);
    const start = startYearOf(this);
    return (year) => sum(termsInYear(own, { year, start }).map(([value = 0, factor]) => times * value * factor));
  }

  /** An amount of money in a modelled year, from 0. It is nothing while its component cannot serve. */
  amount(
    written: Money,
    path: Path,
    { year, month, signed, of = String(path[1]) }: { year: number; month?: number; signed?: boolean; of?: string },
  ): Amount {
    const at = this.amountOverTime(written, path, month, signed);
    const inYear = (own: number) => (servesIn(this, of, own) ? at(yearsBefore(this.scenario) + own) : 0);
    const yearly = valueAt(written, ["yearly_change"]) === 0 ? undefined : yearlyKeyOf(written);
    const weights = yearly
      ? this.weightsFor([...path, yearly])
      : path[0] === "fees" && serviceOf(this, of) !== ALWAYS && levelYearsOf(this.scenario);
    return weights ? { level: levelled(weights, inYear), inYear } : { level: inYear(year) };
  }

  /** An amount of money in each step. Where one modelled year stands for all of the project, it is their level equivalent. */
  price(quantity: Quantity, path: Path, expected: Expectation = {}): Price {
    const inYear = (year: number) => resolveQuantity(this.scenario, this.timeline, quantity, path, expected, year);
    const yearly = yearlyKeyOf(quantity);
    const weights = yearly && this.weightsFor([...path, yearly]);
    this.noteMonths(quantity, path);
    if (!yearly || !weights) return { rate: inYear(0) };
    this.noteShortList(quantity, path);
    const rates = new Map<number, Float64Array>();
    const rateIn = (year: number) => recent(rates, year, 30, () => inYear(year));
    return { rate: levelledByStep(weights, inYear), rateIn };
  }

  /** A limit in kW, which is no limit if it is left out. It is 0 while its component cannot serve. */
  limit(quantity: Quantity | undefined, path: Path): Float64Array {
    return this.whileServing(path, this.values(quantity ?? Infinity, path, { min: 0 }));
  }

  carrier(name: string, path: Path): string {
    requireName(this.scenario, path, name, "carrier", Object.keys(this.scenario.value.carriers ?? {}));
    return name;
  }

  impact(name: string, path: Path): string {
    requireName(this.scenario, path, name, "impact", Object.keys(this.scenario.value.impacts ?? {}));
    return name;
  }

  /** A component once for each of its sites. One that touches only shared carriers needs no site. */
  owners(path: Path, stated: "all" | readonly string[] | undefined, carriers: readonly string[]): Owner[] {
    const { sites = [], carriers: specs = {} } = this.scenario.value;
    const local = sites.length > 0 && carriers.find((carrier) => specs[carrier] && !specs[carrier].shared);
    if (stated === undefined && local)
      throw this.fault(
        path,
        `needs "sites", because ${local} is balanced at each site. List some, or write sites: all.`,
      );
    const chosen = stated === "all" ? sites : (stated ?? []);
    for (const [index, site] of chosen.entries())
      requireName(this.scenario, [...path, "sites", index], site, "site", sites);
    return (chosen.length > 0 ? chosen : [""]).map((site) => ({ site, component: String(path[1]), model: "" }));
  }

  flow({ site, component, model }: Owner, carrier: string, direction: Flow["direction"], mode = ""): Flow {
    const flow = { id: this.flows.length, site, component, model, mode, carrier, direction };
    this.flows.push(flow);
    return flow;
  }

  /** An impact with a price is charged to cost as well. */
  chargeRunning(charge: RunningCharge): void {
    this.running.push(charge);
    const price = this.impactPrices.get(charge.metric);
    if (!price) return;
    const times = (prices: Float64Array) => charge.rate.map((rate, step) => rate * prices[step]);
    const { rate, rateIn } = price;
    this.running.push({
      ...charge,
      ...pricedAs(charge.metric),
      rate: times(rate),
      rateIn: rateIn && ((year) => times(rateIn(year))),
    });
  }

  /** Each year the same amount, or an amount of money by modelled year. */
  chargeStanding(charge: Omit<StandingCharge, "yearly">, amount: number | ((year: number) => Amount)): void {
    const { years, steps } = this.timeline;
    const amounts = range(years).map((year): Amount => (typeof amount === "number" ? { level: amount } : amount(year)));
    const yearly = amounts.map(({ level }) => level);
    this.standing.push({ ...charge, yearly, amountIn: amounts[0].inYear });
    const price = this.impactPrices.get(charge.metric);
    if (!price) return;
    const meanOf = (prices: Float64Array, year: number) => {
      const own = steps.filter((step) => step.year === year);
      return (
        mean(own.map((step) => prices[step.index] * step.weight * step.hours)) /
        mean(own.map((step) => step.weight * step.hours))
      );
    };
    const { rate, rateIn } = price;
    this.standing.push({
      ...charge,
      ...pricedAs(charge.metric),
      yearly: yearly.map((each, year) => each * meanOf(rate, year)),
      amountIn: rateIn && ((year) => yearly[0] * meanOf(rateIn(year), 0)),
    });
  }

  /** Charges a quantity per kWh of a flow; a `sign` of −1 credits it. */
  chargePerKwh(
    flow: Flow,
    metric: string,
    part: string,
    quantity: Quantity | undefined,
    path: Path,
    sign = 1,
    owner: Owner = flow,
  ): void {
    if (quantity === undefined) return;
    const expected = { per: flow.carrier, impactUnit: this.scenario.value.impacts?.[metric]?.unit };
    const price: Price =
      metric === "cost" ? this.price(quantity, path, expected) : { rate: this.values(quantity, path, expected) };
    this.chargeRunning({ owner, metric, part, per: { flow }, ...timesPrice(price, sign) });
  }
}

const pricedAs = (impact: string) => ({ metric: "cost", part: `${impact}_price` });

const longestLifeIn = (tree: unknown): number =>
  isMapping(tree)
    ? Math.max(typeof tree.life === "number" ? tree.life : 0, ...Object.values(tree).map(longestLifeIn))
    : 0;

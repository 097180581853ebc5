// What equipment costs over a project. The optimiser's yearly charge and the cash flow both come from `paymentsFor`.

import { range, sum } from "../basics/numbers.js";
import { type Depreciation, writtenOff } from "./depreciation.js";
import { annuity, discounted, presentWorth, worthOfYears } from "./present-value.js";

export interface Purchase {
  readonly first: number;
  /** The price of a replacement, to be multiplied by any `trend`. */
  readonly again: number;
  /** By the years since the project began. */
  readonly trend?: (time: number) => number;
  readonly life: number;
  /** When it is bought, in years since the project began. Default: 0. */
  readonly at?: number;
  /** From then on it is not replaced. Default: the project's end. */
  readonly until?: number;
  /** In place of a purchase: a time beyond a life that is paid for by the annuities of a replacement. */
  readonly extraYears?: readonly [from: number, to: number];
  /** Of equipment that is there already. */
  readonly age?: number;
  /** The share of the first price that comes back at the end of year 1. */
  readonly credit?: number;
  readonly depreciation?: Depreciation;
}

export interface Project {
  readonly rate: number;
  readonly years: number;
  readonly residual: keyof typeof RESIDUAL_SHARES;
  readonly taxRate: number;
}

/** The share of its price that equipment is worth with some of its life left. */
const RESIDUAL_SHARES = {
  annuity: (left: number, life: number, rate: number) => annuity(rate, life) / annuity(rate, left),
  straight_line: (left: number, life: number) => left / life,
  none: () => 0,
};

const INSTANT = 1e-9;

/** What is paid in each year from 0. What comes back is negative. */
export type Payments = Record<"capital" | "replacements" | "credit" | "relief" | "residual", number[]>;

/** When it is replaced, and for how much. */
export function replacementsOf(purchase: Purchase, years: number): [time: number, price: number][] {
  const { life, age = 0, at = 0, until = years, extraYears } = purchase;
  const lives = extraYears ? 1 : Math.ceil((Math.min(until, years) - at + age) / life - INSTANT);
  return range(lives - 1).map((past) => {
    const time = at + (past + 1) * life - age;
    return [time, priceAgain(purchase, time)];
  });
}

const priceAgain = ({ again, trend }: Purchase, time: number) => again * (trend?.(time) ?? 1);

/** What is paid for equipment within each year of the project, from 0: its first price, and its replacements. */
export function spentByYear(purchase: Purchase, years: number): number[] {
  const spent = new Array<number>(years).fill(0);
  for (const [time, price] of [[purchase.at ?? 0, purchase.first], ...replacementsOf(purchase, years)])
    spent[Math.floor(time + INSTANT)] += price;
  return spent;
}

/** What falls within a year bears interest until its end, and relief that would fall after the last is discounted to it. */
export function paymentsFor(purchase: Purchase, { rate, years, residual, taxRate }: Project): Payments {
  const { first, life, at = 0, age = 0, credit = 0, depreciation, extraYears } = purchase;
  const none = () => new Array<number>(years + 1).fill(0);
  const payments = { capital: none(), replacements: none(), credit: none(), relief: none(), residual: none() };
  /** Gives a price less what tax gives back for it, and books the purchase if it is of some `kind`. */
  const buy = (kind: "capital" | "replacements" | undefined, time: number, price: number, creditShare: number) => {
    let net = 0;
    const pay = (into: number[], after: number, amount: number) => {
      const year = Math.min(years, Math.ceil(time + after - INSTANT));
      if (kind) into[Math.max(0, year)] += amount * (1 + rate) ** (year - time - after);
      net += amount * presentWorth(rate, after);
    };
    pay(payments[kind ?? "capital"], 0, price);
    if (creditShare > 0) pay(payments.credit, 1, -creditShare * price);
    for (const [index, share] of (depreciation ? writtenOff(depreciation, creditShare) : []).entries())
      pay(payments.relief, index + 1, -taxRate * share * price);
    return net;
  };

  if (extraYears) {
    const price = priceAgain(purchase, at);
    const relief = buy(undefined, at, price, 0) - price;
    for (let year = 1; year <= years; year++) {
      const worth = worthOfYears(rate, Math.max(year - 1, extraYears[0]), Math.min(year, extraYears[1]));
      const annuities = (annuity(rate, life) * worth) / presentWorth(rate, year);
      [payments.replacements[year], payments.relief[year]] = [annuities * price, annuities * relief];
    }
    return payments;
  }

  let latest = buy("capital", at, first, credit);
  const replacements = replacementsOf(purchase, years);
  for (const [time, price] of replacements) latest = buy("replacements", time, price, 0);
  // A share of the price is that of a replacement, whatever help the first purchase had.
  const paid = latest;
  if (residual === "straight_line" && replacements.length === 0 && purchase.age === undefined)
    latest = buy(undefined, at, priceAgain(purchase, at), 0);
  const left = at + (replacements.length + 1) * life - age - years;
  // Otherwise a late purchase with a grant would be made for its residual value alone.
  const most = at > 0 && first > 0 ? paid : Infinity;
  if (left > INSTANT) payments.residual[years] = -Math.min(most, RESIDUAL_SHARES[residual](left, life, rate) * latest);
  return payments;
}

/** The present value of buying, replacing and giving up the equipment. */
function presentCost(purchase: Purchase, project: Project): number {
  const payments = Object.values(paymentsFor(purchase, project));
  const amounts = range(project.years + 1).map((year) => sum(payments.map((own) => own[year])));
  return sum(discounted(amounts, project.rate));
}

/** The level yearly amount that is worth as much. */
export const levelCost = (purchase: Purchase, project: Project): number =>
  presentCost(purchase, project) * annuity(project.rate, project.years);

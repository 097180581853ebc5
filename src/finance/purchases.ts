// What equipment costs over a project. The optimiser's yearly charge and the cash flow both come from `paymentsFor`.

import { range, sum } from "../basics/numbers.js";
import type { Depreciation } from "./depreciation.js";
import { writtenOff } from "./depreciation.js";
import { annuity, discounted, presentWorth } from "./present-value.js";

export interface Purchase {
  readonly first: number;
  /** The price of a replacement, were it bought at the start. */
  readonly again: number;
  /** Of that price, each year. */
  readonly growth?: number;
  readonly life: number;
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

/** What falls within a year bears interest until its end, and relief that would fall after the last is discounted to it. */
export function paymentsFor(purchase: Purchase, { rate, years, residual, taxRate }: Project): Payments {
  const { first, again, growth = 0, life, age = 0, credit = 0, depreciation } = purchase;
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

  const priceAt = (time: number) => again * (1 + growth) ** time;
  let latest = buy("capital", 0, first, credit);
  const lives = Math.ceil((years + age) / life - INSTANT);
  for (let past = 1; past < lives; past++)
    latest = buy("replacements", past * life - age, priceAt(past * life - age), 0);
  // A share of the price is that of a replacement, whatever help the first purchase had.
  if (residual === "straight_line" && lives === 1 && purchase.age === undefined) latest = buy(undefined, 0, again, 0);
  const left = lives * life - age - years;
  if (left > INSTANT) payments.residual[years] = -RESIDUAL_SHARES[residual](left, life, rate) * latest;
  return payments;
}

/** The level yearly amount that is worth as much as buying, replacing and giving up the equipment. */
export function levelCost(purchase: Purchase, project: Project): number {
  const payments = Object.values(paymentsFor(purchase, project));
  const amounts = range(project.years + 1).map((year) => sum(payments.map((own) => own[year])));
  return sum(discounted(amounts, project.rate)) * annuity(project.rate, project.years);
}

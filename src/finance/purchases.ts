// What equipment costs over a project. The optimiser's yearly charge and the cash flow both come from `renewals`.
import { sum } from "../basics/numbers.js";
import { annuity, discounted } from "./present-value.js";

export interface Purchase {
  readonly first: number;
  /** The price of each replacement. */
  readonly again: number;
  readonly life: number;
}

export interface Project {
  readonly rate: number;
  readonly years: number;
  readonly residual: keyof typeof RESIDUAL_SHARES;
}

/** The share of its price that equipment is worth with some of its life left. */
const RESIDUAL_SHARES = {
  annuity: (left: number, life: number, rate: number) => annuity(rate, life) / annuity(rate, left),
  straight_line: (left: number, life: number) => left / life,
  none: () => 0,
};

const INSTANT = 1e-9;

/** The replacements by year, and what is left at the end. One that falls within a year bears interest until its end. */
export function renewals({ first, again, life }: Purchase, { rate, years, residual }: Project) {
  const replacements = new Array<number>(years + 1).fill(0);
  const lives = Math.ceil(years / life - INSTANT);
  for (let past = 1; past < lives; past++) {
    const year = Math.ceil(past * life - INSTANT);
    replacements[year] += again * (1 + rate) ** (year - past * life);
  }
  const left = lives * life - years;
  const share = left > INSTANT ? RESIDUAL_SHARES[residual](left, life, rate) : 0;
  return { replacements, residual: share * (lives > 1 ? again : first) };
}

/** The level yearly amount that is worth as much as buying, replacing and giving up the equipment. */
export function levelCost(purchase: Purchase, project: Project): number {
  const { replacements, residual } = renewals(purchase, project);
  const amounts = replacements.with(0, purchase.first).with(-1, replacements[project.years] - residual);
  return sum(discounted(amounts, project.rate)) * annuity(project.rate, project.years);
}

import type { Totals } from "./plant.js";

/** Sums of kW over the steps, with the metrics and the kWh served that go with them. */
export interface Tally extends Totals {
  readonly powerLoad: number;
  readonly heatLoad: number;
  readonly renewable: number;
  /** kWh that a kW in one step counts for, discounted as cost is. */
  readonly kwhPerKw: number;
  readonly cost: number;
}

interface Definition {
  readonly moreIsBetter: boolean;
  /** The numerator and the denominator. */
  ratio(tally: Tally): readonly [number, number];
  readonly whyNone: string;
}

const loadOf = (tally: Tally) => tally.powerLoad + tally.heatLoad;
const unmetOf = (tally: Tally) => tally.unmetPower + tally.unmetHeat;

export const INDICATORS: Readonly<Record<string, Definition>> = {
  levelised_cost: {
    moreIsBetter: false,
    ratio: (tally) => [tally.cost, (loadOf(tally) - unmetOf(tally)) * tally.kwhPerKw],
    whyNone: "no energy is served",
  },
  chp_efficiency: {
    moreIsBetter: true,
    ratio: (tally) => [tally.enginePower + tally.heatRecovered, tally.engineFuel],
    whyNone: "no engine runs",
  },
  recovered_heat_share: {
    moreIsBetter: true,
    ratio: (tally) => [tally.heatRecovered, tally.heatLoad],
    whyNone: "no heat is demanded",
  },
  recovered_heat_to_power: {
    moreIsBetter: true,
    ratio: (tally) => [tally.heatRecovered, tally.enginePower],
    whyNone: "no engine runs",
  },
  renewable_share: {
    moreIsBetter: true,
    ratio: (tally) => [tally.renewable - tally.renewableLost, loadOf(tally)],
    whyNone: "no energy is demanded",
  },
};

/** NaN where it does not exist. */
export function indicatorOf(name: string, tally: Tally): number {
  const [top, bottom] = INDICATORS[name].ratio(tally);
  return bottom > 0 ? top / bottom : Number.NaN;
}

/** 1 where less is better, and −1 where more is. */
export const senseOf = (name: string): number =>
  Object.hasOwn(INDICATORS, name) && INDICATORS[name].moreIsBetter ? -1 : 1;

/** From, to, and how strongly: a part of the day in local hours, which fades in and out over an hour and a half. */
export type OpeningHours = readonly [from: number, to: number, strength: number];

export interface Building {
  /** How busy it is on Saturday, on Sunday and in the six weeks of high summer, against 1 on a weekday. */
  readonly saturday: number;
  readonly sunday: number;
  readonly holidays: number;
  /** Electricity and hot water: what is always drawn, and what activity adds. */
  readonly electricity: { readonly base: number; readonly spells: readonly OpeningHours[] };
  readonly hotWater: { readonly base: number; readonly spells: readonly OpeningHours[] };
  /** When it is kept comfortable. */
  readonly comfort: readonly OpeningHours[];
  /** The share of heating and cooling that goes on outside those hours. */
  readonly setback: number;
  /** Extra heat to warm it up as those hours begin. */
  readonly warmUp: number;
  /** The outdoor temperatures below which it is heated and above which it is cooled. */
  readonly heatBelow: number;
  readonly coolAbove: number;
  /** Heat that is needed in any weather, as by a pool: so many kelvin of cold. */
  readonly steadyHeat?: number;
  /** How erratic its use is: the standard deviation of the logarithm. One household is far more so than many. */
  readonly scatter: number;
}

const everyDay = { saturday: 1, sunday: 1, holidays: 1 };

// biome-ignore format: one building reads best in a few lines.
export const BUILDINGS = {
  house: {
    ...everyDay, saturday: 1.1, sunday: 1.1, scatter: 0.55,
    electricity: { base: 0.55, spells: [[7, 23.5, 0.4], [7, 9, 0.2], [16.5, 21, 0.45]] },
    hotWater: { base: 0.05, spells: [[6.5, 8.5, 1], [8.5, 23, 0.2], [18, 21, 0.5]] },
    comfort: [[6, 22.5, 1]], setback: 0.25, warmUp: 0.8, heatBelow: 15, coolAbove: 22,
  },
  flats: {
    ...everyDay, scatter: 0.07,
    electricity: { base: 0.7, spells: [[5, 23, 0.15], [6, 9, 0.2], [16.5, 22, 0.65]] },
    hotWater: { base: 0.08, spells: [[5.5, 23, 0.9], [6, 10, 0.8], [17, 21, 0.6]] },
    comfort: [[6, 23, 1]], setback: 1, warmUp: 0.05, heatBelow: 15, coolAbove: 20,
  },
  school: {
    saturday: 0, sunday: 0, holidays: 0.4, scatter: 0.06,
    electricity: { base: 0.55, spells: [[7, 20, 0.7], [7.5, 16, 0.5]] },
    hotWater: { base: 0.2, spells: [[8, 15.5, 2.2], [11, 14, 0.7], [17, 21, 0.7]] },
    comfort: [[5.5, 20, 1]], setback: 0.25, warmUp: 1.2, heatBelow: 13, coolAbove: 17,
  },
  hotel: {
    ...everyDay, scatter: 0.05,
    electricity: { base: 0.6, spells: [[6, 23, 0.25], [6, 9, 0.45], [17.5, 22.5, 0.75]] },
    hotWater: { base: 0.42, spells: [[5.5, 23, 0.35], [6, 9.5, 1.2], [17.5, 22, 0.6]] },
    comfort: [[6, 23, 1]], setback: 0.85, warmUp: 0.1, heatBelow: 17, coolAbove: 8,
  },
  restaurant: {
    ...everyDay, sunday: 0.95, scatter: 0.04,
    electricity: { base: 0.42, spells: [[5.5, 23.5, 0.68], [11, 14, 0.1], [17, 22, 0.12]] },
    hotWater: { base: 0.03, spells: [[6.5, 23.5, 1.05], [7, 10, 0.5], [17, 22, 0.65]] },
    comfort: [[5, 24, 1]], setback: 0.1, warmUp: 0.3, heatBelow: 16, coolAbove: 19,
  },
  office: {
    saturday: 0.25, sunday: 0, holidays: 0.95, scatter: 0.04,
    electricity: { base: 0.47, spells: [[7, 21, 0.6], [7.5, 17.5, 0.75]] },
    hotWater: { base: 0.3, spells: [[7, 20, 0.6], [7.5, 17, 1.1], [11.5, 13.5, 0.9]] },
    comfort: [[5.5, 21, 1]], setback: 0.35, warmUp: 1.6, heatBelow: 12, coolAbove: 14,
  },
  supermarket: {
    ...everyDay, sunday: 0.75, scatter: 0.04,
    electricity: { base: 0.55, spells: [[6.5, 21.5, 0.6], [8, 19, 0.3]] },
    hotWater: { base: 0.45, spells: [[7.5, 21, 0.75], [10.5, 16, 0.55]] },
    comfort: [[5.5, 22, 1]], setback: 0.25, warmUp: 0.8, heatBelow: 16, coolAbove: 21,
  },
  hospital: {
    saturday: 0.35, sunday: 0.2, holidays: 1, scatter: 0.03,
    electricity: { base: 0.72, spells: [[5, 22, 0.12], [6.5, 17.5, 0.32]] },
    hotWater: { base: 0.3, spells: [[6, 21, 0.6], [7.5, 17, 0.7]] },
    comfort: [[6, 21, 1]], setback: 1, warmUp: 0, heatBelow: 18, coolAbove: 5, steadyHeat: 14,
  },
  leisure_centre: {
    ...everyDay, saturday: 0.9, sunday: 0.8, scatter: 0.05,
    electricity: { base: 0.55, spells: [[6.5, 22, 0.6], [16, 21, 0.2]] },
    hotWater: { base: 0.05, spells: [[6.5, 22, 0.7], [7, 9, 0.4], [17, 21, 0.8]] },
    comfort: [[6, 22, 1]], setback: 0.65, warmUp: 0.2, heatBelow: 20, coolAbove: 20, steadyHeat: 10,
  },
  retail: {
    ...everyDay, saturday: 1.05, sunday: 0.6, scatter: 0.04,
    electricity: { base: 0.25, spells: [[8, 20.5, 0.85], [10, 18, 0.15]] },
    hotWater: { base: 0.1, spells: [[8.5, 20, 1]] },
    comfort: [[7, 20.5, 1]], setback: 0.25, warmUp: 1, heatBelow: 14, coolAbove: 17,
  },
  warehouse: {
    saturday: 0.3, sunday: 0, holidays: 1, scatter: 0.05,
    electricity: { base: 0.3, spells: [[6.5, 17.5, 0.9]] },
    hotWater: { base: 0.05, spells: [[7, 17, 1]] },
    comfort: [[6, 17.5, 1]], setback: 0.5, warmUp: 0.6, heatBelow: 11, coolAbove: 24,
  },
  factory: factoryOf(1),
} as const satisfies Record<string, Building>;

/** Shifts of eight hours on weekdays, from 06:00 on. */
export function factoryOf(shifts: number): Building {
  const work: OpeningHours = shifts < 3 ? [6, 6 + 8 * shifts, 1] : [-1, 25, 1];
  // biome-ignore format: as above.
  return {
    saturday: 0, sunday: 0, holidays: 0.9, scatter: 0.06,
    electricity: { base: 0.25, spells: [work, [7, 16, 0.15]] },
    hotWater: { base: 0.1, spells: [work] },
    comfort: [work], setback: 0.35, warmUp: shifts < 3 ? 0.8 : 0, heatBelow: 13, coolAbove: 20,
  };
}

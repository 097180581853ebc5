// A problem whose steps are independent.

/**
 * A problem in which at most one candidate is chosen and nothing else links the steps. It is plain data, like `Problem`.
 * Arrays are by step, and costs are by objective, with the step's weight already in them.
 */
export interface StepProblem {
  readonly steps: number;
  readonly constant: Readonly<Record<string, number>>;
  readonly pools: readonly Pool[];
  /** The first is "none", with no ports. */
  readonly candidates: readonly Candidate[];
}

export type StepCosts = Readonly<Partial<Record<string, Float64Array>>>;

/** Something that must balance in each step. A `bottomless` pool has only sources without a limit, so it has one price. */
export interface Pool {
  readonly demand: Float64Array;
  readonly offers: readonly Offer[];
  readonly bottomless: boolean;
}

export interface Offer {
  /** 1 for a source, −1 for a sink. */
  readonly sign: 1 | -1;
  readonly max: Float64Array;
  readonly costs: StepCosts;
  /** What each unit of it takes from a bottomless pool. */
  readonly draws?: { readonly pool: number; readonly amount: Float64Array };
  /** Of a sink: the source in the same pool that it excludes. */
  readonly excludes?: number;
}

export interface Candidate {
  readonly fixed: Readonly<Record<string, number>>;
  readonly ports: readonly { readonly pool: number; readonly sign: 1 | -1; readonly costs: StepCosts }[];
  /** It is off, or on the line between `from` and `to` of one of these: an amount for each port. */
  readonly segments: readonly { readonly from: readonly number[]; readonly to: readonly number[] }[];
}

/**
 * A solution's values: the chosen candidate's index, and then one array by step for each of: whether it runs, each of
 * its ports, and each offer of each pool.
 */
export function unpack(problem: StepProblem, values: Float64Array) {
  const [candidate] = values;
  let blocks = 0;
  const next = () => values.subarray(1 + problem.steps * blocks, 1 + problem.steps * ++blocks);
  return {
    candidate,
    running: next(),
    ports: problem.candidates[candidate].ports.map(next),
    offers: problem.pools.map(({ offers }) => offers.map(next)),
  };
}

import type { Days } from "../../../days/days.js";
import type { SolveEffort } from "../../../solver/job.js";
import type { MethodOptions } from "../methods/methods.js";

export interface SolveOptions extends SolveEffort, MethodOptions {
  /** Asks only for a good solution, with no search for a proof. */
  readonly heuristicOnly?: boolean;
  /** Similar cases will start from this one's solution. */
  readonly keepsBasis?: boolean;
  /** Among several futures, each holds in every one of them, unless it is on their mean. Yearly ones go by `yearlyKey`. */
  readonly limits: Readonly<Record<string, number>>;
  /** The variants that share one design, with their weights and their days. */
  readonly across?: Readonly<Record<string, { readonly weight: number; readonly days?: Days }>>;
}

export const DEFAULT_OPTIONS: SolveOptions = { gap: 0.001, nodes: 10_000, limits: {} };

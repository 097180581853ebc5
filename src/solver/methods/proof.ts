// What is known of a minimum, and the one place that turns that into a status.
import type { Standing, Status } from "../job.js";

/** A difference of this share of an objective is within any solver's tolerances. */
const PRECISION = 1e-7;

/** The same for an objective near zero, in the solver's own units. */
export const SOLVER_ROUNDING = 1e-5;

export interface ObjectiveBounds {
  /** Of the best solution that keeps every rule; Infinity if none is known. */
  readonly objective: number;
  /** No solution is below this. Infinity says that there is none. */
  readonly bound: number;
  /** Differences up to this count as none. */
  readonly rounding?: number;
  readonly timedOut?: boolean;
  /** Whether the nodes that were allowed have been used up. */
  readonly spent?: boolean;
  readonly unbounded?: boolean;
}

/** How far an objective may be above the optimum, as a share of itself. */
export function gapOf({ objective, bound, rounding = 0 }: ObjectiveBounds): number {
  if (objective === Infinity || bound === -Infinity) return Infinity;
  const distance = objective - bound;
  return distance <= PRECISION * Math.abs(objective) + rounding ? 0 : distance / Math.abs(objective);
}

export function statusOf(standing: ObjectiveBounds, allowedGap: number): Status {
  if (standing.unbounded) return "unbounded";
  if (standing.objective === Infinity) return standing.bound === Infinity ? "infeasible" : "no_solution";
  if (gapOf(standing) <= allowedGap) return "optimal";
  return standing.timedOut ? "time_limit" : "best_found";
}

/** To prove the gap; to take the best of a short search; or only to improve on the known solution's own choices. */
export type SearchDepth = "proof" | "search" | "polish";

/** One objective to minimise, and what is known beforehand. */
export interface Task {
  readonly costs: Float64Array;
  readonly depth?: SearchDepth;
  /** A solution that keeps every rule. */
  readonly known?: Float64Array;
  /** Solutions of similar problems. */
  readonly hints?: readonly Float64Array[];
  /** Those whose sides of the either-or rules are to be tried. */
  readonly guides?: readonly Float64Array[];
  readonly floor?: number;
  readonly ceiling?: number;
  readonly pseudoCosts?: Float64Array;
  /** Whether the first solution that a dive finds will do. */
  readonly dives?: boolean;
  /** How many more parts of loose ranges may be searched. */
  readonly parts?: { left: number };
  /** Hears of each better solution and each higher bound. */
  readonly tell?: (standing: Standing) => void;
}

/** The state of one search. Its steps offer solutions and raise the bound, and none of them says what that proves. */
export class Proof implements ObjectiveBounds {
  values: Float64Array | undefined;
  objective = Infinity;
  timedOut = false;
  spent = false;
  unbounded = false;
  readonly rounding = SOLVER_ROUNDING;

  constructor(
    readonly allowedGap: number,
    public bound = -Infinity,
    readonly ceiling = Infinity,
    private readonly tell?: Task["tell"],
  ) {}

  /** Takes a solution that keeps every rule, if it is the best so far. */
  offer({ values, objective }: { values?: Float64Array; objective: number }): void {
    if (values && objective < this.objective) [this.values, this.objective] = [values, objective];
    this.tell?.(this);
  }

  raise(bound: number): void {
    this.bound = Math.max(this.bound, bound);
    this.tell?.(this);
  }

  /** Hears why a solve ended early. */
  note({ timedOut = false, spent = false, unbounded = false }: Partial<ObjectiveBounds>): void {
    this.spent ||= spent;
    this.timedOut ||= timedOut;
    this.unbounded ||= unbounded;
  }

  /** Whether solutions that are all above this bound can be passed over. */
  rulesOut(bound: number): boolean {
    const { objective, rounding } = this;
    return bound >= this.ceiling || gapOf({ objective, bound, rounding }) <= this.allowedGap;
  }

  get isOver(): boolean {
    return this.timedOut || this.spent || this.unbounded || this.rulesOut(this.bound);
  }
}

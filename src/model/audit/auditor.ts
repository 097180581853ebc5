// The comparisons that the audit makes, with their tolerance and their message.

import { CogentError } from "../../basics/errors.js";
import { extent } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import { auxiliaryKey, type Flow, type Owner, showOwner } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import { type Plan, powerIn } from "../system/plan.js";
import type { System } from "../system/system.js";

class AuditError extends CogentError {}

/** The solver's own tolerances are 1e-6 and finer, on scaled rows. */
const TOLERANCE = 1e-5;

/** Compares what a plan does with what the scenario allows, and throws at the first difference. */
export class Auditor {
  constructor(
    readonly system: System,
    readonly plan: Plan,
    /** Rules have no foresight, so a store may leak below its least level and need not end where it began. */
    readonly byRules: boolean,
    /** A difference that counts as none. By default it is one of power, and grows with the largest in the system. */
    readonly noise = (TOLERANCE / 50) *
      Math.max(magnitudeOf(system), extent([...new Set(plan.flows)].map((flow) => extent(flow).max)).max),
  ) {}

  withNoise(noise: number): Auditor {
    return new Auditor(this.system, this.plan, this.byRules, noise);
  }

  /** For units and hours, whose rounding has nothing to do with the size of the flows. */
  get counting(): Auditor {
    return this.withNoise(TOLERANCE);
  }

  power(flows: readonly Flow[], step: Step): number {
    return powerIn(this.plan, flows, step);
  }

  auxiliary(owner: Owner, what: string): Float64Array {
    return this.plan.auxiliary?.get(auxiliaryKey(owner, what)) ?? this.system.timeline.constant(0);
  }

  atMost(subject: Owner | string, rule: string, value: number, limit: number, step?: Step): void {
    if (!(value <= limit + this.noise + TOLERANCE * Math.abs(limit)))
      this.fail(subject, rule, `${value} is above ${limit}`, step);
  }

  equal(subject: Owner | string, rule: string, value: number, expected: number, step?: Step): void {
    if (!(Math.abs(value - expected) <= this.noise + TOLERANCE * Math.abs(expected)))
      this.fail(subject, rule, `${value} is not ${expected}`, step);
  }

  /** At most one of these is in use. */
  exclusive(subject: Owner, rule: string, values: readonly number[], step: Step): void {
    let inUse = 0;
    for (const value of values) if (value > this.noise) inUse++;
    if (inUse > 1) this.fail(subject, rule, `${values.join(" and ")} at once`, step);
  }

  private fail(subject: Owner | string, rule: string, how: string, step?: Step): never {
    const when = step ? ` at ${`${step.period.day} ${this.system.timeline.timeOf(step)}`.trim()}` : "";
    const advice =
      "The result is withheld. Numbers of very different sizes can cause this; otherwise it is a fault in Cogent, and worth reporting.";
    throw new AuditError(
      `The solution failed its audit. ${typeof subject === "string" ? subject : showOwner(subject)} breaks ${rule}${when}: ${how}. ${advice}`,
    );
  }
}

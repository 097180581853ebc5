// Demand charge = per_kw × billed kW, and billed kW = max(the greatest purchase in its window, share × earlier peaks).

import { remember } from "../../../basics/memo.js";
import type { Step } from "../../../days/timeline.js";
import { constant, type Sum, scaled, type Term } from "../../../solver/problem/problem.js";
import type { Flow } from "../../system/flows.js";
import { LIKELY_MAX_FACTOR } from "../../system/magnitude.js";
import type { Peak, PeakCharge } from "../../system/rules.js";
import type { Equations } from "../equations.js";
import { costAbove } from "./tiers.js";

/** Each period's own peak and its billed kW, which its tiers and later ratchets share. */
export class PeakVariables {
  private readonly own = new Map<Flow, Map<readonly Step[], Sum>>();
  private readonly billed = new Map<Peak, Sum>();
  private readonly pinned = new Set<Sum>();

  constructor(private readonly equations: Equations) {}

  private ownPeak(flow: Flow, steps: readonly Step[]): Sum {
    const { problem } = this.equations;
    return remember(
      remember(this.own, flow, () => new Map()),
      steps,
      () => {
        const peak: Sum = [[problem.variable(), 1]];
        for (const step of steps) problem.atLeast(peak, this.equations.power([flow], step));
        return peak;
      },
    );
  }

  billedKw(flow: Flow, peak: Peak): Sum {
    const { problem } = this.equations;
    const { steps, ratchet } = peak;
    if (!ratchet) return this.ownPeak(flow, steps);
    return remember(this.billed, peak, () => {
      const billed: Sum = [[problem.variable(), 1]];
      problem.atLeast(billed, this.ownPeak(flow, steps));
      for (const earlier of ratchet.of) problem.atLeast(billed, scaled(this.ownPeak(flow, earlier), ratchet.share));
      return billed;
    });
  }

  /** The same, where a solver would gain by overstating it. */
  exactKw(flow: Flow, peak: Peak): Sum {
    const { steps, ratchet, mostKw } = peak;
    for (const own of [steps, ...(ratchet?.of ?? [])])
      this.pin(
        this.ownPeak(flow, own),
        own.map((step) => this.equations.power([flow], step)),
        mostKw,
      );
    const billed = this.billedKw(flow, peak);
    const floors = ratchet?.of.map((earlier) => scaled(this.ownPeak(flow, earlier), ratchet.share));
    if (floors) this.pin(billed, [this.ownPeak(flow, steps), ...floors], mostKw);
    return billed;
  }

  /** It lies above all of these but one at most. */
  private pin(greatest: Sum, all: readonly Sum[], max: number): void {
    if (this.pinned.has(greatest)) return;
    this.pinned.add(greatest);
    const { problem } = this.equations;
    const margins = all.map((own): Term => {
      const margin: Term = [problem.variable({ max }), 1];
      problem.atMost(greatest, [...own, margin]);
      problem.addThroughput([margin]);
      return margin;
    });
    problem.cardinalityAtMost(margins, constant(all.length - 1));
  }
}

export function peakCost(
  equations: Equations,
  { flow, peak, aboveKw, price, times }: PeakCharge,
  peaks: PeakVariables,
): Sum {
  const [billed, perKw] = [peaks.billedKw(flow, peak), price.level * times];
  return aboveKw === 0
    ? scaled(billed, perKw)
    : costAbove(equations, billed, aboveKw, perKw, {
        most: peak.mostKw,
        likelyMax: LIKELY_MAX_FACTOR * equations.magnitude,
      });
}

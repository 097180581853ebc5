// Every metric and indicator of a design, quickly enough for a search.

import { remember } from "../basics/memo.js";
import { isSteady, sum } from "../basics/numbers.js";
import type { ChargeBasis } from "../model/system/charges.js";
import { amountOfBasis, LOSS_OF_SUPPLY } from "../model/system/charges.js";
import type { Sized } from "../model/system/design.js";
import type { System } from "../model/system/system.js";
import { discountFactor, worthOf } from "../model/system/weighting.js";
import { dot } from "../solver/problem/problem.js";
import { INDICATORS, indicatorOf, type Tally } from "./indicators.js";
import type { Plant, Totals, Trace } from "./plant.js";
import type { Rule } from "./roles.js";
import { RuleRunner } from "./rule-runner.js";

import { flowOf } from "./simulate.js";

import { type Wire, wire } from "./wiring.js";

/** A plant with its prices, as plain data: all that it takes to score a design on another thread. */
export interface PricedPlant {
  readonly plant: Plant;
  readonly metrics: readonly string[];
  readonly kwhPerKw: number;
  /** Each is a rate by step: per kW of a wire, or else per engine that starts or runs. */
  readonly running: readonly {
    readonly metric: string;
    readonly wire?: Wire;
    readonly perStart: boolean;
    readonly rate: Float64Array;
  }[];
  readonly standing: readonly {
    readonly metric: string;
    readonly per?: ChargeBasis;
    readonly amount: number;
  }[];
  readonly wasRunning: boolean;
}

export function price(system: System, rule: Rule): PricedPlant {
  const { plant, wires, roles } = wire(system, rule);
  const { steps, yearShare } = system.timeline;
  const [{ weight, hours }] = steps;
  const worth = (metric: string, part: string) => worthOf(system, { metric, part }, 0);
  const running = system.running.flatMap(({ metric, part, per, rate }) => {
    const own = "flow" in per ? wires.find(({ flow }) => flow === per.flow.id) : undefined;
    const inUse = own ?? Object.values(per).includes(roles.engine?.asset);
    const perStart = "startOf" in per;
    return inUse && metric !== LOSS_OF_SUPPLY
      ? [
          {
            metric,
            wire: own,
            perStart,
            rate: rate.map((each) => each * weight * (perStart ? 1 : hours) * worth(metric, part)),
          },
        ]
      : [];
  });
  const standing = system.standing.map(({ metric, part, per, yearly }) => ({
    metric,
    per,
    amount: yearly[0] * yearShare * worth(metric, part),
  }));
  return {
    plant,
    metrics: [...system.metrics, ...system.sideTotals],
    kwhPerKw: weight * hours * discountFactor(system, "cost", 0),
    running,
    standing,
    wasRunning: roles.engine?.wasRunning ?? false,
  };
}

/** Scores designs by every metric and indicator. */
export class Scorer {
  private readonly sums = new Map<Float64Array, number>();
  /** Only rates that change over time, and shares, need the steps kept. */
  private readonly needsSteps: boolean;
  private readonly runner: RuleRunner;

  constructor(private readonly priced: PricedPlant) {
    this.needsSteps = priced.running.some(({ wire, rate }) => !wire || wire.share || !isSteady(rate));
    this.runner = new RuleRunner(priced.plant, this.needsSteps);
  }

  score(sizes: readonly Sized[]): Record<string, number> {
    this.runner.run(sizes);
    return this.scoresOfRun(sizes);
  }

  /** Nothing, if the design surely leaves more than this share of the demand unmet. It is run only as far as that takes. */
  scoreWithin(share: number, sizes: readonly Sized[]): Record<string, number> | undefined {
    const { power, heat } = this.priced.plant;
    const mostUnmet = share < Infinity ? share * (this.sumOf(power) + this.sumOf(heat)) : Infinity;
    return this.runner.run(sizes, mostUnmet) ? this.scoresOfRun(sizes) : undefined;
  }

  private scoresOfRun(sizes: readonly Sized[]): Record<string, number> {
    const totals = this.runner.totals();
    const scores = this.runningCharges(sizes, totals);
    for (const { metric, per, amount } of this.priced.standing)
      scores[metric] += amount * (per ? amountOfBasis(sizes, per) : 1);
    const tally = this.tally(sizes, totals, scores.cost);
    scores[LOSS_OF_SUPPLY] = (totals.unmetPower + totals.unmetHeat) / (tally.powerLoad + tally.heatLoad || 1);
    for (const name of Object.keys(INDICATORS)) scores[name] = indicatorOf(name, tally);
    return scores;
  }

  private tally(sizes: readonly Sized[], totals: Totals, cost: number): Tally {
    const { plant, kwhPerKw } = this.priced;
    const given = (own: Plant["renewables"]["heat"]) =>
      sum(own.map(({ asset, yields }) => sizes[asset].size * this.sumOf(yields)));
    const { power, direct, heat } = plant.renewables;
    // Spreading them would take as long as a short run.
    return Object.assign(totals, {
      powerLoad: this.sumOf(plant.power),
      heatLoad: this.sumOf(plant.heat),
      renewable: given([...power, ...direct, ...heat]),
      kwhPerKw,
      cost,
    });
  }

  private runningCharges(sizes: readonly Sized[], totals: Totals): Record<string, number> {
    const { plant, metrics, wasRunning } = this.priced;
    const engines = plant.engine ? sizes[plant.engine.asset].units : 0;
    const running = Object.fromEntries(metrics.map((metric) => [metric, 0]));
    const trace = this.needsSteps ? this.runner.trace() : undefined;
    for (const charge of this.priced.running)
      running[charge.metric] += this.amount(charge, sizes, totals, trace, wasRunning ? engines : 0);
    return running;
  }

  private amount(
    { wire, perStart, rate }: PricedPlant["running"][number],
    sizes: readonly Sized[],
    totals: Totals,
    trace: Trace | undefined,
    atFirst: number,
  ): number {
    if (trace)
      return dot(
        rate,
        wire
          ? flowOf(this.priced.plant, wire, sizes, trace)
          : trace.running.map((units, step) =>
              perStart ? Math.max(0, units - (trace.running[step - 1] ?? atFirst)) : units,
            ),
      );
    const kw = (wire?.sources ?? []).map((source) =>
      "channel" in source
        ? totals[source.channel] * (source.factor ?? 1)
        : "load" in source
          ? this.sumOf(source.load)
          : sizes[source.asset].size * this.sumOf(source.yields),
    );
    return rate[0] * sum(kw);
  }

  private sumOf(values: Float64Array): number {
    return remember(this.sums, values, () => sum(values));
  }
}

import { sortedEntries } from "../basics/tree.js";
import { LOSS_OF_SUPPLY } from "../model/system/charges.js";
import type { Sized } from "../model/system/design.js";
import { type Weights, weighted } from "../solver/problem/objectives.js";

import { type Evolution, evolve, type Gene } from "./genetic.js";
import { senseOf } from "./indicators.js";
import { Archive, type ScoredDesign } from "./ranking.js";
import { type PricedPlant, Scorer } from "./scoring.js";

export interface Counted extends Gene {
  readonly asset: number;
  readonly unitSize: number;
}

/** One job of a search, as plain data: a whole evolution, or a run of designs by number. */
export interface SearchJob {
  readonly priced: PricedPlant;
  /** The sizes of all assets; those of the genes are replaced. */
  readonly sizes: readonly Sized[];
  readonly genes: readonly Counted[];
  readonly objectives: readonly string[];
  /** The most allowed; of an indicator of which more is better, the least. */
  readonly limits: Readonly<Record<string, number>>;
  /** Those among the objectives and the limits, each with its weights. */
  readonly indices?: readonly (readonly [name: string, weights: Weights])[];
  readonly method: Evolution | { readonly from: number; readonly to: number };
}

export const designCount = (genes: readonly Gene[]): number =>
  genes.reduce((count, { fewest, most }) => count * (most - fewest + 1), 1);

export function sizesWith({ sizes, genes }: Pick<SearchJob, "sizes" | "genes">, counts: readonly number[]): Sized[] {
  const all = [...sizes];
  for (const [gene, { asset, unitSize }] of genes.entries())
    all[asset] = { size: unitSize * counts[gene], units: counts[gene] };
  return all;
}

/** How far the scores are beyond the limits, each as a share of its limit. A figure that does not exist meets none. */
function violationOf(scores: Readonly<Record<string, number>>, limits: readonly (readonly [string, number])[]): number {
  let violation = 0;
  for (const [name, limit] of limits) {
    const beyond = (senseOf(name) * (scores[name] - limit)) / (Math.abs(limit) || 1);
    violation += Number.isNaN(beyond) ? 1 : beyond > 1e-9 ? beyond : 0;
  }
  // Designs that differ only by rounding are equally near.
  return violation && Number(violation.toPrecision(9));
}

/** The last gene changes fastest. */
function countsOf(genes: readonly Gene[], design: number): number[] {
  const counts = genes.map(() => 0);
  for (let gene = genes.length - 1, rest = design; gene >= 0; gene--) {
    const choices = genes[gene].most - genes[gene].fewest + 1;
    counts[gene] = genes[gene].fewest + (rest % choices);
    rest = Math.floor(rest / choices);
  }
  return counts;
}

/** The unbeaten designs: those within the limits or, if there are none, the nearest. */
export function search(job: SearchJob): ScoredDesign[] {
  const { genes, objectives, method } = job;
  const scorer = new Scorer(job.priced);
  const limits = sortedEntries(job.limits);
  const ranked = (counts: readonly number[], scores: Record<string, number>): ScoredDesign => {
    for (const [name, weights] of job.indices ?? []) scores[name] = weighted(weights, scores);
    const costs = objectives.map((name) =>
      Number.isNaN(scores[name]) ? Number.MAX_VALUE : senseOf(name) * scores[name],
    );
    return { counts, costs, violation: violationOf(scores, limits) };
  };
  if ("seed" in method) return evolve(genes, (counts) => ranked(counts, scorer.score(sizesWith(job, counts))), method);
  const archive = new Archive();
  const mostLost = job.limits[LOSS_OF_SUPPLY];
  for (let design = method.from; design < method.to; design++) {
    const counts = countsOf(genes, design);
    // One that is further beyond this limit than the best is beyond all of them cannot win.
    const hopeless =
      mostLost + (Math.abs(mostLost) || 1) * ((archive.designs[0]?.violation ?? Infinity) * 1.001 + 1e-6);
    const scores = scorer.scoreWithin(hopeless, sizesWith(job, counts));
    if (scores) archive.offer(ranked(counts, scores));
  }
  return archive.designs;
}

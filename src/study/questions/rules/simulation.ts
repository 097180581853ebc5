// Runs one design under rules, and cuts a search into jobs.

import { range } from "../../../basics/numbers.js";
import { accountsOf, totalsOf, withTax } from "../../../model/read/accounts.js";
import { excessLines } from "../../../model/read/allowances.js";
import type { Sized } from "../../../model/system/design.js";
import type { CostedPlan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import { faultAt, metricUnit } from "../../../scenario/scenario.js";
import type { Evolution } from "../../../simulate/genetic.js";
import { INDICATORS } from "../../../simulate/indicators.js";
import { Archive, type ScoredDesign } from "../../../simulate/ranking.js";
import type { Rule } from "../../../simulate/roles.js";
import { price, Scorer } from "../../../simulate/scoring.js";
import { designCount, type SearchJob } from "../../../simulate/search.js";
import { simulate } from "../../../simulate/simulate.js";
import type { Indicator } from "../../compare/indicators.js";
import { costedPlan } from "../../optimise/case/costing.js";

/** A fixed number of parts, so that results and cache entries never depend on the number of threads. */
const EXHAUSTIVE_PARTS = 32;
const MOST_DESIGN_STEPS = 2e11;

/** The sizes of a system in which none is left to choose, except perhaps the counts of units. */
export function statedSizes({ assets, scenario }: System, counts: "fixed" | "open"): Sized[] {
  return assets.map(({ path, min, max, fewest, most, unlimited }) => {
    if (unlimited) return { size: Infinity, units: 1 };
    if (most > 0 && (min < max || (counts === "fixed" && fewest < most))) {
      const remedy =
        counts === "fixed"
          ? "Give one size and one count, or take the design from an optimise or search stage."
          : "Give the size of one unit, and units: {min, max}.";
      throw faultAt(scenario, path, `has a size still to be chosen, which the rules cannot do. ${remedy}`);
    }
    return { size: fewest === 0 ? 0 : max * fewest, units: fewest };
  });
}

export function simulated(
  system: System,
  rule: Rule,
  sizes: readonly Sized[],
): { costed: CostedPlan; indicators: Indicator[] } {
  const { plan } = simulate(system, rule, sizes);
  const scores = new Scorer(price(system, rule)).score(sizes);
  // The scorer leaves out what hangs on a whole month, which is why a search takes no such bills.
  const byPeriod = [
    ...accountsOf(system, plan).filter((line) => system.bills.some(({ part }) => part === line.part)),
    ...excessLines(system, plan),
  ];
  const claimed = { ...scores, cost: scores.cost + totalsOf(system, withTax(system, byPeriod)).cost };
  const costed = costedPlan(system, plan, { claimed, limits: [], byRules: true });
  scores.levelised_cost *= costed.totals.cost / scores.cost || 1;
  const indicators = Object.entries(INDICATORS).map(([name, { whyNone }]) => {
    const unit = name === "levelised_cost" ? `${metricUnit(system.scenario.value, "cost")}/kWh` : "";
    return { name, unit, figure: Number.isNaN(scores[name]) ? whyNone : scores[name] };
  });
  return { costed, indicators };
}

export function searchSpace(system: System, rule: Rule): Pick<SearchJob, "priced" | "sizes" | "genes"> {
  const [bill] = system.bills;
  if (bill)
    throw faultAt(
      system.scenario,
      ["markets", bill.flow.component],
      "has demand charges, tiers, net metering or a minimum, which a search cannot weigh. Remove them, or use an optimise stage and simulate its design.",
    );
  const [allowance] = system.allowances;
  if (allowance)
    throw faultAt(
      system.scenario,
      allowance.asset.path,
      'has "cycle_life" or "full_load_hours", which a search cannot weigh. Remove that, or use an optimise stage and simulate its design.',
    );
  const sizes = statedSizes(system, "open");
  const priced = price(system, rule);
  const genes = system.assets
    .filter(({ fewest, most }) => fewest < most)
    .map(({ id, max, fewest, most }) => ({ asset: id, unitSize: max, fewest, most }));
  // Engines change fastest and renewables slowest, which lets a run of designs share the most work.
  const pace = ({ asset }: { asset: number }) =>
    asset === priced.plant.engine?.asset ? 2 : Number(!system.renewables.some((each) => each.asset.id === asset));
  return { priced, sizes, genes: genes.sort((a, b) => pace(a) - pace(b)) };
}

export function tooLargeToExhaust({ genes, priced }: Pick<SearchJob, "genes" | "priced">): boolean {
  return designCount(genes) * priced.plant.power.length > MOST_DESIGN_STEPS;
}

export function searchJobs(job: Omit<SearchJob, "method">, evolution: Evolution | undefined): SearchJob[] {
  if (evolution) return [{ ...job, method: evolution }];
  const edge = (part: number) => Math.floor((designCount(job.genes) * part) / EXHAUSTIVE_PARTS);
  return range(EXHAUSTIVE_PARTS)
    .filter((part) => edge(part) < edge(part + 1))
    .map((part) => ({ ...job, method: { from: edge(part), to: edge(part + 1) } }));
}

/** The unbeaten designs of all parts, best in the first objective first. */
export function unbeaten(parts: readonly (readonly ScoredDesign[])[]): ScoredDesign[] {
  const archive = new Archive();
  for (const design of parts.flat()) archive.offer(design);
  return archive.designs.toSorted((a, b) => a.costs[0] - b.costs[0]);
}

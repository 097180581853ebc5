// Chooses counts of units under a rule.

import { combinations } from "../../../basics/numbers.js";
import { listOf, sortedEntries } from "../../../basics/tree.js";
import { capitalOf } from "../../../finance/cash-flow.js";
import { spendingOf } from "../../../model/read/spending.js";
import { CAPITAL, LOSS_OF_SUPPLY } from "../../../model/system/charges.js";
import { faultAt, LIFE_CYCLE_COST, metricNames, requireName } from "../../../scenario/scenario.js";
import type { Evolution } from "../../../simulate/genetic.js";
import { INDICATORS } from "../../../simulate/indicators.js";
import type { ScoredDesign } from "../../../simulate/ranking.js";
import { designCount, sizesWith } from "../../../simulate/search.js";
import type { ForVariants, Study, StudyContext } from "../../context.js";
import type { Setting } from "../../optimise/answer.js";
import { plainIndices } from "../../optimise/case/indices.js";
import { countedMap } from "../../progress.js";
import { joinPoints, type LabelledPoints, type Point, type VariantPoints } from "../points.js";
import { namedMetrics, type SolveSettings } from "../solve-settings.js";
import { baselineToCompare, type RuleSettings, ruleOf, simulatedPoint, systemToSimulate } from "./points.js";
import { searchJobs, searchSpace, tooLargeToExhaust, unbeaten } from "./simulation.js";

export interface SearchSettings extends RuleSettings, SolveSettings {
  readonly method?: "genetic" | "nsga2" | "exhaustive";
  readonly population?: number | readonly number[];
  readonly generations?: number;
  readonly seed?: number | readonly number[];
}

export function checkSearch(
  { settings, variants, source, path }: ForVariants<SearchSettings>,
  { scenarios }: Study,
): void {
  const { objective, objectives, method } = settings;
  if (objective && objectives) throw faultAt(source, path, 'has both "objective" and "objectives". Keep one.');
  if (method === (objectives ? "genetic" : "nsga2"))
    throw faultAt(source, [...path, "method"], "does not fit: genetic takes one objective, and nsga2 several.");
  const stray = ["population", "generations", "seed"].find((key) => method === "exhaustive" && key in settings);
  if (stray) throw faultAt(source, [...path, stray], "is not used by method: exhaustive. Remove it.");
  for (const variant of variants) {
    const { value } = scenarios.resolve(variant);
    const metrics = metricNames(value).filter((name) => !value.indices?.[name]?.relative_to);
    const known = [...metrics, LOSS_OF_SUPPLY, CAPITAL, ...Object.keys(INDICATORS)];
    for (const [at, name] of namedMetrics(settings))
      requireName(source, [...path, ...at], name, "metric or indicator", known);
  }
}

/** Refuses a system that the rules cannot run, or a search that would not end. */
export function vetSearch({ settings, variants, source, path }: ForVariants<SearchSettings>, study: Study): void {
  for (const variant of variants) {
    const system = systemToSimulate(study, variant);
    const space = searchSpace(system, ruleOf(settings));
    const [at] = namedMetrics(settings).find(([, name]) => name === LIFE_CYCLE_COST) ?? [];
    if (at && !(LIFE_CYCLE_COST in plainIndices(system)) && !system.metrics.includes(LIFE_CYCLE_COST))
      throw faultAt(source, [...path, ...at], "needs a year of data, or time.stands_for: year. Use cost.");
    if (settings.method === "exhaustive" && tooLargeToExhaust(space))
      throw faultAt(
        source,
        path,
        `would try ${designCount(space.genes)} designs, which would take hours. Narrow the ranges of units, or use method: genetic.`,
      );
  }
}

/** Only what `reduce` makes of each point is kept, since a front can have hundreds. */
export async function searchDesigns<P extends { readonly number: number }>(
  context: StudyContext,
  variant: string,
  settings: SearchSettings,
  reduce: (point: Point) => P,
): Promise<VariantPoints<P>> {
  const { follow, objectives = [settings.objective ?? "cost"], limits = {}, generations = 60, seed = 1 } = settings;
  const { population = objectives.length > 1 ? 100 : 40 } = settings;
  const baseline = await baselineToCompare(context, variant);
  const named = [...objectives, ...Object.keys(limits)];
  const baselineCapital = named.includes(CAPITAL)
    ? baseline.costed
      ? capitalOf(spendingOf(baseline.costed))
      : 0
    : undefined;
  const [system, rule] = [systemToSimulate(context, variant, { baselineCapital }), ruleOf(settings)];
  const space = searchSpace(system, rule);
  const indices = Object.entries(plainIndices(system)).filter(([name]) => named.includes(name));

  const limitsUnmet = LOSS_OF_SUPPLY in limits || objectives.includes(LOSS_OF_SUPPLY);

  const searchOnce = async (evolution?: Evolution): Promise<LabelledPoints<P>> => {
    const jobs = searchJobs({ ...space, objectives, limits, indices }, evolution);
    const parts = await countedMap(context.progress, "parts of the search", jobs, Infinity, (job) =>
      context.work<{ designs: ScoredDesign[] }>(job),
    );
    const points = unbeaten(parts.map(({ designs }) => designs)).map(({ counts, violation }, index) => {
      const status = violation > 0 ? "violates_limits" : evolution ? "best_found" : "optimal";
      return reduce(
        simulatedPoint(system, rule, {
          number: index + 1,
          status,
          sizes: sizesWith(space, counts),
          baseline,
          limitsUnmet,
        }),
      );
    });
    const requests = points.map(({ number }) => ({ point: number, settings: [["rank", number] as const] }));
    const asked: Setting[] = [
      ["follow", follow],
      ...sortedEntries(limits).map(([name, limit]): Setting => [`limits.${name}`, limit]),
    ];
    if (evolution) asked.push(["population", evolution.population], ["seed", evolution.seed]);
    return { found: { variant, points, requests }, settings: asked };
  };
  const evolutions = combinations([listOf(population), listOf(seed)]).map(([size, own]) => ({
    population: size,
    seed: own,
    generations,
  }));
  return joinPoints(
    variant,
    await Promise.all(settings.method === "exhaustive" ? [searchOnce()] : evolutions.map(searchOnce)),
  );
}

import { combinations } from "../basics/numbers.js";
import { listOf, sortedEntries } from "../basics/tree.js";
import { LOSS_OF_SUPPLY } from "../model/system/system.js";
import type { SearchSettings } from "../pipeline/settings/simulating.js";
import type { Running, Stage, Step } from "../pipeline/stage.js";
import { type Finding, joinFindings } from "../pipeline/stages/shared/findings.js";
import { resultOf, solvingFiles } from "../pipeline/stages/shared/result.js";
import {
  baselineToCompare,
  checkRule,
  ruleOf,
  simulatedPoint,
  systemToSimulate,
} from "../pipeline/stages/shared/simulating.js";
import { namedMetrics } from "../pipeline/stages/shared/solving.js";
import { basicMetrics, faultAt, requireName } from "../scenario/scenario.js";
import type { Evolution } from "../simulate/genetic.js";
import { INDICATORS } from "../simulate/indicators.js";
import type { Scored } from "../simulate/ranking.js";
import { designCount, sizesWith } from "../simulate/search.js";
import { searchJobs, searchSpace, tooLargeToExhaust, unbeaten } from "../study/rules/simulation.js";

export const search: Stage<SearchSettings> = {
  takes: ["build"],

  check(step, surroundings) {
    checkRule(step, surroundings);
    const { settings, source, path } = step;
    const { objective, objectives, method } = settings;
    if (objective && objectives) throw faultAt(source, path, 'has both "objective" and "objectives". Keep one.');
    if (method === (objectives ? "genetic" : "nsga2"))
      throw faultAt(source, [...path, "method"], "does not fit: genetic takes one objective, and nsga2 several.");
    const stray = ["population", "generations", "seed"].find((key) => method === "exhaustive" && key in settings);
    if (stray) throw faultAt(source, [...path, stray], "is not used by method: exhaustive. Remove it.");
    for (const variant of step.variants) {
      const known = [
        ...basicMetrics(surroundings.family.resolve(variant).value),
        LOSS_OF_SUPPLY,
        ...Object.keys(INDICATORS),
      ];
      for (const [at, name] of namedMetrics(settings))
        requireName(source, [...path, ...at], name, "metric or indicator", known);
    }
  },

  vet(step, surroundings) {
    for (const variant of step.variants) searchSpace(systemToSimulate(surroundings, variant), ruleOf(step.settings));
  },

  writes: solvingFiles(),

  async run(step, running) {
    const findings = await Promise.all(step.variants.map((variant) => searchVariant(step, running, variant)));
    return resultOf(running, findings, running.inputs[0].value);
  },
};

async function searchVariant(
  { settings, source, path }: Step<SearchSettings>,
  running: Running,
  variant: string,
): Promise<Finding> {
  const {
    follow,
    objectives = [settings.objective ?? "cost"],
    limits = {},
    generations = 60,
    seed = 1,
    dispatch = false,
  } = settings;
  const { population = objectives.length > 1 ? 100 : 40 } = settings;
  const [system, rule] = [systemToSimulate(running, variant), ruleOf(settings)];
  const space = searchSpace(system, rule);
  const exhaustive = settings.method === "exhaustive";
  if (exhaustive && tooLargeToExhaust(space)) {
    throw faultAt(
      source,
      path,
      `would try ${designCount(space.genes)} designs, which would take hours. Narrow the ranges of units, or use method: genetic.`,
    );
  }
  const baseline = await baselineToCompare(running, variant);

  const searchOnce = async (evolution?: Evolution) => {
    const jobs = searchJobs({ ...space, objectives, limits }, evolution);
    running.expect(jobs.length);
    const parts = await Promise.all(jobs.map((job) => running.work<{ designs: Scored[] }>(job)));
    const points = unbeaten(parts.map(({ designs }) => designs)).map(({ counts, violation }, index) => {
      const status = violation > 0 ? "violates_limits" : exhaustive ? "optimal" : "best_found";
      return simulatedPoint(system, rule, {
        number: index + 1,
        status,
        sizes: sizesWith(space, counts),
        baseline,
        dispatch,
      });
    });
    const requests = points.map(({ number }) => ({ point: number, settings: [["rank", number] as const] }));
    const asked = [
      ["follow", follow],
      ...sortedEntries(limits).map(([name, limit]) => [`limits.${name}`, limit] as const),
    ] as const;
    return {
      finding: { variant, points, requests },
      settings: [
        ...asked,
        ...(evolution
          ? ([
              ["population", evolution.population],
              ["seed", evolution.seed],
            ] as const)
          : []),
      ],
    };
  };
  const evolutions = combinations([listOf(population), listOf(seed)]).map(([size, own]) => ({
    population: size,
    seed: own,
    generations,
  }));
  return joinFindings(variant, await Promise.all(exhaustive ? [searchOnce()] : evolutions.map(searchOnce)));
}

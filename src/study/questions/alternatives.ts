// The least and the greatest of each size, among the designs that come within a share of the optimum.

import pMap from "p-map";
import { groupBy } from "../../basics/memo.js";
import { range, sum } from "../../basics/numbers.js";
import { SOUGHT_SIZE } from "../../model/system/charges.js";
import { type Asset, assetKey, isOpen, type Owner, showOwner } from "../../model/system/flows.js";
import { magnitudeOf } from "../../model/system/magnitude.js";
import type { CostedPlan } from "../../model/system/plan.js";
import type { System } from "../../model/system/system.js";
import { boughtNow, EXISTING } from "../../model/system/vintages.js";
import { weighted } from "../../solver/problem/objectives.js";
import type { StudyContext } from "../context.js";
import { EXPECTED, signOf } from "../optimise/case/limits.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import { scoreOf } from "./front/payoff.js";
import { joinPoints, type LabelledPoints, pointsOf, requestedSolutions, type VariantPoints } from "./points.js";
import type { Question } from "./question.js";
import type { Setup } from "./setup.js";
import { answerCase } from "./solve-case.js";
import { type SolveSettings, solveOptions } from "./solve-settings.js";
export interface SizeRange {
  readonly owner: Owner;
  readonly unit: string;
  readonly best: number;
  /** Each with the number of the point that has it. Nothing, if there is no end, or none was found. */
  readonly ends: readonly ({ readonly size: number; readonly point: number } | undefined)[];
  /** Whether it is proven that every such design has some of it, or that none has. */
  readonly isAlways: boolean;
  readonly isNever: boolean;
  /** Of a pathway, where the sizes are what is bought in the first period: its year. */
  readonly calendarYear?: number;
}

const ENDS = ["least", "greatest"] as const;

/** What must be bought at the start whatever it costs, and the most that can be. */
function rangeToBuy({ min, max, fewest, most, stock }: Asset): [least: number, greatest: number] {
  const existing = stock?.vintages[EXISTING].serves ? stock.existing.size : 0;
  return [Math.max(0, min * fewest - existing), max * most - (stock?.isStaged ? 0 : existing)];
}

/** Each size that is chosen, and of a catalogue also all its models together. */
function sizesIn({ assets }: System): { owner: Owner; assets: Asset[] }[] {
  const technologies = groupBy(assets.filter(isOpen), ({ site, component, unit }) =>
    JSON.stringify([site, component, unit]),
  );
  return [...technologies.values()].flatMap((own) => [
    ...(own.length > 1 ? [{ owner: { ...own[0], model: "" }, assets: own }] : []),
    ...own.map((asset) => ({ owner: asset, assets: [asset] })),
  ]);
}

/** Seeks a size within a share of a solution's first objective. Of a front's point, the others must be no worse. */
function nearTo({ goal, options }: Question, solution: CaseSolution, within: number): Question {
  if ("objective" in goal) {
    const [weights] = solution.request.minimise;
    const optimum = weighted(weights, solution.totals ?? {});
    const limit = { on: weights, max: optimum + within * Math.abs(optimum) };
    return { goal: { ...goal, point: { minimise: [{ [SOUGHT_SIZE]: 1 }, weights], limits: [limit] } }, options };
  }
  const held = goal.front.objectives.map((name, index) => {
    const [key, sign, score] = [options.across ? `${EXPECTED}${name}` : name, signOf(name), scoreOf(solution, name)];
    const most = score + (index === 0 ? within : 1e-8) * Math.abs(score) + (solution.rounding?.[name] ?? 0);
    return [key, sign * Math.min(most, sign * (options.limits[key] ?? sign * Infinity))];
  });
  return {
    goal: { objective: goal.front.objectives[0], point: { minimise: [{ [SOUGHT_SIZE]: 1 }], limits: [] } },
    options: { ...options, limits: { ...options.limits, ...Object.fromEntries(held) } },
  };
}

/** Only what `reduce` makes of each point is kept. The first is the optimum. */
export async function findAlternatives<P extends { readonly number: number }>(
  context: StudyContext,
  { days, question: earlier }: Setup,
  variant: string,
  settings: SolveSettings & { readonly within: number },
  reduce: (found: VariantPoints) => VariantPoints<P>,
): Promise<{ found: VariantPoints<P>; ranges: SizeRange[] }> {
  const asked = { variant, days: days[variant], question: earlier as Question };
  const best = await answerCase(context, asked);
  const [{ solution }] = requestedSolutions(best.answer);
  const costed = await best.subject.costed(solution);
  const parts: LabelledPoints<P>[] = [{ found: reduce(await pointsOf(variant, best)), settings: [["end", "best"]] }];
  if (!costed) return { found: joinPoints(variant, parts), ranges: [] };

  const question = nearTo(
    { ...asked.question, options: solveOptions(settings, asked.question.options) },
    solution,
    settings.within,
  );
  const sizeOf = (assets: readonly Asset[], { plan }: CostedPlan) =>
    sum(assets.map((asset) => boughtNow(asset, plan.sizes[asset.id]).size));

  const sought = sizesIn(costed.system).flatMap((each) => ENDS.map((end) => ({ ...each, end })));
  const found = await pMap(
    sought,
    async ({ owner, assets, end }) => {
      const [size, bound] = [sizeOf(assets, costed), sum(assets.map((asset) => rangeToBuy(asset)[ENDS.indexOf(end)]))];
      if (size === bound) return { size, isProven: true };
      const terms = { sought: { assets: assets.map(assetKey), sign: end === "least" ? 1 : -1 } };
      const answer = await answerCase(context, { ...asked, question, terms });
      const points = await pointsOf(variant, answer);
      const [{ costed: own, status }] = points.points;
      const [reached, noise] = [own && sizeOf(assets, own), 1e-7 * magnitudeOf(costed.system)];
      if (status === "optimal" && Math.abs(Number(reached) - size) <= noise) return { size, isProven: true };
      // A verdict needs only the side of zero that the end is on.
      const { bound: floor = -Infinity } = answer.answer.points[0];
      const isProven = status === "optimal" || (end === "least" ? floor > noise || bound > 0 : floor >= 0);
      const of = `${showOwner(owner)}${assets[0].isPart ? " power" : ""}`;
      return {
        // A search that was cut short may have found less than the best design shows.
        size: reached === undefined ? undefined : Math[end === "least" ? "min" : "max"](reached, size),
        isProven,
        part: {
          found: reduce(points),
          settings: [
            ["end", end],
            ["of", of],
          ] as const,
        },
      };
    },
    { concurrency: 4 },
  );

  const ends = found.map(({ size, part }) => {
    const point = part ? parts.push(part) : 1;
    return size === undefined ? undefined : { size, point };
  });
  const ranges = range(sought.length / 2).map((index) => {
    const { owner, assets } = sought[2 * index];
    const [least, greatest] = found.slice(2 * index);
    return {
      ...{ owner, unit: assets[0].unit, best: sizeOf(assets, costed), ends: ends.slice(2 * index, 2 * index + 2) },
      calendarYear: costed.system.scenario.value.finance?.periods?.[0],
      isAlways: least.isProven && Number(least.size) > 0,
      isNever: greatest.isProven && greatest.size === 0,
    };
  });
  return { found: joinPoints(variant, parts), ranges };
}

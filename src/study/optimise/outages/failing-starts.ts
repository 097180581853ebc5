// Tries a plan against an outage from every start, and says what its problem must be told.

import { extent, range, sum } from "../../../basics/numbers.js";
import { islandOf, unitPriceOf } from "../../../model/describe/island.js";
import type { Equations } from "../../../model/formulate/equations.js";
import { unmetIn } from "../../../model/formulate/outages.js";
import { worstRuns } from "../../../model/read/lost-load.js";
import { reservesOf } from "../../../model/read/outage-levels.js";
import type { Plan } from "../../../model/system/plan.js";
import type { Outage } from "../../../model/system/rules.js";
import type { System } from "../../../model/system/system.js";
import type { Solver } from "../../../solver/executors/cached.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { OutageEvent } from "./events.js";
import { ANY_LOSS, islandedDesignOf, slopesOf, solveEvents, toleranceOf } from "./events.js";
import { Screening } from "./screening.js";

/** Of the starts that only a search shows to fail, so many are added at once. */
const MOST_ADDED = 12;
/** So many starts are solved at a time, times the round. */
const SAMPLE = 600;
/** After so many rounds, no more lines are drawn, and failing starts are added in full. */
const MOST_ROUNDS_OF_CUTS = 25;
/** A kWh that must be served counts as so many of the dearest that need not. */
const FIRM_FIRST = 1000;

/** In each modelled year, the start with the most critical load ahead of it. */
export function heaviestStarts(system: System, outage: Outage): number[] {
  const { demands, timeline } = islandOf(system, outage, true).system;
  const { steps } = timeline;
  const load = steps.map(({ index }) => sum(demands.map((demand) => demand.load[index])));
  const count = Math.ceil(outage.hours / steps[0].hours - 1e-9);
  let ahead = sum(range(count).map((offset) => load[offset % load.length]));
  const best = range(timeline.years).map(() => ({ start: 0, ahead: -Infinity }));
  for (const { index, year } of steps) {
    if (ahead > best[year].ahead * (1 + 1e-9)) best[year] = { start: index, ahead };
    ahead += load[(index + count) % load.length] - load[index];
  }
  return best.map(({ start }) => start);
}

/** The outage with more starts or cuts; nothing, if the plan holds from every start. */
export async function withFailingStarts(
  system: System,
  plan: Plan,
  outage: Outage,
  solver: Solver,
  round: number,
): Promise<Outage | undefined> {
  const design = islandedDesignOf(system, plan.sizes, outage, solver);
  const { demands, timeline } = design.island.system;
  const [unit, tolerance, held] = [unitPriceOf(design.island.system), toleranceOf(design), new Set(outage.starts)];
  const isPriced = demands.some(({ lostLoad }) => lostLoad);
  const all = timeline.steps.flatMap(({ index }) =>
    held.has(index) ? [] : { start: index, hours: outage.hours, reserves: reservesOf(system, plan, index) },
  );
  const screening = new Screening(design);
  const walks = await screening.walks(all, isPriced);
  const unsure = range(all.length).filter((at) => walks[at].firm + walks[at].priced > tolerance);
  for (const [at, survives] of (await screening.survivesWithForesight(unsure.map((own) => all[own]))).entries())
    if (survives) walks[unsure[at]] = { ...walks[unsure[at]], firm: 0, priced: 0 };

  const paid = range(timeline.years).map(
    (year) =>
      (worstRuns(system, plan).find((each) => each.year === year && each.run.outage.name === outage.name)?.loss ?? 0) /
      unit,
  );
  const paidFor = ({ start }: OutageEvent) => paid[timeline.steps[start].year] * (1 + 1e-7);
  const hasFirmLoad = demands.some(({ lostLoad, load }) => !lostLoad && extent(load).max > 0);
  const firm = {
    isPriced: false,
    doubted: hasFirmLoad ? all.filter((_, at) => walks[at].firm > tolerance) : [],
    loss: (equations: Equations) => [
      ...unmetIn(equations, ({ lostLoad }) => Number(!lostLoad)),
      ...equations.levelShortfalls,
    ],
    allowed: () => 0,
  };
  const priced = {
    isPriced: true,
    doubted: isPriced
      ? all.filter((event, at) => walks[at].firm > tolerance || walks[at].priced > paidFor(event) + tolerance)
      : [],
    loss: (equations: Equations) => [
      ...unmetIn(equations, ({ lostLoad }, { index }) => (lostLoad ? lostLoad.rate[index] / unit : FIRM_FIRST)),
      ...scaled(equations.levelShortfalls, FIRM_FIRST),
    ],
    allowed: paidFor,
  };

  const samples = [firm, priced].flatMap((kind) =>
    inSamples(kind.doubted, round).map((doubted) => ({ ...kind, doubted })),
  );
  for (const { isPriced, doubted, loss, allowed } of samples) {
    const failing = <T extends { lost: number }>(results: readonly T[]) =>
      results
        .map((result, at) => ({ ...result, start: doubted[at].start, excess: result.lost - allowed(doubted[at]) }))
        .filter(({ excess }) => excess > tolerance)
        .sort((a, b) => b.excess - a.excess || a.start - b.start);
    const relaxed = failing(await slopesOf(design, doubted, loss));
    const cuts =
      round < MOST_ROUNDS_OF_CUTS
        ? relaxed.slice(1).flatMap(({ line, start }) => (line ? { ...line, start, isPriced } : []))
        : [];
    const worst =
      relaxed.length > 0
        ? relaxed
        : failing(
            await solveEvents(design, doubted, loss, { isRelaxed: false, gap: isPriced ? 0 : ANY_LOSS }, (lost) => ({
              lost,
            })),
          );
    const added = spreadOut(
      worst.map(({ start }) => start),
      cuts.length > 0 ? 1 : MOST_ADDED * round,
      outage.hours / timeline.steps[0].hours,
    );
    if (added.length > 0) return { ...outage, starts: [...outage.starts, ...added], cuts: [...outage.cuts, ...cuts] };
  }
  return undefined;
}

/** Even samples, which together are all. One that has failing starts teaches enough for a round. */
function inSamples<T>(all: readonly T[], round: number): T[][] {
  const count = Math.ceil(all.length / (SAMPLE * round));
  return range(count).map((first) => all.filter((_, at) => at % count === first));
}

/** Neighbouring starts tend to fail for one reason, so those that lie apart come first. */
function spreadOut(starts: readonly number[], most: number, apart: number): number[] {
  const chosen: number[] = [];
  for (const start of starts)
    if (chosen.length < most && chosen.every((other) => Math.abs(other - start) >= apart)) chosen.push(start);
  return [...new Set([...chosen, ...starts.slice(0, most)])].slice(0, most);
}

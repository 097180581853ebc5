// The runners-up to an optimum: the best that was found for each other choice of models, and for none.

import type { Asset } from "../../model/system/flows.js";
import type { ModelChoice } from "../../model/system/model-choices.js";
import { modelChoices, openModels, showChoice } from "../../model/system/model-choices.js";
import type { CostedPlan } from "../../model/system/plan.js";
import { switchesOften } from "../../model/system/system.js";
import { weighted } from "../../solver/problem/objectives.js";
import type { Case } from "../optimise/case/case.js";
import { eachAsOneProblem } from "../optimise/methods/by-candidate.js";
import { ChoiceSearch } from "../optimise/methods/choice-search.js";
import { eachByWindows } from "../optimise/methods/design-then-hours.js";
import type { CaseSolution, ChoiceEnumeration } from "../optimise/methods/method.js";

export interface Option {
  readonly design: string;
  /** A status of a point, or `ruled_out` or `within_gap`: then all that is known is `bound`. */
  readonly status: string;
  readonly gap?: number;
  readonly costed?: CostedPlan;
  /** No design with these models costs less. */
  readonly bound?: number;
  /** What was minimised, or its bound. */
  readonly minimised?: number;
}

/** So many are solved in full, beside the choice of none, unless each would take a year of windows. */
const SHOWN = 4;
/** Choices times steps. Beyond it, a system that was not solved choice by choice is compared only with none. */
const MOST_WORK = 100_000;

/** The optimum is known by then, so the others need no long proof. */
const NODES = 1000;

/** The best first. There are none without a catalogue. */
export async function optionsOf(subject: Case, solution: CaseSolution, best: CostedPlan): Promise<Option[]> {
  const { system } = subject;
  const { request } = solution;
  const models = openModels(system);
  if (models.length === 0) return [];
  const own = subject.methods.enumerationFor(solution);
  const enumeration = own && models.every((model) => own.choices[0].has(model)) ? own : forComparison(subject, models);
  const { choices, solvers } = enumeration;
  const isBest = (choice: ModelChoice) =>
    [...choice].every(([asset, units]) => best.plan.sizes[asset.id].units === units);

  const search = new ChoiceSearch(
    system,
    choices.length,
    enumeration === own ? request : { ...request, nodes: NODES },
    solvers,
  );
  await search.run();
  const next = solvers.isSlow ? [] : search.waiting.slice(0, Math.max(0, SHOWN - search.tried.length));
  const wanted = search.waiting.filter((each) => each.bound < Infinity && (each.part === 0 || next.includes(each)));
  await search.solve(wanted.map(({ part }) => part));

  const others = await Promise.all(
    search.tried
      .filter(({ part }) => !isBest(choices[part]))
      .map(async (tried) => {
        const { status, gap } = tried.totals ? search.judged(tried, search.standingOf(tried, [tried])) : tried;
        const costed = await subject.costed(
          { ...tried, request, method: solution.method },
          enumeration.modelOf(tried.part),
        );
        const minimised = costed && weighted(request.minimise[0], costed.totals);
        return {
          option: { design: showChoice(choices[tried.part]), status, gap, costed, minimised },
          value: costed ? search.costsOf(tried)[0] : Infinity,
        };
      }),
  );
  const isOfCost = Object.keys(request.minimise[0]).join() === "cost";
  const least = weighted(request.minimise[0], best.totals);
  // A bound is less than its choice would cost, so it must not rank above one that was solved.
  const solved = others.filter(({ option }) => option.costed && option.design !== "none").map(({ value }) => value);
  const bounded = search.waiting
    .filter(({ part }) => !isBest(choices[part]))
    .map(({ part, bound }) => ({
      option: {
        design: showChoice(choices[part]),
        status:
          bound === Infinity ? "infeasible" : bound >= least - 1e-7 * Math.abs(least) ? "ruled_out" : "within_gap",
        bound: isOfCost && Number.isFinite(bound) ? bound : undefined,
        minimised: bound,
      },
      value: Math.max(bound, ...solved),
    }));
  const chosen = new Map([...choices[0].keys()].map((asset) => [asset, best.plan.sizes[asset.id].units]));
  return [
    { design: showChoice(chosen), status: solution.status, gap: solution.gap, costed: best, minimised: least },
    ...[...others, ...bounded]
      .sort((a, b) => Number(a.value > b.value) - Number(a.value < b.value))
      .map(({ option }) => option),
  ];
}

function forComparison({ system, context }: Case, models: readonly Asset[]): ChoiceEnumeration {
  const all = modelChoices(system);
  const isAffordable = all && all.length * system.timeline.steps.length <= MOST_WORK;
  const choices = isAffordable ? all : [new Map(models.map((asset) => [asset, asset.fewest]))];
  return (switchesOften(system) ? eachByWindows : eachAsOneProblem)(system, choices, context);
}

// An outage from any step. Each round solves with what is known of the starts that failed, and tries all the others.
// What is known only ever rules out plans that fail, so the first optimum that holds everywhere is the true one.

import { futuresOf, operatedIn, type System, withEachOperated } from "../../../model/system/system.js";
import { NO_PROGRESS } from "../../progress.js";
import { heaviestStarts, withFailingStarts } from "../outages/failing-starts.js";
import type { CaseSolution, InnerMethods, Method, SolutionReader, SolverContext } from "./method.js";

const startsAnywhere = ({ outages }: System) =>
  outages.some(({ fromAnyStep, starts }) => fromAnyStep && starts.length === 0);

/** `methodsFor` gives the ways to solve a system whose outages have their starts. */
export function startByStart(
  system: System,
  { solver, progress = NO_PROGRESS }: SolverContext,
  methodsFor: (system: System) => InnerMethods,
): Method | undefined {
  if (!operatedIn(system).some(startsAnywhere)) return undefined;

  const beginning = (starts: readonly CaseSolution[]) => {
    const similar = starts[0]?.tested;
    // A cut holds only for the system that it was drawn for, but a start that failed there is worth trying anywhere.
    if (similar?.of === system) return similar.system;
    return withEachOperated(system, (own, part) => ({
      ...own,
      outages: own.outages.map((outage) => {
        const earlier =
          similar && operatedIn(similar.system)[part]?.outages.find(({ name }) => name === outage.name)?.starts;
        return outage.fromAnyStep
          ? { ...outage, starts: [...new Set([...heaviestStarts(own, outage), ...(earlier ?? [])])] }
          : outage;
      }),
    }));
  };

  return {
    async solve(request, starts) {
      for (let [known, round] = [beginning(starts), 1]; ; round++) {
        const methods = methodsFor(known);
        const solution = await methods.solve(request);
        const { values } = solution;
        const model = values && methods.modelOf(solution);
        const plans = futuresOf(known).flatMap((_, future) => {
          const plan = values && model?.planOf(values, future);
          return plan?.periods ?? plan ?? [];
        });
        const more = await Promise.all(
          operatedIn(known).map((own, part) => {
            const plan = plans.at(part);
            return Promise.all(
              own.outages.map((outage) =>
                plan && outage.fromAnyStep
                  ? progress.doing(`trying outages.${outage.name} from every start, round ${round}`, () =>
                      withFailingStarts(own, plan, outage, solver, round),
                    )
                  : undefined,
              ),
            );
          }),
        );
        if (!more.flat().some(Boolean))
          return { ...solution, tested: { of: system, system: known, method: solution.method } };
        known = withEachOperated(known, (own, part) => ({
          ...own,
          outages: own.outages.map((outage, index) => more[part][index] ?? outage),
        }));
      }
    },
    modelOf: ({ tested, ...solution }) =>
      methodsFor(tested?.system ?? system).modelOf({ ...solution, method: tested?.method ?? "" }) as SolutionReader,
  };
}

// Which method solves which system, and why. The first that takes a request solves it, and each gives its true gap.
// Where none of them can run a fixed design on long data, `verify` rolls through it in ../verify/windows.ts.

import type { Schedule } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import type { CachedSolution } from "../../../solver/executors/cached.js";
import type { Request } from "../../../solver/job.js";
import { weighted } from "../../../solver/problem/objectives.js";
import { withoutStanding } from "../../progress.js";
import { byCandidate } from "./by-candidate.js";
import { designThenHours } from "./design-then-hours.js";
import type { CaseSolution, ChoiceEnumeration, Method, Shortcuts, SolutionReader, SolverContext } from "./method.js";
import { asOneProblem } from "./one-problem.js";
import { periodByPeriod, withoutForesight } from "./period-by-period.js";
import { startByStart } from "./start-by-start.js";
import { stepByStep } from "./step-by-step.js";
import { runsYearByYear, yearByYear } from "./year-by-year.js";

const forPart = ({ solver, progress }: SolverContext): SolverContext => ({
  solver,
  progress: withoutStanding(progress),
});

const METHODS: Readonly<Record<string, (system: System, context: SolverContext) => Method | undefined>> = {
  // Nothing links the steps, and at most one unit is chosen: each step has a merit order, which needs no solver.
  stepByStep,
  // Several long years with the design given: nothing links them, so each is solved by these same methods.
  yearByYear: (system, context) =>
    runsYearByYear(system) ? yearByYear(system, context, (year) => new Methods(year, forPart(context))) : undefined,
  // On/off rules over many steps: the design is settled on relaxations, and the hours in windows.
  designThenHours,
  // At most one unit is chosen from several: one small problem for each beats one large one, and bounds skip most.
  byCandidate,
  // Anything else is one problem. A long one with sizes, peaks or limits goes to the interior-point method, and any
  // other to the simplex method: see solver/methods/interior/session.ts.
  asOneProblem,
};

export interface MethodOptions {
  /** Solves everything as one problem, whatever its structure. */
  readonly monolithic?: boolean;
  readonly foresight?: "perfect" | "none";
}

/** The methods that fit one system. */
export class Methods {
  private readonly fitting: ReadonlyMap<string, Method>;

  constructor(
    system: System,
    private readonly context: SolverContext,
    { monolithic = false, foresight }: MethodOptions = {},
  ) {
    const inner = (part: System) => new Methods(part, forPart(context), { monolithic });
    // A pathway whose design is given falls apart into its periods. Without foresight, they are sized in turn.
    const byPeriod = monolithic ? undefined : periodByPeriod(system, context, inner);
    const inTurn = foresight === "none" && !byPeriod ? withoutForesight(system, context, inner) : undefined;
    // An outage from any step is a loop round the other methods, which adds the starts that fail.
    const loop = startByStart(system, context, inner);
    const made = [
      ...Object.entries({ periodByPeriod: byPeriod, withoutForesight: inTurn, startByStart: loop }),
      ...Object.entries(inTurn || loop ? {} : monolithic ? { asOneProblem } : METHODS).map(
        ([name, make]) => [name, make(system, context)] as const,
      ),
    ];
    this.fitting = new Map(made.flatMap(([name, method]) => (method ? [[name, method]] : [])));
  }

  async solve(request: Request, starts: readonly CaseSolution[] = [], shortcuts?: Shortcuts): Promise<CaseSolution> {
    for (const [name, method] of this.fitting) {
      const solving = method.solve(
        request,
        starts.filter((start) => start.method === name),
        shortcuts,
      );
      if (solving) return { ...(await solving), method: name, request };
    }
    throw new Error("No method takes this request.");
  }

  async reschedule(solution: CaseSolution, other: Schedule, request: Request): Promise<CachedSolution | undefined> {
    const method = this.fitting.get(solution.method);
    if (method?.reschedule) return method.reschedule(solution, other, request);
    const model = method?.modelOf(solution);
    const taken = solution.values && model?.rescheduled?.(solution.values, other);
    const problem = taken && model?.withSchedule?.(taken);
    const found = problem && (await this.context.solver(problem, request));
    const [before, after] = [solution, found].map((each) =>
      each?.totals ? weighted(request.minimise[0], each.totals) : Infinity,
    );
    return after < before - 1e-9 * Math.abs(before) ? found : undefined;
  }

  enumerationFor({ method, request }: CaseSolution): ChoiceEnumeration | undefined {
    return this.fitting.get(method)?.enumeration?.(request);
  }

  modelOf(solution: CaseSolution): SolutionReader | undefined {
    return this.fitting.get(solution.method)?.modelOf(solution);
  }
}

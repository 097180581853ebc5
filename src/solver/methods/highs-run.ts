// One solve by HiGHS: of a problem with integers, or of a linear one that is long or that our own methods could not prove.

import type { Highs, Model } from "highs";
import { clamp } from "../../basics/numbers.js";
import type { LinearProgram } from "../problem/linear.js";
import { basisOf, withModel } from "./highs-model.js";
import { INFEASIBLE, type LinearOutput, NOTHING, type SolverOutput, TIMED_OUT, UNBOUNDED } from "./session.js";

export const NO_LIMIT = 2 ** 31 - 1;
const NO_CUTOFF = 1e300;

/** After a search of our own has found good designs, HiGHS's searches for more take most of its time and find little. */
const ONLY_PROVING = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 1,
};

/** It starts cold, so that presolve takes out the fixed columns, whose rounding a big-M could carry into a flow. */
export function linearByHighs(
  highs: Highs,
  program: LinearProgram,
  { cutoff, pivots, deadline }: { cutoff: number; pivots: number; deadline: number },
): LinearOutput {
  return withModel(highs, program, (model) => {
    model.options.set({ objective_bound: Math.min(cutoff, NO_CUTOFF), simplex_iteration_limit: pivots });
    const run = runOf(highs, model, program.costs, deadline, false);
    if (run.values) return { run, basis: basisOf(model), duals: model.getSolution().rowDual };
    const isCutOff = model.getModelStatus() === highs.constants.modelStatus.objectiveBound;
    return { run: isCutOff ? { ...run, bound: cutoff } : run };
  });
}

export interface IntegerSearch {
  readonly integers: readonly number[];
  readonly start: Float64Array | undefined;
  readonly gap: number;
  readonly nodes: number;
  readonly deadline: number;
  readonly isOnlyProving: boolean;
}

export function searchByHighs(highs: Highs, program: LinearProgram, search: IntegerSearch): SolverOutput {
  const { integers, start, gap, nodes, deadline, isOnlyProving } = search;
  return withModel(highs, program, (model) => {
    model.changeColsIntegrality({ kind: "set", indices: integers }, new Int32Array(integers.length).fill(1));
    model.options.set({ mip_rel_gap: 0.999 * gap, mip_abs_gap: 1e-9, mip_max_nodes: nodes });
    if (isOnlyProving) model.options.set(ONLY_PROVING);

    if (start) model.setSolution({ colValue: start });
    const run = runOf(highs, model, program.costs, deadline, true);
    return model.getModelStatus() === highs.constants.modelStatus.solutionLimit ? { ...run, spent: true } : run;
  });
}

function runOf(highs: Highs, model: Model, costs: Float64Array, deadline: number, isIntegral: boolean): SolverOutput {
  if (performance.now() >= deadline) return TIMED_OUT;
  const { modelStatus: codes, solutionStatus } = highs.constants;
  const attempt = () => {
    model.zeroAllClocks();
    model.options.set("time_limit", clamp((deadline - performance.now()) / 1000, 1e-3, 1e9));
    model.raw.run();
    return model.getModelStatus();
  };
  const ended: number[] = [codes.optimal, codes.timeLimit, codes.solutionLimit];
  const hopeless: number[] = [codes.infeasible, codes.objectiveBound];
  let code = attempt();
  if (![...ended, ...hopeless, codes.iterationLimit, codes.unbounded, codes.unboundedOrInfeasible].includes(code)) {
    // Presolve can end in numerical trouble that the problem as it stands avoids.
    model.clearSolver();
    model.options.set("presolve", "off");
    code = attempt();
  }
  if (code === codes.unboundedOrInfeasible) {
    if (costs.every((cost) => cost === 0)) return INFEASIBLE;
    const none = new Float64Array(costs.length);
    model.changeColsCost({ kind: "range", from: 0, to: none.length - 1 }, none);
    const any = runOf(highs, model, none, deadline, isIntegral);
    return any.values ? UNBOUNDED : any;
  }
  if (code === codes.unbounded) return UNBOUNDED;
  if (hopeless.includes(code)) return INFEASIBLE;
  if (!ended.includes(code)) return NOTHING;

  const timedOut = code === codes.timeLimit;
  const found = isIntegral ? model.info.get("primal_solution_status") === solutionStatus.feasible : !timedOut;
  if (!found) return { ...NOTHING, timedOut };
  const objective = model.getObjectiveValue();
  const bound = isIntegral ? Number(model.info.get("mip_dual_bound")) : objective;
  return { values: model.getSolution().colValue, objective, bound, timedOut };
}

// One future's view of a case that solves several together.

import type { CostedPlan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import { futuresOf } from "../../../model/system/system.js";
import type { Request } from "../../../solver/job.js";
import type { CaseSolution } from "../methods/method.js";
import type { Case, CaseView } from "./case.js";
import { requestInFuture } from "./future-weights.js";
import { absoluteGapOf, costGapOf } from "./gap.js";
import type { Indices } from "./indices.js";
import type { SolveOptions } from "./options.js";

export class FutureView implements CaseView {
  readonly system: System;
  readonly options: SolveOptions;
  readonly indices: Indices;

  constructor(
    readonly joint: Case,
    private readonly index: number,
  ) {
    this.system = futuresOf(joint.system)[index].system;
    this.options = joint.options;
    this.indices = joint.indices.ofFuture(this.system);
  }

  requestAlone(solution: CaseSolution): Request {
    return requestInFuture(this.joint.system, this.index, solution);
  }

  async costed(solution: CaseSolution): Promise<CostedPlan | undefined> {
    return (await this.joint.costedFutures(solution))?.[this.index];
  }

  explain(solution: CaseSolution): Promise<string> {
    return this.joint.explain(solution);
  }

  /** All of the mean's gap could lie in this one future. */
  costGap(solution: CaseSolution): number {
    const request = this.requestAlone(solution);
    return costGapOf({ request }, absoluteGapOf(solution)) / futuresOf(this.joint.system)[this.index].weight;
  }
}

import type { Answer } from "../optimise/answer.js";
import type { CaseView } from "../optimise/case/case.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import type { SolvedBaseline } from "./baseline.js";

export interface CaseAnswer {
  readonly subject: CaseView;
  readonly answer: Answer<CaseSolution>;
  readonly baseline?: SolvedBaseline;
  /** What the reader of any of its points must know. */
  readonly notes?: readonly string[];
}

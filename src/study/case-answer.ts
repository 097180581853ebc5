import type { Answer } from "./answer.js";
import type { SolvedBaseline } from "./baseline.js";
import type { CaseView } from "./case/case.js";
import type { CaseSolution } from "./methods/method.js";

export interface CaseAnswer {
  readonly subject: CaseView;
  readonly answer: Answer<CaseSolution>;
  readonly baseline?: SolvedBaseline;
  /** What the reader of any of its points must know. */
  readonly notes?: readonly string[];
}

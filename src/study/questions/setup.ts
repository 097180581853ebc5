// What a stage hands on to the solving stages after it.

import type { Days } from "../../days/days.js";
import type { IndexWeights } from "../optimise/case/indices.js";
import type { Question } from "./question.js";

/** What `build` hands on, and every solving stage after it. */
export interface Setup {
  /** The typical days of each variant; none in calendar order. */
  readonly days: Readonly<Record<string, Days | undefined>>;
  readonly question?: Question;
  /** By variant: the indices that its points were measured by. */
  readonly indices?: Readonly<Record<string, IndexWeights | undefined>>;
}

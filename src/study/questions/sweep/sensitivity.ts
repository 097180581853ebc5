import type { Change } from "../../../scenario/vary.js";
import type { StudyContext } from "../../context.js";
import { countedMap } from "../../progress.js";
import type { LabelledPoints, VariantPoints } from "../points.js";
import type { Repetition } from "./repeat-question.js";
import { repeat, repeatables } from "./repeat-question.js";

/** One design's cases, or all cases where sizes are chosen anew. */
export interface SweepResult<P extends { readonly number: number }> {
  readonly design?: number;
  readonly cases: readonly LabelledPoints<P>[];
  /** Only where each case changes one input, so that its swing can be told. */
  readonly unchanged?: LabelledPoints<P>;
}

/** Solves a variant under each set of changes. Only what `reduce` makes of each point is kept, so memory stays level. */
export async function sweep<P extends { readonly number: number }>(
  context: StudyContext,
  variant: string,
  repetition: Repetition,
  cases: readonly (readonly Change[])[],
  reduce: (found: VariantPoints) => VariantPoints<P>,
): Promise<SweepResult<P>[]> {
  const all = await repeatables(context, variant, repetition);
  const swept: SweepResult<P>[] = [];
  for (const each of all) {
    const solveCase = async (changes: readonly Change[]) => {
      const { found, settings } = await repeat(context, each, changes);
      return { found: reduce(found), settings };
    };
    swept.push({
      design: each.design,
      cases: await countedMap(context.progress, "cases", cases, context.width, solveCase),
      unchanged: cases[0].length === 1 ? await solveCase([]) : undefined,
    });
  }
  return swept;
}

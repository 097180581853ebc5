import { InputError } from "../../../config/errors.js";
import { extent } from "../../../config/numbers.js";
import { parsePath, sortedEntries } from "../../../config/tree.js";
import { faultAt } from "../../../scenario/scenario.js";
import { withChanges } from "../../../scenario/vary.js";
import { sizingIn, type Varied } from "../../../study/variation.js";
import type { Step, Surroundings } from "../../stage.js";

/** What a stage's `vary` changes. `amountsOf` turns what stands under `times` or `values` into numbers. */
export function variedBy<Stated>(
  { settings, source, path }: Step<{ vary: Record<string, { times?: Stated; values?: Stated }> }>,
  amountsOf: (stated: Stated, dotted: string) => readonly number[],
): Varied[] {
  return sortedEntries(settings.vary).map(([dotted, { times, values }]) => {
    const at = [...path, "vary", dotted];
    const stated = times ?? values;
    if (!stated || (times && values)) throw faultAt(source, at, 'needs either "times" or "values".');
    return {
      path: dotted,
      by: times ? "times" : "values",
      amounts: amountsOf(stated, dotted),
      origin: () => source.at(at),
    };
  });
}

/** Refuses a change that the scenario cannot take, trying each at its least and its greatest. */
export function checkVaried(
  { variants }: Step,
  { family }: Surroundings,
  varied: readonly Varied[],
  kept: boolean,
): void {
  for (const { amounts, ...change } of varied) {
    if (/^(time\.|finance\.years$|format$)/.test(change.path))
      throw new InputError(
        change.origin([]),
        `${change.path} sets the time that is modelled, which a sweep keeps. Use variants for it.`,
      );
    if (kept && sizingIn(parsePath(family.resolve(variants[0]).value, change.path)))
      throw new InputError(
        change.origin([]),
        `${change.path} sets a size, but this stage keeps the design. Vary it in a sensitivity stage with design: chosen.`,
      );
    for (const amount of Object.values(extent(amounts))) {
      for (const variant of variants) withChanges(family.resolve(variant), [{ ...change, amount }]);
    }
  }
}

import { InputError } from "../../../basics/errors.js";
import { groupBy } from "../../../basics/memo.js";
import { extent } from "../../../basics/numbers.js";
import { parsePath, sortedEntries } from "../../../basics/tree.js";
import { withBaselines } from "../../../scenario/read.js";
import { faultAt } from "../../../scenario/scenario.js";
import { type Change, withChanges } from "../../../scenario/vary.js";
import { checkEquations, checkScenario } from "../../../study/check.js";
import { applyingTo, sizingIn, type Varied } from "../../../study/sweep/variation.js";
import type { Running, Step, Surroundings } from "../../stage.js";
import { setupOf } from "./solving.js";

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

/** The least and the greatest of some amounts, and the first few. */
function samplesOf(amounts: readonly number[], most: number): number[] {
  const { min, max } = extent(amounts);
  return [...new Set([min, max, ...amounts.slice(0, most)])];
}

/** Refuses a change that the schema does not allow. */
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
    for (const amount of samplesOf(amounts, 3)) {
      for (const variant of variants) withChanges(family.resolve(variant), [{ ...change, amount }]);
    }
  }
}

const atTheEnds = (varied: readonly Varied[]): Change[] =>
  varied.flatMap(({ amounts, ...change }) => samplesOf(amounts, 0).map((amount) => ({ ...change, amount })));

/**
 * Refuses a case that the model cannot take, in the variant or in its baseline. The ends of each input's range are
 * tried on all the data. Only changes to one entry of the scenario can clash, so only those `cases` are tried together.
 */
export function vetCases(
  { variants }: Step,
  { family, workshop }: Surroundings,
  varied: readonly Varied[],
  cases: readonly (readonly Change[])[],
): void {
  for (const variant of variants) {
    const own = family.resolve(variant);
    const entryOf = ({ path }: Change) => parsePath(own.value, path).slice(0, 2).join(".");
    const distinct = new Map(
      cases
        .flatMap((changes) => [...groupBy(changes, entryOf).values()])
        .filter((changes) => !changes[0].path.startsWith("series."))
        .map((changes) => [JSON.stringify(changes.map(({ path, amount }) => [path, amount])), changes]),
    );
    for (const scenario of withBaselines(family, [variant]).map(family.resolve)) {
      const changed = (changes: readonly Change[]) => withChanges(scenario, applyingTo(scenario, own, changes));
      for (const change of atTheEnds(varied)) checkScenario(changed([change]), workshop);
      for (const changes of distinct.values())
        if (changes.length > 1 || sizingIn(parsePath(own.value, changes[0].path)))
          checkEquations(changed(changes), workshop);
        else changed(changes);
    }
  }
}

/** Names the inputs that cannot change anything here. */
export function idleInputs({ variants }: Step, running: Running, varied: readonly Varied[], kept: boolean): string[] {
  const { family, workshop, inputs } = running;
  const warnings = variants.flatMap((variant) =>
    atTheEnds(varied).flatMap((change) => {
      if (kept && /^choices\.|\.buy_at_most$/.test(change.path))
        return `${change.path} has no effect on a design that is kept.`;
      const scenario = withChanges(family.resolve(variant), [change]);
      const doubts = checkScenario(scenario, workshop, { days: setupOf(running).days[variant] });
      return doubts.filter((doubt) => change.path.startsWith(doubt.split(" ")[0]) && doubt.includes("no effect"));
    }),
  );
  return [...new Set(warnings)].filter((warning) => !inputs[0].caveats.includes(warning));
}

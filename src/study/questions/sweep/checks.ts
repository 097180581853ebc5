// Refuses a sweep that cannot work, and names what it changes in vain.

import { InputError } from "../../../basics/errors.js";
import { hashOf } from "../../../basics/hash.js";
import { groupBy } from "../../../basics/memo.js";
import { extent } from "../../../basics/numbers.js";
import { isMapping, listOf, parsePath, sortedEntries, valueAt } from "../../../basics/tree.js";
import type { PlacedSettings } from "../../../files/yaml.js";
import { CAPITAL } from "../../../model/system/charges.js";
import { volumePerKwh } from "../../../model/system/tanks.js";
import { withBaselines } from "../../../scenario/read.js";
import { faultAt, requireName, type Scenario } from "../../../scenario/scenario.js";
import { applyingTo, type Change, isOnLimit, sizingIn, withChanges } from "../../../scenario/vary.js";
import { baselineScenario } from "../../compare/baseline.js";
import type { ForVariants, Study } from "../../context.js";
import { checkEquations, checkScenario } from "../check-scenario.js";
import { vetYearlyLimits } from "../pathway-settings.js";
import { A_SHARE, isShare, limitable, limitsIn, type SolveSettings } from "../solve-settings.js";
import type { Repetition } from "./repeat-question.js";
import type { VariedInput } from "./variation.js";

/** What a stage's `vary` changes. `amountsOf` turns what stands under `times` or `values` into numbers. */
export function variedBy<Stated>(
  { settings, source, path }: PlacedSettings<{ vary?: Record<string, { times?: Stated; values?: Stated }> }>,
  amountsOf: (stated: Stated, dotted: string) => readonly number[],
): VariedInput[] {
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

function checkLimit(
  { variants, source, path }: ForVariants<SolveSettings>,
  scenarios: Study["scenarios"],
  { path: dotted, by, amounts }: VariedInput,
  kept: boolean,
): void {
  const at = [...path, "vary", dotted];
  if (kept)
    throw faultAt(
      source,
      at,
      "sets a limit, but this stage keeps the design. Vary it in a sensitivity stage with design: chosen.",
    );
  if (by === "times") throw faultAt(source, at, 'is a limit, which takes "values". List the limits themselves.');
  if (!dotted.startsWith("limits.")) return;
  const name = dotted.slice("limits.".length);
  for (const variant of variants) requireName(source, at, name, "metric", limitable(scenarios.resolve(variant).value));
  if (isShare(name) && amounts.some((share) => share < 0 || share > 1)) throw faultAt(source, at, A_SHARE);
}

/** Refuses a change that the schema does not allow. */
export function checkVaried(
  { variants, settings, source, path }: ForVariants<SolveSettings>,
  { scenarios }: Study,
  varied: readonly VariedInput[],
  kept: boolean,
): void {
  const budget = (["limits", "yearly_limits"] as const).find((key) => settings[key]?.[CAPITAL] !== undefined);
  if (kept && budget)
    throw faultAt(
      source,
      [...path, budget, CAPITAL],
      "cannot hold a design that is kept. Give it to the stage that sizes it.",
    );
  for (const { amounts, ...change } of varied) {
    if (/^(time\.|finance\.years$|finance\.periods|format$)/.test(change.path))
      throw new InputError(
        change.origin([]),
        `${change.path} sets the time that is modelled, which a sweep keeps. Use variants for it.`,
      );
    if (isOnLimit(change)) checkLimit({ variants, settings, source, path }, scenarios, { amounts, ...change }, kept);
    if (kept && sizingIn(parsePath(scenarios.resolve(variants[0]).value, change.path)))
      throw new InputError(
        change.origin([]),
        `${change.path} sets a size, but this stage keeps the design. Vary it in a sensitivity stage with design: chosen.`,
      );
    for (const amount of samplesOf(amounts, 3)) {
      for (const own of variants.map(scenarios.resolve)) {
        const changed = withChanges(own, [{ ...change, amount }]);
        if (kept) checkTanks(own, changed, change);
      }
    }
  }
}

/** A design is kept in kWh, so a tank would grow or shrink unseen. */
function checkTanks(own: Scenario, changed: Scenario, { path, origin }: Omit<Change, "amount">): void {
  for (const [name, { size_in: unit }] of sortedEntries(own.value.stores))
    if (unit && volumePerKwh(own, name) !== volumePerKwh(changed, name))
      throw new InputError(
        origin([]),
        `${path} changes the kWh that the volume of ${name} holds, but this stage keeps the design in kWh. Give it a fixed size, and vary that path in a sensitivity stage with design: chosen.`,
      );
}

const atTheEnds = (varied: readonly VariedInput[]): Change[] =>
  varied.flatMap(({ amounts, ...change }) => samplesOf(amounts, 0).map((amount) => ({ ...change, amount })));

/**
 * Refuses a case that the model cannot take, in the variant or in its baseline. The ends of each input's range are
 * tried on all the data. Only changes to one entry of the scenario can clash, so only those `cases` are tried together.
 */
export function vetCases(
  stage: ForVariants<SolveSettings>,
  study: Study,
  varied: readonly VariedInput[],
  cases: readonly (readonly Change[])[],
): void {
  const { scenarios, data } = study;
  vetYearlyLimits(stage, study);
  for (const variant of stage.variants) {
    const own = scenarios.resolve(variant);
    const entryOf = ({ path }: Change) => parsePath(own.value, path).slice(0, 2).join(".");
    const distinct = new Map(
      cases
        .flatMap((changes) => [...groupBy(changes, entryOf).values()])
        .filter((changes) => !changes[0].path.startsWith("series."))
        .map((changes) => [JSON.stringify(changes.map(({ path, amount }) => [path, amount])), changes]),
    );
    for (const scenario of [own, ...listOf(baselineScenario(scenarios, { variant }))]) {
      const changed = (changes: readonly Change[]) => withChanges(scenario, applyingTo(scenario, own, changes));
      for (const change of atTheEnds(varied)) checkScenario(changed([change]), data);
      for (const changes of distinct.values())
        if (changes.length > 1 || sizingIn(parsePath(own.value, changes[0].path)))
          checkEquations(changed(changes), data);
        else changed(changes);
    }
  }
}

/** `values` stand for a whole quantity, but for its unit and its growth. */
function replacedAt(dotted: string, { value }: Scenario): string[] {
  const now = valueAt(value, parsePath(value, dotted));
  const lost = ["times", "plus", "by_year", "by_month"]
    .filter((key) => isMapping(now) && key in now)
    .map((key) => `its "${key}"`);
  const source = isMapping(now) ? now.value : now;
  const unit = typeof source === "string" ? value.series?.[source]?.unit : undefined;
  if (unit?.includes("/") && !unit.endsWith("/kWh") && !(isMapping(now) && now.per))
    lost.push(`its series in ${unit}, and are per kWh`);
  return lost.map((what) => `The values of ${dotted} replace ${what}. To scale it instead, vary it by times.`);
}

/** What a value in place of the one at a path does away with: parts of a quantity, and what tells variants apart. */
function replacedIn({ scenarios }: Study, variants: readonly string[], dotted: string): string[] {
  const all = withBaselines(scenarios, variants).map(scenarios.resolve);
  const holding = all.filter((each) => applyingTo(each, all[0], [{ path: dotted }]).length > 0);
  const distinct = groupBy(holding, ({ value }) => hashOf(valueAt(value, parsePath(value, dotted))));
  const names = [...distinct.values()].map(([{ variant }]) => variant);
  return [
    ...variants.flatMap((variant) => replacedAt(dotted, scenarios.resolve(variant))),
    ...(names.length > 1
      ? [`${dotted} differs between ${names.join(" and ")}, but each case gives them one value.`]
      : []),
  ];
}

/** Names the inputs that cannot change anything here, and what the stage replaces that may not be meant. */
export function sweepWarnings(
  study: Study,
  variants: readonly string[],
  { setup, settings, keep: kept }: Repetition,
  varied: readonly VariedInput[],
  replaced = varied.flatMap(({ by, path }) => (by === "values" ? path : [])),
): string[] {
  const { scenarios, data } = study;
  const warnings = variants.flatMap((variant) =>
    atTheEnds(varied).flatMap((change) => {
      if (kept && /^choices\.|\.buy_at_most$/.test(change.path))
        return `${change.path} has no effect on a design that is kept.`;
      const unchanged = scenarios.resolve(variant);
      const all = checkScenario(withChanges(unchanged, [change]), data, { days: setup.days[variant] });
      return all.filter((warning) => change.path.startsWith(warning.split(" ")[0]) && warning.includes("no effect"));
    }),
  );
  const dropped = sortedEntries(limitsIn(settings) && setup.question?.options.limits)
    .filter(([metric]) => !(metric in (limitsIn(settings) ?? {})))
    .map(
      ([metric, max]) =>
        `This stage's limits replace those before it, so ${metric} is no longer held to ${max}. Repeat that limit to keep it.`,
    );
  return [...new Set([...warnings, ...replaced.flatMap((path) => replacedIn(study, variants, path)), ...dropped])];
}

import { resolve } from "node:path";
import { InputError, type Place, shortPath } from "../basics/errors.js";
import { remember } from "../basics/memo.js";
import { isMapping, merge, type Path, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { readYaml, type Source, sourceOfObject } from "../files/yaml.js";
import type { BaselineScenario } from "./baseline.js";
import { inFutureOf, withFinanceOf } from "./baseline.js";
import { expandCatalogues } from "./catalogue.js";
import { lapsedBySwaps, withoutReferences } from "./dangling-references.js";
import { apartFromLabels } from "./labels.js";
import { parseAssignment } from "./overrides.js";
import { BASE, componentNames, faultAt, fileAt, requireName, type Scenario, sectionOf } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";
import { expandTariffs } from "./tariff.js";
import { finished, validated } from "./validated.js";
import type { EditedScenario } from "./variants.js";
import { editsOf, setNoting, warningsOfDropped, withEdit } from "./variants.js";
import type { CaseValues } from "./vary.js";
import { withCaseValues } from "./vary.js";

/** A scenario file with all its variants. */
export interface ScenarioFile {
  readonly name: string | undefined;
  readonly variants: readonly string[];
  /** The variant that a variant's savings are measured against. */
  baselineOf(variant: string): string | undefined;
  /** By the kind of name, such as `component`, and then by the name. */
  labelsIn(variant: string): Readonly<Record<string, Readonly<Record<string, string>>>>;
  resolve(variant: string): Scenario;
  /** The same with these values set in each variant that they apply to, before its catalogues and tariffs are read. */
  withValues(values: CaseValues): ScenarioFile;
  /** A variant as it is written, with its catalogues and tariffs still as files. */
  written(variant: string): Source;
  /** What a variant is compared with. Among `futures` that share a design, the baseline meets the variant's future. */
  baselineFor(variant: string, futures?: readonly string[]): BaselineScenario | undefined;
  /** Warnings of what a variant has lost: keys, by setting the mapping that held them, and parts of its catalogues and tariffs. */
  droppedIn(variant: string): readonly string[];
}

/** From its file, or from an object. */
export function readScenario(
  given: string | object,
  assignments: readonly string[] = [],
  namedAt?: Place,
): ScenarioFile {
  const source =
    typeof given === "string"
      ? readWithAncestors(resolve(given), [], namedAt)
      : withAncestors(sourceOfObject(given, "scenario"), []);
  return scenarioFileOf(source, assignments);
}

/** `--set` changes the scenario as written; the variants then make their changes to that. */
export function scenarioFileOf(
  written: Source,
  assignments: readonly string[] = [],
  last = (source: Source) => source,
): ScenarioFile {
  const source = assignments
    .map(parseAssignment)
    .reduce(
      (tree: EditedScenario, { dotted, value, origin }) => setNoting(tree, "--set", dotted, value, origin),
      written,
    );
  const spec = validated(source);
  if (spec.variants?.[BASE])
    throw faultAt(source, ["variants", BASE], "is the name of the scenario without changes. Choose another.");
  const variants = [BASE, ...Object.keys(spec.variants ?? {}).sort()];
  if (spec.baseline !== undefined) requireName(source, ["baseline"], spec.baseline, "variant", variants);

  for (const [name, { baseline }] of sortedEntries(spec.variants)) {
    if (baseline !== undefined) requireName(source, ["variants", name, "baseline"], baseline, "variant", variants);
  }

  const resolved = new Map<string, { scenario: Scenario; notes: readonly string[] }>();
  const edits = (variant: string) => editsOf(source, spec, variant);
  const changedFor = (variant: string) => edits(variant).reduce(withEdit, source);
  const resolveAnew = (variant: string, before: Source, alsoKnown: readonly string[] = []) => {
    const changed = last(before);
    const { name: _name, variants: _variants, baseline: _baseline, ...own } = validated(changed);
    const value = withoutReferences(
      apartFromLabels(own).value,
      [...componentNames(spec), ...alsoKnown].filter((name) => !sectionOf(own, name)),
    );
    const withModels = expandCatalogues({ value, at: changed.at }, value);
    const expanded = expandTariffs(withModels, value);
    const notes = [...withModels.notes, ...expanded.notes, ...lapsedBySwaps(spec, own, variant)];
    return { scenario: finished(expanded, variant), notes };
  };
  const resolveOnce = (variant: string) => remember(resolved, variant, () => resolveAnew(variant, changedFor(variant)));
  const baselineOf = (variant: string) => spec.variants?.[variant]?.baseline ?? spec.baseline;
  const baselines = new Map<string, BaselineScenario | undefined>();
  const baselineAnew = (variant: string, futures: readonly string[]) => {
    const name = baselineOf(variant);
    if (name === undefined) return undefined;
    const meetsFuture = futures.includes(variant) && name === spec.baseline && variant !== name && variant !== BASE;
    const met = meetsFuture ? inFutureOf(source, edits(name), edits(variant), futures.map(edits)) : undefined;
    const { scenario } = met ? resolveAnew(name, met.source, met.components) : resolveOnce(name);
    return { ...withFinanceOf(scenario, resolveOnce(variant).scenario), notes: met?.notes ?? [] };
  };
  return {
    name: spec.name,
    variants,
    baselineOf,
    labelsIn: (variant) => ({
      ...apartFromLabels(changedFor(variant).value as ScenarioSpec).labels,
      variant: Object.fromEntries(
        sortedEntries(spec.variants).flatMap(([name, { label }]) => (label === undefined ? [] : [[name, label]])),
      ),
    }),
    resolve: (variant) => resolveOnce(variant).scenario,
    written: changedFor,
    withValues: (values) =>
      scenarioFileOf(source, [], (own) => withCaseValues(own, changedFor(values.variant), values)),
    baselineFor: (variant, futures = []) =>
      remember(baselines, JSON.stringify([variant, futures]), () => baselineAnew(variant, futures)),
    droppedIn: (variant) => [...warningsOfDropped(changedFor(variant)), ...resolveOnce(variant).notes],
  };
}

function readWithAncestors(file: string, descendants: readonly string[], namedAt?: Place): Source {
  if (descendants.includes(file)) {
    throw new InputError(
      namedAt,
      `These files extend each other in a circle: ${[...descendants, file].map(shortPath).join(" → ")}. Remove one \`extends\`.`,
    );
  }
  const own = readYaml(file, namedAt);
  if (valueAt(own.value, ["stages"]))
    throw new InputError(namedAt ?? { file }, `${shortPath(file)} is a pipeline, but a scenario is needed here.`);
  return withAncestors(own, [...descendants, file]);
}

function withAncestors(own: Source, files: readonly string[]): Source {
  if (typeof valueAt(own.value, ["extends"]) !== "string") return own;
  const named = fileAt(own, ["extends"]);
  const parent = readWithAncestors(named.file, files, named.place);
  if (!isMapping(parent.value)) validated(parent);
  const inherited = (path: Path): boolean => {
    if (valueAt(own.value, path) !== undefined) return false;
    return valueAt(parent.value, path) !== undefined || (path.length > 0 && inherited(path.slice(0, -1)));
  };
  return {
    value: withValue(merge(parent.value, own.value), ["extends"], undefined),
    at: (path) => (inherited(path) ? parent : own).at(path),
  };
}

export const withBaselines = (scenarios: ScenarioFile, variants: readonly string[]): string[] => [
  ...new Set([...variants, ...variants.flatMap((variant) => scenarios.baselineOf(variant) ?? [])]),
];

import { resolve } from "node:path";
import { InputError, type Place, shortPath } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { remember } from "../basics/memo.js";
import { isMapping, merge, type Path, showPath, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { validate } from "../files/validate.js";
import { readYaml, type Source, sourceOfObject } from "../files/yaml.js";
import { expandCatalogues } from "./catalogue.js";
import { withoutReferences } from "./dangling.js";
import { apartFromLabels } from "./labels.js";
import { add, droppedBy, type Origin, parseAssignment, remove, set } from "./overrides.js";
import {
  BASE,
  componentNames,
  componentSections,
  faultAt,
  fileAt,
  requireName,
  type Scenario,
  sectionOf,
} from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";
import { expandTariffs } from "./tariff.js";

/** A scenario file with all its variants. */
export interface ScenarioFile {
  readonly name: string | undefined;
  readonly variants: readonly string[];
  /** The variant that a variant's savings are measured against. */
  baselineOf(variant: string): string | undefined;
  /** By the kind of name, such as `component`, and then by the name. */
  labelsIn(variant: string): Readonly<Record<string, Readonly<Record<string, string>>>>;
  resolve(variant: string): Scenario;
  /** The same with one more change to each variant, made before its catalogues and tariffs are read. */
  changedBy(change: (source: Source, variant: string) => Source): ScenarioFile;
  /** A variant as it is written, with its catalogues and tariffs still as files. */
  written(variant: string): Source;
  /** A variant's changes, made after those of another. */
  resolveWithin(variant: string, other: string): Scenario;
  /** Warnings of what a variant has lost: keys, by setting the mapping that held them, and parts of its catalogues and tariffs. */
  droppedIn(variant: string): readonly string[];
}

const validated = (source: Source) => validate<ScenarioSpec>("scenario", source);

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
  last = (source: Source, _variant: string) => source,
): ScenarioFile {
  const source = assignments
    .map(parseAssignment)
    .reduce((tree: Changed, { dotted, value, origin }) => setNoting(tree, "--set", dotted, value, origin), written);
  const spec = validated(source);
  if (spec.variants?.[BASE])
    throw faultAt(source, ["variants", BASE], "is the name of the scenario without changes. Choose another.");
  const variants = [BASE, ...Object.keys(spec.variants ?? {}).sort()];
  if (spec.baseline !== undefined) requireName(source, ["baseline"], spec.baseline, "variant", variants);

  for (const [name, { baseline }] of sortedEntries(spec.variants)) {
    if (baseline !== undefined) requireName(source, ["variants", name, "baseline"], baseline, "variant", variants);
  }

  const resolved = new Map<string, Scenario>();
  const changedFor = (variant: string) => (variant === BASE ? source : applyVariant(source, source, spec, variant, []));
  const fileNotes = new Map<string, readonly string[]>();
  const resolveAnew = (variant: string, before = changedFor(variant)) => {
    const changed = last(before, variant);
    const { name: _name, variants: _variants, baseline: _baseline, ...own } = validated(changed);
    const value = withoutReferences(
      apartFromLabels(own).value,
      componentNames(spec).filter((name) => !sectionOf(own, name)),
    );
    const withModels = expandCatalogues({ value, at: changed.at }, value);
    const expanded = expandTariffs(withModels, value);
    fileNotes.set(variant, [...withModels.notes, ...expanded.notes]);
    return finished(expanded, variant);
  };
  const resolveOnce = (variant: string) => remember(resolved, variant, () => resolveAnew(variant));
  return {
    name: spec.name,
    variants,
    baselineOf: (variant) => spec.variants?.[variant]?.baseline ?? spec.baseline,
    labelsIn: (variant) => ({
      ...apartFromLabels(changedFor(variant).value as ScenarioSpec).labels,
      variant: Object.fromEntries(
        sortedEntries(spec.variants).flatMap(([name, { label }]) => (label === undefined ? [] : [[name, label]])),
      ),
    }),
    resolve: resolveOnce,
    written: changedFor,
    changedBy: (change) => scenarioFileOf(source, [], change),
    resolveWithin: (variant, other) =>
      remember(resolved, JSON.stringify([variant, other]), () =>
        resolveAnew(variant, applyVariant(changedFor(other), source, spec, variant, [])),
      ),
    droppedIn: (variant) => [
      ...warningsOfDropped(changedFor(variant)),
      ...(fileNotes.get(resolveOnce(variant).variant) ?? []),
    ],
  };
}

/** A scenario in the making, with the keys that each `set` has dropped. */
interface Changed extends Source {
  readonly dropped?: readonly { readonly by: string; readonly paths: readonly Path[] }[];
}

function setNoting(source: Changed, who: string, dotted: string, value: unknown, origin: Origin): Changed {
  const dropped = [
    ...(source.dropped ?? []),
    { by: `${who} replaces all of ${dotted}`, paths: droppedBy(source, dotted, value) },
  ];
  return { ...set(source, dotted, value, origin), dropped };
}

function warningsOfDropped({ value, dropped = [] }: Changed): string[] {
  return dropped.flatMap(({ by, paths }) => {
    const gone = paths.filter((path) => valueAt(value, path) === undefined).map(showPath);
    return gone.length > 0
      ? `${by}, so these keys go: ${gone.sort().join(", ")}. To keep them, set each key by its own path.`
      : [];
  });
}

/** Validates a changed scenario. */
export function finished(source: Source, variant: string): Scenario {
  const value = validated(source);
  for (const section of componentSections()) {
    for (const name of Object.keys(value[section] ?? {})) {
      if (name === "dump")
        throw faultAt(source, [section, name], "takes the name that results give to dumped energy. Choose another.");
      const first = sectionOf(value, name);
      if (first !== section)
        throw faultAt(source, [section, name], `has the same name as ${first}.${name}. Rename one.`);
    }
  }
  return { value, variant, at: source.at };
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

function applyVariant(
  start: Changed,
  root: Source,
  spec: ScenarioSpec,
  name: string,
  waiting: readonly string[],
): Changed {
  const variant = spec.variants?.[name] ?? {};
  const origin =
    (...path: Path): Origin =>
    (inside) =>
      root.at(["variants", name, ...path, ...inside]);
  let source = start;
  for (const [index, parent] of (variant.based_on ?? []).entries()) {
    const path = ["variants", name, "based_on", index];
    requireName(root, path, parent, "variant", Object.keys(spec.variants ?? {}));
    if ([...waiting, name].includes(parent)) throw faultAt(root, path, `leads back to "${parent}". Break the circle.`);
    source = applyVariant(source, root, spec, parent, [...waiting, name]);
  }
  for (const [index, target] of (variant.remove ?? []).entries())
    source = { ...source, ...remove(source, target, origin("remove", index)) };
  for (const [path, value] of sortedEntries(variant.add))
    source = { ...source, ...add(source, path, value, origin("add", path)) };
  for (const [path, value] of sortedEntries(variant.set))
    source = setNoting(source, `The variant "${name}"`, path, value, origin("set", path));
  return source;
}

export const withBaselines = (scenarios: ScenarioFile, variants: readonly string[]): string[] => [
  ...new Set([...variants, ...variants.flatMap((variant) => scenarios.baselineOf(variant) ?? [])]),
];

/**
 * A variant's baseline, valued on the variant's own terms: a saving means nothing between two rates or two lives. Where
 * the variant is a future that names no baseline of its own, the baseline meets that future too.
 */
export function baselineFor(scenarios: ScenarioFile, variant: string, isFuture = false): Scenario | undefined {
  const name = scenarios.baselineOf(variant);
  if (name === undefined) return undefined;
  const meetsIt = isFuture && name === scenarios.baselineOf(BASE) && new Set([BASE, name, variant]).size === 3;
  const baseline = meetsIt ? scenarios.resolveWithin(name, variant) : scenarios.resolve(name);
  const { finance } = scenarios.resolve(variant).value;
  const shared = { ...baseline.value.finance, ...finance };
  return hashOf(shared) === hashOf(baseline.value.finance ?? {})
    ? baseline
    : { ...baseline, value: { ...baseline.value, finance: shared } };
}

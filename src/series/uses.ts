// What kind of quantity each use of a series takes, held against what the series is.

import { HOUR, showDuration } from "../basics/duration.js";
import { groupBy } from "../basics/memo.js";
import { isMapping, listOf, type Mapping, type Path, showPath, sortedEntries, valueAt } from "../basics/tree.js";
import { isPerInterval, isVolume, KWH_IN, rateKindOf, type UnitKind } from "../basics/units.js";
import { kgIn } from "../files/unit-text.js";
import { listedByYear } from "../scenario/by-year.js";
import { BASE, faultAt, type Scenario } from "../scenario/scenario.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";
import { factorOf, unitKeys } from "./convert.js";
import type { Dataset } from "./load.js";
import { heatingValueHint } from "./reading/headings.js";
import type { StatedUnit } from "./reading/stamped.js";
import { inScenario } from "./remedies.js";

interface Use {
  readonly series: string;
  readonly path: Path;
  /** Those that will do. None are listed where anything will. */
  readonly kinds: readonly UnitKind[];
  /** Whether the use has a `times` of its own. */
  readonly isScaled: boolean;
  /** How many of the kind's base unit the use takes 1 to be; NaN if it is of no such unit. */
  readonly size: number;
}

/** By the last keys of a quantity's path. */
const TAKES: readonly (readonly [RegExp, ...UnitKind[]])[] = [
  [/^impacts\.[^.]+\.price$|\.curve\.of$/],
  [/\.impacts\.[^.]+(\.per_kwh(_in)?)?$/, "intensity"],
  [/\.(load|max|need\.kw)$/, "power"],
  [/\.(\w*price|per_kwh(_in)?)$/, "price"],
  [/^weather\.temperature$|^series\..*\.heat_pump\.(source|sink)$/, "temperature"],
  [/^weather\.wind$/, "speed"],
  [/\.irradiance$/, "irradiance"],
  [/\.yield$/, "power", "irradiance", "share"],
  [/\.(efficiency|availability|outputs\.[^.]+)$/, "share"],
];

const NOUNS: Partial<Record<UnitKind, string>> = {
  power: "power or energy",
  intensity: "a mass per kWh",
  price: "a price",
  share: "a share",
  reactive: "reactive power",
  temperature: "a temperature",
  speed: "a speed",
};
const nounOf = (kind: UnitKind) => NOUNS[kind] ?? kind;

function usesIn(spec: ScenarioSpec, tree: unknown = spec, path: Path = []): Use[] {
  if (typeof tree !== "string" && !isMapping(tree)) return [];
  const named = (value: unknown) =>
    typeof value === "string" && spec.series && Object.hasOwn(spec.series, value) ? [value] : [];
  const names = isMapping(tree)
    ? [tree.value, ...listedByYear(tree), ...listOf(tree.by_month)].flatMap(named)
    : named(tree);
  const [pattern, ...kinds] =
    (names.length > 0 &&
      TAKES.find(([keys]) => keys.test(path.map((key) => String(key).replaceAll(".", "_")).join(".")))) ||
    [];
  if (!pattern)
    return isMapping(tree) ? Object.entries(tree).flatMap(([key, inner]) => usesIn(spec, inner, [...path, key])) : [];
  const { times, per = "kWh" } = isMapping(tree) ? tree : ({} as Mapping);
  const impact = kinds[0] === "intensity" ? spec.impacts?.[path[path.lastIndexOf("impacts") + 1]]?.unit : undefined;
  const size = (impact === undefined ? 1 : (kgIn(impact) ?? Number.NaN)) / Number(valueAt(KWH_IN, [String(per)]));
  return names.map((series) => ({ series, path, kinds, isScaled: times !== undefined, size }));
}

const known = new WeakMap<ScenarioSpec, readonly string[]>();

/** Refuses a series that is not what it is taken for. Where `times` may have seen to that, it only gives a note. */
export function checkUses(scenario: Scenario, { series }: Dataset): readonly string[] {
  const spec = scenario.value;
  const notes =
    known.get(spec) ??
    notesOf(
      scenario,
      series,
      groupBy(usesIn(spec), (use) => use.series),
    );
  known.set(spec, notes);
  return notes;
}

function notesOf(scenario: Scenario, all: Dataset["series"], uses: ReadonlyMap<string, Use[]>): string[] {
  return sortedEntries(scenario.value.series).flatMap(([name, spec]) => {
    const own = uses.get(name) ?? [];
    const { kind: converted, unconverted } = all[name];
    // A title may be about another column.
    const stated = unconverted?.units.find(
      ({ unit, isApart }) =>
        !isApart || own.every(({ kinds }) => kinds.length === 0 || kinds.includes(rateKindOf(unit))),
    );
    const kind = converted ?? (stated && rateKindOf(stated.unit));
    const isScaled = spec.times !== undefined || spec.plus !== undefined;
    const ofKind = kind ? own.flatMap((use) => kindNotes(scenario, use, kind, isScaled, converted !== undefined)) : [];
    return [
      ...ofKind,
      ...(stated && unconverted && ofKind.length === 0 ? unitNotes(scenario, name, own, stated, unconverted.step) : []),
    ];
  });
}

function kindNotes(scenario: Scenario, use: Use, kind: UnitKind, isScaled: boolean, isConverted: boolean): string[] {
  const { series, path, kinds } = use;
  if (kind === "intensity" && isConverted && kinds[0] === kind && kgIn(impactUnitOf(scenario, path)) === undefined)
    throw faultAt(
      scenario,
      path,
      `takes "${series}", which is a mass per kWh, but the impact is in ${impactUnitOf(scenario, path)}. Give the impact a unit such as kg or t.`,
    );
  if (kinds.length === 0 || kinds.includes(kind)) return [];
  const problem = `takes ${nounOf(kinds[0])}, but the series "${series}" is ${nounOf(kind)}.`;
  if (!isScaled && !use.isScaled)
    throw faultAt(scenario, path, `${problem} Name another, or if that is meant, convert it with "times".`);
  return kinds.includes("share") ? [] : [`${showPath(path)} ${problem} Check its "times".`];
}

const impactUnitOf = ({ value }: Scenario, path: Path) =>
  value.impacts?.[path[path.lastIndexOf("impacts") + 1]]?.unit ?? "";

/** Of a series with no `unit`, whose file states one. */
function unitNotes(
  scenario: Scenario,
  name: string,
  uses: readonly Use[],
  { unit, by, isApart }: StatedUnit,
  step: number,
): string[] {
  const spec = scenario.value.series?.[name] ?? {};
  const factor = factorOf(unit, step);
  const isOff = (size: number) => Boolean(unit.offset) || isVolume(unit) || !(Math.abs(factor / size - 1) < 1e-9);
  const off = uses.filter(({ size }) => isOff(size));
  if (uses.length > 0 ? off.length === 0 : !isOff(1)) return [];
  const trouble = `has no "unit", but ${by} says ${unit.name}${isPerInterval(unit) && step !== HOUR ? ` at steps of ${showDuration(step)}` : ""}.`;
  const { times = 1, plus } = spec;
  if (spec.times !== undefined || plus !== undefined) {
    const converts =
      isVolume(unit) ||
      plus !== undefined ||
      times === 1 ||
      Math.abs(Math.log(Math.abs(times) / factor)) < Math.abs(Math.log(Math.abs(times)));
    return converts || factor === 1 ? [] : [`series.${name} ${trouble} Its "times" is all that converts it.`];
  }
  // A variant may have removed the one use that converts it, and the points of a curve may be in the file's own unit.
  const isPlain = ({ isScaled, kinds }: Use) =>
    kinds.length > 0 && (!isScaled || (unit.kind === "energy" && step !== HOUR && !isApart));
  if (uses.length > 0 ? !off.some(isPlain) : scenario.variant !== BASE)
    return uses.length > 0 ? [`series.${name} ${trouble} It is taken as it is.`] : [];
  const keys = unit.kind === "reactive" ? { times: 1 } : unitKeys(unit);
  throw faultAt(scenario, ["series", name], `${trouble}${heatingValueHint(unit)} ${inScenario(name)([keys], spec)}`);
}

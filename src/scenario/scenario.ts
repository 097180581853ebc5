import { dirname, resolve } from "node:path";
import { InputError, type Place } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import { type Path, showPath, valueAt } from "../basics/tree.js";
import { generatedSchema } from "../files/schemas.js";
import type { Source } from "../files/yaml.js";
import type { ComponentSpecs, ScenarioSpec } from "./schema/scenario.js";

/** One variant of a scenario, with everything it extends and every override applied. */
export interface Scenario extends Source {
  readonly value: Readonly<ScenarioSpec>;
  readonly variant: string;
  /** Of a pathway: the period that it is being described for. */
  readonly period?: InvestmentPeriod;
}

/** Some years of a project that begin with a chance to buy, and for which one modelled year stands. */
export interface InvestmentPeriod {
  readonly index: number;
  /** The years of the project before it, and its own. */
  readonly first: number;
  readonly count: number;
  readonly calendarYear: number;
}

export const BASE = "base";

export type Section = keyof ComponentSpecs;

/** The sections that hold components. */
export const componentSections = (): readonly Section[] => generatedSchema("components") as Section[];

/** A fault can arise in one variant alone, at a place that is right in the others. */
const inVariant = (source: Source | Scenario) =>
  "variant" in source && source.variant !== BASE ? ` (In the variant "${source.variant}".)` : "";

/** An error about the key at `path`. The problem reads on from the path: "… needs a life." */
export const faultAt = (source: Source, path: Path, problem: string): InputError =>
  new InputError(source.at(path), `${showPath(path)} ${problem}${inVariant(source)}`);

/** Refuses a name, written at `path`, that is not among the known ones. */
export function requireName(source: Source, path: Path, name: string, noun: string, known: readonly string[]): void {
  if (known.includes(name)) return;
  throw new InputError(
    source.at(path),
    `${showPath(path)}: there is no ${noun} "${name}". ${suggest(name, known)}${inVariant(source)}`,
  );
}

/** The file named at `path`, relative to the file that names it. */
export function fileAt(source: Source, path: Path): { file: string; place: Place } {
  const place = source.at(path);
  const folder = place.line === undefined ? "." : dirname(place.file);
  return { file: resolve(folder, String(valueAt(source.value, path)).replaceAll("\\", "/")), place };
}

export function sectionOf(spec: unknown, component: string): Section | undefined {
  return componentSections().find((section) => valueAt(spec, [section, component]) !== undefined);
}

export const componentNames = (spec: unknown): string[] =>
  componentSections().flatMap((section) => Object.keys(valueAt(spec, [section]) ?? {}));

/** Cost and the impacts: what a problem can minimise directly. */
export const basicMetrics = (spec: ScenarioSpec): string[] => ["cost", ...Object.keys(spec.impacts ?? {}).sort()];

export const LIFE_CYCLE_COST = "life_cycle_cost";

export const metricNames = (spec: ScenarioSpec): string[] => [
  ...basicMetrics(spec),
  ...(spec.finance?.project_life === undefined ? [] : [LIFE_CYCLE_COST]),
  ...Object.keys(spec.indices ?? {}).sort(),
];

export const metricUnit = (spec: ScenarioSpec, metric: string): string =>
  spec.impacts?.[metric]?.unit ??
  (["cost", "capital", LIFE_CYCLE_COST].includes(metric) && !spec.indices?.[metric] ? spec.currency : "") ??
  "";

/** Whether `weather` names series of its own, and so is not made up. */
export const hasRealWeather = ({ weather }: Pick<ScenarioSpec, "weather">): boolean =>
  (weather?.temperature ?? weather?.irradiance) !== undefined;

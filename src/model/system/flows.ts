// What flows and what has a size, and whose they are.

import type { Path } from "../../basics/tree.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";

/** One component at one site, as one model. What does not apply is empty. */
export interface Owner {
  readonly site: string;
  readonly component: string;
  readonly model: string;
}

/** Power of one carrier that a component takes (`in`) or gives (`out`). */
export interface Flow extends Owner {
  readonly id: number;
  readonly mode: string;
  readonly carrier: string;
  readonly direction: "in" | "out";
}

/** Equipment of `fewest` to `most` units, each of a size from `min` to `max`. */
export interface Asset extends Owner {
  readonly id: number;
  /** Where its keys stand in the scenario. */
  readonly path: Path;
  readonly unit: "kW" | "kWh" | "m2";
  readonly min: number;
  readonly max: number;
  readonly fewest: number;
  readonly most: number;
  readonly unlimited: boolean;
  /** A second size of its component, as a store's power is. */
  readonly isPart?: boolean;
  /** Whether it is still to be bought, even if this system keeps its size from another. */
  readonly isNew: boolean;
  /** Whether the user speaks of it in units. */
  readonly counted: boolean;
}

export type Measure = "size" | "units" | "built";

export const ownerKey = ({ site, component, model }: Owner): string => JSON.stringify([site, component, model]);

/** The unit tells a store's power from its energy. */
export const assetKey = (asset: Owner & { readonly unit: string }): string => `${ownerKey(asset)}${asset.unit}`;

export const showOwner = ({ site, component, model }: Partial<Record<keyof Owner, unknown>>): string =>
  [component, model, site && `at ${site}`].filter(Boolean).join(" ");

/** Whether its size, or its count of units, is still to be chosen. */
export const isOpen = ({ unlimited, min, max, fewest, most }: Asset): boolean =>
  !unlimited && most > 0 && (min < max || fewest < most);

/** Whether the site's own plant makes it. */
export const isGenerated = ({ converters = {}, renewables = {} }: ScenarioSpec, flow: Flow): boolean =>
  flow.direction === "out" && (Object.hasOwn(converters, flow.component) || Object.hasOwn(renewables, flow.component));

export const hasFixedUnitSize = (asset: Asset): boolean => asset.min === asset.max;

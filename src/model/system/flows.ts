// What flows and what has a size, and whose they are.

import type { Path } from "../../basics/tree.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";
import type { Sized } from "./design.js";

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

/** `fewest` to `most` units, each of a size from `min` to `max`. */
export interface SizeRange {
  readonly min: number;
  readonly max: number;
  readonly fewest: number;
  readonly most: number;
}

/** What an asset is made up of, where some of it is there already or it is bought in stages. */
export interface Stock {
  readonly existing: Sized;
  /** Of what is there already. Without it, that lasts. */
  readonly age?: number;
  /** First what is there already, and then the purchase of each period so far. */
  readonly vintages: readonly { readonly serves: boolean; readonly usable: number }[];
  /** What one purchase can be. */
  readonly offer: SizeRange;
  /** Whether its vintages come and go. Otherwise each stays throughout, and is replaced when it is due. */
  readonly isStaged: boolean;
  /** Of a design that is kept, where it is staged. */
  readonly kept?: Sized;
}

/** Equipment, with the range of what is in service. */
export interface Asset extends Owner, SizeRange {
  readonly id: number;
  /** Where its keys stand in the scenario. */
  readonly path: Path;
  /** Empty for a measure, which is done or not. */
  readonly unit: "kW" | "kWh" | "m2" | "";
  readonly unlimited: boolean;
  readonly stock?: Stock;
  /** A second size of its component, as a store's power is. */
  readonly isPart?: boolean;
  /** Whether it is still to be bought, even if this system keeps its size from another. */
  readonly isNew: boolean;
  /** Whether the user speaks of it in units. */
  readonly counted: boolean;
}

export type Measure = "size" | "units" | "built";

export const ownerKey = ({ site, component, model }: Owner): string => JSON.stringify([site, component, model]);

export const auxiliaryKey = (owner: Owner, what: string): string => `${ownerKey(owner)}${what}`;

/** The unit tells a store's power from its energy. */
export const assetKey = (asset: Owner & { readonly unit: string }): string => `${ownerKey(asset)}${asset.unit}`;

export const showOwner = ({ site, component, model }: Partial<Record<keyof Owner, unknown>>): string =>
  [component, model, site && `at ${site}`].filter(Boolean).join(" ");

/** Whether its size, or its count of units, is still to be chosen. */
export const isOpen = ({ unlimited, min, max, fewest, most }: SizeRange & Pick<Asset, "unlimited">): boolean =>
  !unlimited && most > 0 && (min < max || fewest < most);

/** Whether the site's own plant makes it. */
export const isGenerated = ({ converters = {}, renewables = {} }: ScenarioSpec, flow: Flow): boolean =>
  flow.direction === "out" && (Object.hasOwn(converters, flow.component) || Object.hasOwn(renewables, flow.component));

export const hasFixedUnitSize = (asset: SizeRange): boolean => asset.min === asset.max;

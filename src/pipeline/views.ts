// Parts of a study that a stage can read by themselves, and so stay cached when the rest changes.

import { loadsOf } from "../days/loads.js";
import { componentColours } from "../figures/palette.js";
import { componentNames, sectionOf } from "../scenario/scenario.js";
import { dataKeyParts } from "../series/load.js";
import type { Study } from "../study/context.js";
import type { DataStore } from "../study/data-store.js";

/** What a variant looks like to a reader, whatever its numbers. */
function appearanceOf({ scenarios }: Study, variant: string) {
  const { value } = scenarios.resolve(variant);
  const { weather, time } = value;
  const isSouthern =
    weather?.latitude === undefined
      ? /^(Australia|Antarctica|Pacific\/Auckland|Africa\/Johannesburg|America\/(Argentina|Santiago|Sao_Paulo))/.test(
          time?.zone ?? "",
        )
      : weather.latitude < 0;
  return {
    isSouthern,
    // To a reader, vehicles are demands.
    sections: Object.fromEntries(
      componentNames(value).map((name) => [name, value.vehicles?.[name] ? "demands" : (sectionOf(value, name) ?? "")]),
    ),
  };
}

interface View<Value> {
  of(study: Sources, argument: never): Value;
  /** Where the value is too large to compare: all that it is made from. */
  madeFrom?(study: Sources, argument: never): unknown;
}

export const VIEWS = {
  dataset: {
    of: ({ scenarios, data }, variant: string) => data.dataset(scenarios.resolve(variant)),
    madeFrom: ({ scenarios, data }, variant: string) => dataKeyParts(scenarios.resolve(variant), data.files),
  },
  loads: { of: ({ scenarios }, variant: string) => ({ loads: loadsOf(scenarios.resolve(variant)) }) },
  appearance: { of: appearanceOf },
  /** All that the pipeline runs. */
  variants: { of: ({ variants }, _none: null) => variants },
  colours: {
    of: ({ scenarios }, variants: readonly string[]) =>
      componentColours(variants.map((variant) => scenarios.resolve(variant).value)),
  },
} satisfies Record<string, View<unknown>>;

/** A study with its store of data. */
export type Sources = Study & { readonly data: DataStore; readonly variants: readonly string[] };

export type Viewer = <Name extends keyof typeof VIEWS>(
  name: Name,
  argument: Parameters<(typeof VIEWS)[Name]["of"]>[1],
) => ReturnType<(typeof VIEWS)[Name]["of"]>;

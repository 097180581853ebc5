import type { Static, TOptional, TSchema } from "typebox";
import {
  either,
  flag,
  keys,
  list,
  named,
  names,
  notNegative,
  oneOf,
  optional,
  positive,
  share,
  text,
  whole,
  word,
} from "../../files/keys.js";
import { money, quantity } from "./quantity.js";

export const sizeSchema = (unit: string) =>
  either(
    [
      notNegative(),
      keys({
        min: optional(notNegative("The least size. Default: 0.")),
        max: optional(notNegative("The greatest size. Default: no limit.")),
        optional: optional(flag("Also allows none at all.")),
      }),
      word("unlimited"),
    ],
    `The size (capacity) of one unit in ${unit}: a number (fixed), {min, max} (chosen) or unlimited.`,
    "a number, {min, max} or unlimited",
  );
export type SizeSpec = Static<ReturnType<typeof sizeSchema>>;

export const sitesKey = optional(
  either([word("all"), names("Names of sites.")], "Where it stands or is offered: a list of sites, or all."),
);

export const perKw = { per_kw: "Per kW of size." };

const each = <Key extends string, T extends TSchema>(
  descriptions: Record<Key, string>,
  schemaOf: (description: string) => T,
) =>
  Object.fromEntries(
    Object.entries<string>(descriptions).map(([key, text]) => [key, optional(schemaOf(text))]),
  ) as Record<Key, TOptional<T>>;

const curve = optional(
  list(
    list(notNegative(), undefined, 2, 2),
    "A cost curve, for economies of scale: [size, total price] of one unit, joined by straight lines. Below the first point, the price is that point's.",
    2,
    20,
  ),
);
const atMost = optional(positive("The most that it comes to, for each purchase at each site."));

/** The keys that all equipment shares. `perSize` names the measures of its size. */
export function equipmentKeys<Key extends string>(perSize: Record<Key, string>) {
  const measures = { ...perSize, per_unit: "Per unit bought.", fixed: "Once, if any is built." };
  const bySize = (description: string) =>
    optional(keys(each<Key | "per_unit" | "fixed", ReturnType<typeof money>>(measures, money), description));
  const priced = (description: string) =>
    optional(
      keys({ ...each<Key | "per_unit" | "fixed", ReturnType<typeof money>>(measures, money), curve }, description),
    );
  return {
    units: optional(
      either(
        [whole(0), keys({ min: optional(whole(0, "Default: 0.")), max: whole(0, "The most units to buy.") })],
        "How many units: an integer, or {min, max} to choose. Default: 1; for a model, none or one.",
      ),
    ),
    capex: priced("The cost of buying it: its capital cost (CAPEX)."),
    replacement: priced("The cost of buying it again, where that differs. Needs finance.project_life."),
    grant: optional(
      keys(
        { share: share("The share of its first `capex` that is paid by others."), at_most: atMost },
        "A grant towards buying it. Needs finance.project_life.",
      ),
    ),
    tax_credit: optional(
      keys(
        {
          share: share("The share of its first `capex`, less any grant, that comes back at the end of year 1."),
          at_most: atMost,
        },
        "An investment tax credit (ITC) for buying it. Needs finance.project_life.",
      ),
    ),
    depreciation: optional(
      keys(
        {
          years: optional(whole(1, "In a straight line, over so many years.", 100)),
          schedule: optional(oneOf(["macrs_5", "macrs_7"], "In place of `years`: the US schedule (MACRS).")),
          bonus: optional(share("The share that is written off at once, in year 1. Default: 0.")),
        },
        "How its price is set against tax. Without it, none is.",
      ),
    ),
    upkeep: bySize("The cost of keeping it, each year: fixed operation and maintenance (O&M)."),
    age: optional(
      notNegative("Of equipment that is there already: its years so far. `capex` is then paid only when it is due."),
    ),
    existing: optional(
      keys(
        {
          size: positive("Of all its units together."),
          age: optional(notNegative("Its years so far. Without it, it lasts.")),
        },
        "The existing stock, which counts towards `size` and costs only upkeep. When its life ends it goes, or without finance.periods is bought again.",
      ),
    ),
    life: optional(positive("Its lifetime: the years until it is replaced.")),
    impacts: optional(
      named(
        keys({
          per_kwh: optional(quantity("Per kWh given out (of the rated output).")),
          per_kwh_in: optional(quantity("Per kWh taken in.")),
          manufacture: optional(
            keys(
              each<Key | "per_unit" | "fixed", ReturnType<typeof notNegative>>(measures, notNegative),
              "The embodied impact of making it, spread evenly over its life.",
            ),
          ),
        }),
        "Impacts of use and of manufacture, by the name of the impact.",
      ),
    ),
    credit: optional(
      keys(
        {
          per_kwh: quantity("Earned per kWh given out."),
          full_load_hours: optional(
            keys(
              {
                yearly: optional(notNegative("In each year.")),
                total: optional(positive("In all years together. Needs finance.project_life.")),
                used: optional(
                  notNegative("For a short span: those of this year's that are gone. The span may use all the rest."),
                ),
              },
              "It is paid on no more than so many hours × size.",
            ),
          ),
          years: optional(whole(1, "It is paid for so many years, from the first in which the equipment serves.", 100)),
          taxed: optional(flag("Whether tax takes its share. Default: true.")),
        },
        "A production incentive: a subsidy or rebate on output.",
      ),
    ),
  };
}

export const opexKeys = {
  per_kwh: optional(quantity("Per kWh given out (of the rated output).")),
  per_kwh_in: optional(quantity("Per kWh taken in.")),
};

export const carrierKey = text("The name of a carrier.");

export const opexKey = optional(keys(opexKeys, "Running costs: variable O&M. Fixed OPEX is `upkeep`."));

const anyEquipment = keys({ ...equipmentKeys(perKw), opex: opexKey });
/** Those that are the same whatever the size is measured in. */
export type EquipmentKeys = Omit<Static<typeof anyEquipment>, "capex" | "replacement" | "upkeep">;

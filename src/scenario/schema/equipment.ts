import type { Static, TProperties } from "typebox";
import {
  either,
  flag,
  keys,
  named,
  names,
  notNegative,
  optional,
  positive,
  share,
  text,
  whole,
  word,
} from "../../files/keys.js";
import { quantity } from "./quantity.js";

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
    `The size of one unit in ${unit}: a number (fixed), {min, max} (chosen) or unlimited.`,
    "a number, {min, max} or unlimited",
  );
export type SizeSpec = Static<ReturnType<typeof sizeSchema>>;

export const sitesKey = optional(
  either([word("all"), names("Names of sites.")], "Where it stands or is offered: a list of sites, or all."),
);

export const perKw = { per_kw: optional(notNegative("Per kW of size.")) };

/** The keys that all equipment shares. `perSize` names the measures of its size. */
export function equipmentKeys<P extends TProperties>(perSize: P) {
  const bySize = (description: string) =>
    optional(
      keys(
        {
          ...perSize,
          per_unit: optional(notNegative("Per unit bought.")),
          fixed: optional(notNegative("Once, if any is built.")),
        },
        description,
      ),
    );
  return {
    units: optional(
      either(
        [whole(0), keys({ min: optional(whole(0, "Default: 0.")), max: whole(0, "The most units to buy.") })],
        "How many units: a whole number, or {min, max} to choose. Default: 1; for a model, none or one.",
      ),
    ),
    capex: bySize("The cost of buying it."),
    replacement: bySize("The cost of buying it again, where that differs. Needs finance.project_life."),
    grant: optional(
      keys(
        { share: share("The share of its first `capex` that is paid by others.") },
        "A grant towards buying it. Needs finance.project_life.",
      ),
    ),
    upkeep: bySize("The cost of keeping it, each year."),
    life: optional(positive("Years until it is replaced.")),
    impacts: optional(
      named(
        keys({
          per_kwh: optional(quantity("Per kWh given out (of the rated output).")),
          per_kwh_in: optional(quantity("Per kWh taken in.")),
          manufacture: bySize("The impact of making it, spread evenly over its life."),
        }),
        "Impacts of use and of manufacture, by the name of the impact.",
      ),
    ),
    credit: optional(keys({ per_kwh: quantity("Earned per kWh given out.") }, "A subsidy or rebate on output.")),
  };
}

export const opexKeys = {
  per_kwh: optional(quantity("Per kWh given out (of the rated output).")),
  per_kwh_in: optional(quantity("Per kWh taken in.")),
};

export const carrierKey = text("The name of a carrier.");

export const opexKey = optional(keys(opexKeys, "Running costs."));

const anyEquipment = keys({ ...equipmentKeys(perKw), opex: opexKey });
/** Those that are the same whatever the size is measured in. */
export type EquipmentKeys = Omit<Static<typeof anyEquipment>, "capex" | "replacement" | "upkeep">;

// The names that the field, REopt, HOMER and PyPSA have for our keys. docs/glossary.md sets them side by side.

import type { Path } from "../basics/tree.js";

/** Other names, separated by spaces; our key or keys, likewise; and any change of meaning or unit. */
type Synonym = readonly [names: string, keys: string, change?: string];

const IN_KW = "It is in kW, not MW.";
const IN_KWH = "It is in kWh, not MWh.";
const A_SHARE = "It is a share of the size, from 0 to 1.";
const A_DURATION = "It is a duration, such as 3h, and not a count of steps.";
const ONE_PRICE = "It holds the price of buying, by size or per_unit, and not an annuity.";
const O_AND_M = "Fixed O&M is upkeep, by size and year. Variable O&M is opex, by the kWh.";
const PER_KWH = "It is per kWh, not per MWh.";
const GROWING = "Write the price as {value, yearly_change}. It grows from year 2 on.";

const CONVERTERS = ["converters.*", "converters.*.models.*"];
const SIZED_IN_KW = [...CONVERTERS, "renewables.*", "links.*"];
const EQUIPMENT = [...SIZED_IN_KW, "stores.*"];

/** Each list of synonyms, after the places that its keys are under. A star stands for a name of the user's. */
export const USUAL_NAMES: readonly (readonly [places: readonly string[], synonyms: readonly Synonym[]])[] = [
  [
    [""],
    [
      ["storage storages storage_units batteries electricstorage", "stores"],
      ["generators technologies", "converters renewables", "What burns a fuel is a converter."],
      ["loads electricload", "demands"],
      ["buses", "carriers"],
      ["grid tariffs electrictariff electricutility", "markets"],
      ["financial economics", "finance"],
      ["emissions", "impacts"],
      ["snapshots", "time"],
    ],
  ],
  [
    ["finance"],
    [
      ["analysis_years project_lifetime lifetime", "project_life"],
      ["wacc interest_rate real_discount_rate offtaker_discount_rate_fraction", "discount_rate", "It is a share."],
      ["offtaker_tax_rate_fraction", "tax_rate"],
      ["investment_periods", "periods"],
      ["salvage salvage_value", "residual", "It is a rule, such as straight_line, and not an amount."],
    ],
  ],
  [["time"], [["time_step timestep resolution time_steps_per_hour", "step", "It is a duration, such as 15min."]]],
  [
    [...EQUIPMENT, "stores.*.power", "markets.*.connection", "ancillaries.*"],
    [
      ["lifetime useful_life", "life"],
      ["capital_cost investment_cost installed_cost", "capex", ONE_PRICE],
      ["replacement_cost", "replacement"],
      ["fixed_om fom", "upkeep", "It is an amount for each year, and not a share of capex."],
      ["itc federal_itc_fraction total_itc_fraction", "tax_credit.share"],
      ["macrs_option_years", "depreciation.schedule", "Write macrs_5 or macrs_7."],
      ["macrs_bonus_fraction", "depreciation.bonus"],
    ],
  ],
  [
    EQUIPMENT,
    [
      ["om om_cost o_m o_m_cost maintenance", "upkeep opex", O_AND_M],
      ["variable_om vom om_cost_per_kwh", "opex.per_kwh"],
      ["marginal_cost", "opex.per_kwh", `${PER_KWH} Fuel is bought from a market.`],
      ["production_incentive_per_kwh", "credit.per_kwh"],
      ["existing_kw", "existing.size"],
    ],
  ],
  [
    SIZED_IN_KW,
    [
      ["capacity rated_power size_kw", "size"],
      ["p_nom", "size", IN_KW],
      ["p_nom_extendable", "size", "Write {min, max} to have it chosen."],
      ["min_kw", "size.min"],
      ["max_kw", "size.max"],
      ["p_nom_min", "size.min", IN_KW],
      ["p_nom_max", "size.max", IN_KW],
      ["installed_cost_per_kw", "capex.per_kw"],
      ["om_cost_per_kw", "upkeep.per_kw"],
    ],
  ],
  [
    CONVERTERS,
    [
      ["efficiency cop", "outputs", "Give it for each carrier, as in {heat: 0.9}."],
      ["electric_efficiency_full_load thermal_efficiency_full_load", "outputs", "Give it under its carrier's name."],
      ["electric_efficiency_half_load thermal_efficiency_half_load fuel_curve", "part_load", "It lists efficiencies."],
      ["heat_rate", "outputs", "It is an efficiency: 3,412 over the heat rate in Btu/kWh."],
      ["fuel fuel_type", "input"],
      ["turndown turndown_ratio", "min_load", "It is a share of the size: 0.25 for a turndown of 4 to 1."],
      ["min_turn_down_fraction minimum_load_ratio", "min_load", A_SHARE],
      ["p_min_pu committable", "min_load", "It is the least share of its size at which a unit runs. It may also stop."],
      ["min_up_time", "min_up", A_DURATION],
      ["min_down_time", "min_down", A_DURATION],
      ["ramp_rate ramp_limit_up ramp_limit_down", "max_ramp", "It is a share of the size in an hour, up or down."],
      ["start_cost startup_cost start_up_cost", "opex.per_start"],
      ["stand_by_cost", "opex.per_running_hour"],
      ["p_max_pu derating", "availability", "It is the share of the size that can be used."],
      ["unavailability_periods", "downtime"],
    ],
  ],
  [
    ["renewables.*"],
    [
      ["capacity_factor production_factor_series p_max_pu", "yield", "It is a number, or the name of a series."],
      ["degradation_fraction", "degradation"],
      ["can_curtail curtailment", "curtail"],
    ],
  ],
  [
    ["stores.*"],
    [
      ["capacity size_kwh", "size"],
      ["e_nom", "size", IN_KWH],
      ["min_kwh", "size.min"],
      ["max_kwh", "size.max"],
      ["e_nom_min", "size.min", IN_KWH],
      ["e_nom_max", "size.max", IN_KWH],
      ["size_kw", "power.size"],
      ["p_nom", "power.size", IN_KW],
      ["min_kw", "power.size.min"],
      ["max_kw", "power.size.max"],
      ["installed_cost_per_kwh", "capex.per_kwh"],
      ["installed_cost_per_kw", "power.capex.per_kw"],
      ["replace_cost_per_kwh", "replacement.per_kwh"],
      ["replace_cost_per_kw", "power.replacement.per_kw"],
      ["soc state_of_charge", "level", "It takes min, max and start, as shares of the size."],
      ["soc_min min_soc soc_min_fraction minimum_state_of_charge e_min_pu", "level.min", A_SHARE],
      ["soc_max max_soc e_max_pu", "level.max", A_SHARE],
      ["soc_init initial_soc soc_init_fraction initial_state_of_charge", "level.start", A_SHARE],
      ["state_of_charge_initial e_initial", "level.start", "It is a share of the size, and not an energy."],
      ["dod depth_of_discharge", "level.min", "It is 1 less the depth of discharge."],
      [
        "rte round_trip_efficiency roundtrip_efficiency",
        "charge.efficiency discharge.efficiency",
        "Give charging and discharging each the square root of the round trip's.",
      ],
      ["charge_efficiency efficiency_store", "charge.efficiency"],
      ["discharge_efficiency efficiency_dispatch", "discharge.efficiency"],
      ["self_discharge standing_loss", "loss", "It is the share of the level that is lost in an hour."],
      ["c_rate", "charge.rate discharge.rate"],
      ["max_hours duration", "charge.rate discharge.rate", "A rate is 1 over the hours."],
      ["can_grid_charge", "charge.from", "List what may charge it. Without that, anything may."],
    ],
  ],
  [
    ["demands.*"],
    [
      ["loads_kw", "load", "It is a number, or the name of a series."],
      ["p_set", "load", IN_KW],
      ["critical_load critical_load_fraction", "critical", "It is a share of the load."],
      ["voll value_of_lost_load value_of_lost_load_per_kwh", "lost_load_price", "It counts only in outages."],
    ],
  ],
  [
    ["markets.*"],
    [
      ["import_price energy_rate grid_power_price blended_annual_energy_rate", "buy.price"],
      ["tou time_of_use tou_energy_rates_per_kwh", "buy.price", "Name a series that has a schedule."],
      ["marginal_cost", "buy.price", PER_KWH],
      ["export_price feed_in feed_in_tariff sellback_rate grid_sellback_price wholesale_rate", "sell.price"],
      ["import_limit", "buy.max"],
      ["export_limit sale_capacity", "sell.max"],
      ["demand_rates monthly_demand_rates blended_annual_demand_rate", "buy.demand_charges"],
      ["standing_charge fixed_charge", "buy.fee"],
      ["escalation escalation_rate elec_cost_escalation_rate_fraction", "buy.price.yearly_change", GROWING],
      ["emission_factor emissions_factor", "buy.impacts", "Give it under the name of an impact."],
      ["urdb_label urdb_response", "tariff.file", "Save the rate as JSON, and name that file."],
    ],
  ],
  [
    ["stages.*"],
    [
      ["mip_gap mip_rel_gap optimality_gap", "gap"],
      ["timeout", "time_limit", "It is a duration, such as 10min."],
      ["representative_days typical_days n_clusters", "days"],
      ["samples", "draws"],
    ],
  ],
];

/** Our keys for a name that is unknown at `place`, as paths from there. Case and punctuation play no part. */
export function ourKeysFor(name: string, place: Path): { keys: Path[]; change?: string } | undefined {
  const plain = name.toLowerCase().replace(/[^a-z\d]+/g, "_");
  for (const [places, synonyms] of USUAL_NAMES)
    for (const [names, ours, change] of synonyms) {
      if (!names.split(" ").includes(plain)) continue;
      const patterns = places.flatMap((start) => ours.split(" ").map((key) => (start ? `${start}.${key}` : key)));
      const keys = patterns.flatMap((pattern) => wayDown(place, pattern.split(".")));
      // A store's `life` is nearer than that of its `power`.
      const nearest = keys.filter(({ length }) => length === Math.min(...keys.map((key) => key.length)));
      if (nearest.length > 0) return { keys: nearest, change };
    }
  return undefined;
}

/** The keys that lead from a place down to a pattern, if it lies below and no name of the user's stands between. */
function wayDown(place: Path, pattern: readonly string[]): Path[] {
  const rest = pattern.slice(place.length);
  const isBelow = rest.length > 0 && place.every((key, index) => [key, "*"].includes(pattern[index]));
  return isBelow && !rest.includes("*") ? [rest] : [];
}

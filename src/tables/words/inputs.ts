// A scenario's keys in a reader's words, with their units.

import { isSteady, mean } from "../../basics/numbers.js";
import { isMapping, listOf, type Path, valueAt } from "../../basics/tree.js";
import { LOSS_OF_SUPPLY, RENEWABLE_SHARE } from "../../model/system/charges.js";
import { listedByYear } from "../../scenario/by-year.js";
import { metricUnit } from "../../scenario/scenario.js";
import type { ScenarioSpec } from "../../scenario/schema/scenario.js";
import { capitalised, decentName, inSentence } from "./names.js";
import type { Numbers } from "./numbers.js";

/** One number of a scenario. A series stands by its mean. */
export interface InputWords {
  /** Such as "Gas price". */
  readonly label: string;
  /** Without whose it is: "Price". */
  readonly what: string;
  readonly unit: string;
  /** What a value in the scenario is multiplied by to be in that unit. */
  readonly factor: number;
  readonly value?: number;
  readonly varies?: boolean;
  /** A published rate's `times`, where that applies to it. */
  readonly tariffFactor?: number;
}

/** By the path within an entry. In a unit, ¤ is the currency, and § what a quantity is stated per. In the words, $1 is a name. */
const WORDS: readonly (readonly [RegExp, string, string?])[] = [
  [/^(buy\.)?price$/, "Price", "¤/§"],
  [/^tariff(\.times)?$/, "Tariff", ""],
  [/^sell\.price$/, "Export price", "¤/§"],
  [/^sell\.net_metering\.surplus_price$/, "Price of a surplus", "¤/§"],
  [/^sell\.net_metering\.every$/, "Net metering, by the"],
  [/^buy\.max$/, "Import limit", "kW"],
  [/^sell\.max$/, "Export limit", "kW"],
  [/^sell\.from$/, "Exports only from"],
  [/^buy\.impacts\.(.+)$/, "$1 factor", "@/§"],
  [/^sell\.impacts\.(.+)$/, "$1 credit on exports", "@/§"],
  [/^buy\.demand_charges\.(.+)\.tiers\.(\d+)\.above_kw$/, "Demand charge ($1), next tier from", "kW"],
  [/^buy\.demand_charges\.(.+)\.tiers\.\d+\.extra_per_kw$/, "Demand charge ($1), that tier adds", "¤/kW"],
  [/^buy\.demand_charges\.(.+)\.ratchet\.share$/, "Demand charge ($1), ratchet", "%"],
  [/^buy\.demand_charges\.(.+)\.ratchet\.months_back$/, "Demand charge ($1), ratchet looks back", "months"],
  [/^buy\.demand_charges\.(.+)\.per_kw$/, "Demand charge ($1)", "¤/kW"],

  [/^buy\.demand_charges\.([^.]+)\.(?:.*\.)?(?:of_)?(months|weekdays|hours|dates)$/, "Demand charge ($1), $2"],
  [/^buy\.tiers\.\d+\.above_kwh$/, "Next tier from", "kWh"],
  [/^buy\.tiers\.\d+\.above_kwh_per_kw$/, "Next tier from", "kWh/kW"],
  [/^buy\.tiers\.\d+\.(?:.*\.)?(months|weekdays|hours|dates)$/, "That tier's $1"],
  [/^buy\.demand_charges\.(.+)\.peak_so_far$/, "Demand charge ($1), peak so far", "kW"],
  [/^sell\.net_metering\.credits$/, "Credits roll"],
  [/^sell\.net_metering\.settled$/, "Credits are settled after"],
  [/^buy\.tiers\.\d+\.extra_per_kwh$/, "That tier adds", "¤/kWh"],
  [/^buy\.minimum\.per_(day|month|year)$/, "Least bill", "¤ a $1"],
  [/^(?:buy\.fee\.)?per_(day|month|year)$/, "Standing charge", "¤ a $1"],
  [/^load$/, "Load", "kW"],
  [/^shift\.share$/, "Share that may be shifted", "%"],
  [/^shift\.within$/, "It may be shifted by"],
  [/^shift\.price$/, "Cost of shifting", "¤/§"],
  [/^shift\.max$/, "Most extra load", "kW"],
  [/^cuts\.(.+)$/, "Cut in $1", "%"],
  [/^count$/, "Vehicles"],
  [/^charger\.max$/, "Power of each charger", "kW"],
  [/^charger\.efficiency$/, "Charger efficiency", "%"],
  [/^shortfall_price$/, "Cost of a shortfall", "¤/§"],
  [/^need\.kw$/, "Reserve needed", "kW"],
  [/^need\.of_(load|renewables)$/, "Reserve needed, of the $1", "%"],
  [/^critical$/, "Critical share", "%"],
  [/^lost_load_price$/, "Cost of lost load", "¤/§"],
  [/^(size|area)$/, "Size", "#"],
  [/^(size|area)\.min$/, "Least size", "#"],
  [/^(size|area)\.max$/, "Greatest size", "#"],
  [/^units$/, "Units"],
  [/^units\.min$/, "Fewest units"],
  [/^(units\.max|buy_at_most)$/, "Most units"],
  [/^capex\.fixed$/, "Fixed purchase cost", "¤"],
  [/^capex\.per_(\w+)$/, "Purchase cost", "¤/$1"],
  [/^replacement\.fixed$/, "Fixed replacement cost", "¤"],
  [/^replacement\.per_(\w+)$/, "Replacement cost", "¤/$1"],
  [/^upkeep\.fixed$/, "Fixed upkeep", "¤ a year"],
  [/^upkeep\.per_(\w+)$/, "Upkeep", "¤/$1 a year"],
  [/^opex\.per_kwh$/, "Running cost", "¤/§"],
  [/^opex\.per_kwh_in$/, "Running cost on input", "¤/§"],
  [/^opex\.per_start$/, "Cost of a start", "¤"],
  [/^opex\.per_running_hour$/, "Cost of a running hour", "¤"],
  [/^credit\.per_kwh$/, "Subsidy on output", "¤/§"],
  [/^credit\.years$/, "Subsidy is paid for", "years"],
  [/^credit\.taxed$/, "Subsidy is taxed"],
  [/^credit\.full_load_hours\.yearly$/, "Subsidy is paid on at most", "full-load hours a year"],
  [/^credit\.full_load_hours\.total$/, "Subsidy is paid on at most", "full-load hours in all"],
  [/^credit\.full_load_hours\.used$/, "Of those, used this year", "full-load hours"],
  [/^(grant|tax_credit)\.at_most$/, "$1 at most", "¤"],
  [/^capex\.curve$/, "Purchase cost by size"],
  [/^replacement\.curve$/, "Replacement cost by size"],
  [/^cycle_life$/, "Cycle life", "full cycles"],
  [/^running_hours_used$/, "Running hours used this year", "h"],
  [/^level\.min_in_outage$/, "Least level in an outage", "%"],
  [/^grant\.share$/, "Grant", "%"],
  [/^tax_credit\.share$/, "Tax credit", "%"],
  [/^depreciation\.years$/, "Written off over", "years"],
  [/^depreciation\.bonus$/, "Written off at once", "%"],
  [/^(life|age)$/, "$1", "years"],
  [/^impacts\.(.+)\.manufacture\.per_(\w+)$/, "$1 of manufacture", "@/$2"],
  [/^impacts\.(.+)\.manufacture\.fixed$/, "$1 of manufacture", "@"],
  [/^impacts\.(.+)\.per_kwh(?:_in)?$/, "$1 of use", "@/§"],
  [/^dump$/, "A surplus may be dumped"],
  [/^input$/, "Runs on"],
  [/^outputs\.(.+)$/, "$1 efficiency", "%"],
  [/^part_load\.(.+%)\.(.+)$/, "$2 efficiency at $1 load", "%"],
  [/^min_load$/, "Minimum load", "%"],
  [/^load_levels$/, "Loads at which it runs", "%"],
  [/^min_up$/, "Shortest run"],
  [/^min_down$/, "Shortest rest"],
  [/^max_ramp$/, "Fastest change of load", "% an hour"],
  [/^max_running_hours$/, "Most running hours", "h a year"],
  [/^(availability|efficiency)$/, "$1", "%"],
  [/^yield$/, "Yield", "kW/kW"],
  [/^irradiance$/, "Irradiance", "W/m²"],
  [/^degradation$/, "Loss of yield", "% a year"],
  [/^loss$/, "Standing loss", "% an hour"],
  [/^(charge|discharge)\.efficiency$/, "$1 efficiency", "%"],
  [/^(charge|discharge)\.rate$/, "$1 rate", "kW/kWh"],
  [/^(charge|discharge)\.max$/, "$1 limit", "kW"],
  [/^level\.min$/, "Least level", "%"],
  [/^level\.max$/, "Highest level", "%"],
  [/^level\.(start|end).*$/, "Level at the $1", "%"],
  [/^water\.(min|max)_temperature$/, "$1. temperature", "°C"],
  [/^kwh_per_(\w+)$/, "Heating value", "kWh/$1"],
  [/^(discount_rate|tax_rate)$/, "$1", "%"],
  [/^project_life$/, "Project life", "years"],
  [/^years$/, "Years modelled"],
  [/^periods$/, "Equipment can be bought in"],
  [/^years\.from$/, "First year"],
  [/^years\.until$/, "Last year"],
  [/^existing\.size$/, "There already", "#"],
  [/^existing\.age$/, "Age of what is there", "years"],
  [/^residual$/, "Life left at the end is valued by"],
  [/^loan\.share$/, "Share borrowed", "%"],
  [/^loan\.rate$/, "Interest on the loan", "%"],
  [/^loan\.term$/, "Term of the loan", "years"],
  [/^profile\.yearly_total$/, "Yearly total", "kWh"],
  [/^times_a_year$/, "Times a year"],
  [/^sum\.(.+)$/, "Weight on $1"],
];

/** Keys that mean something else in one section. */
const OF_SECTION: Partial<Record<string, { what: string; unit: string }>> = {
  "stores degradation": { what: "Loss of capacity", unit: "% a year" },
  "reserves price": { what: "Paid for reserve", unit: "¤/kW an hour" },
  "reserves max": { what: "Most that is paid for", unit: "kW" },
  "reserves from": { what: "Held by", unit: "" },
  "reserves lasts": { what: "It must last for", unit: "" },
  "measures capex.fixed": { what: "Cost", unit: "¤" },
  "measures upkeep.fixed": { what: "Upkeep", unit: "¤ a year" },
};

const PER: Partial<Record<string, string>> = { kw: "kW", kwh: "kWh", m2: "m²", m3: "m³" };

/** Parts of an entry that have keys like its own. */
const PART = /^(?:(power|connection|add_on)|(?:models|modes)\.([^.]+))\.(.+)$/;

export type NameOf = (kind: string, name: string) => string;

function wordsWithin(rest: string, nameOf: NameOf): { what: string; unit: string } {
  const [, part, named, inner] = PART.exec(rest) ?? [];
  if (inner) {
    const { what, unit } = wordsWithin(inner, nameOf);
    return {
      what: `${decentName(part ?? named)}, ${inSentence(what)}`,
      unit: part === "power" ? unit.replace("#", "kW") : unit,
    };
  }
  const [, grown] = /^(.+)\.yearly_change$/.exec(rest) ?? [];
  if (grown) return { what: `${wordsWithin(grown, nameOf).what} growth`, unit: "% a year" };
  const [, changing, isFactor, year] = /^(.+)\.(?:by_year|(yearly_factors))(?:\.(\d{4}))?$/.exec(rest) ?? [];
  if (changing) {
    const { what, unit } = wordsWithin(changing, nameOf);
    return {
      what: `${what}${isFactor ? " factor" : ""}${year ? ` in ${year}` : " by year"}`,
      unit: isFactor ? "" : unit,
    };
  }
  for (const [pattern, words, unit = ""] of WORDS) {
    const match = pattern.exec(rest.replace(/\.(value|by_month)$/, ""));
    if (!match) continue;
    const what = words.replace(/\$(\d)/g, (_, group) =>
      inSentence(nameOf(/^(outputs|part_load)/.test(rest) ? "carrier" : "metric", match[group].replaceAll(".", " "))),
    );
    return {
      what: capitalised(what),
      unit: unit.replace(/\$(\d)/, (_, group) => PER[match[group]] ?? match[group]).replace("@", `@${match[1]}@`),
    };
  }
  return { what: decentName(rest.replace(/\.\d+/g, "").replaceAll(".", "_")), unit: "" };
}

/** Whose key it is. A market is known by what it sells, unless it has a rival. */
export function ownerWords(spec: ScenarioSpec, [section, name]: Path, nameOf: NameOf): string {
  const carrier = section === "markets" ? spec.markets?.[name]?.carrier : undefined;
  if (carrier && Object.values(spec.markets ?? {}).filter((market) => market.carrier === carrier).length === 1)
    return nameOf("carrier", carrier);
  const kinds: Partial<Record<string, string>> = { carriers: "carrier", series: "series", impacts: "metric" };
  return nameOf(kinds[section] ?? "component", String(name));
}

/** A stage's limit, which a sweep can vary too. */
function limitWords(spec: ScenarioSpec, [, metric, year]: Path, nameOf: NameOf): InputWords {
  const what = `Limit on ${inSentence(nameOf("metric", String(metric)))}${year ? ` from ${year}` : ""}`;
  const isShare = metric === RENEWABLE_SHARE || metric === LOSS_OF_SUPPLY;
  return { label: what, what, unit: isShare ? "%" : metricUnit(spec, String(metric)), factor: isShare ? 100 : 1 };
}

export function inputWords(
  spec: ScenarioSpec,
  path: Path,
  nameOf: NameOf,
  seriesOf: (name: string) => Float64Array | undefined,
): InputWords {
  const [section] = path;
  if (section === "limits" || section === "yearly_limits") return limitWords(spec, path, nameOf);
  const isNamed = !["finance", "time", "weather"].includes(String(section));
  const rest = path.slice(isNamed ? 2 : 1).join(".");
  const own = OF_SECTION[`${section} ${rest}`] ?? (rest ? wordsWithin(rest, nameOf) : { what: "", unit: "" });

  const written = rest ? valueAt(spec, path) : path[1];
  const quantity = isMapping(written) ? written : { value: written };
  const source = quantity.value ?? quantity.by_month ?? listedByYear(quantity)[0];
  const values =
    typeof source === "string"
      ? seriesOf(source)
      : Float64Array.from(listOf(source).filter((each) => typeof each === "number"));
  const value = values?.length ? mean(values) * Number(quantity.times ?? 1) + Number(quantity.plus ?? 0) : undefined;

  const per = String(quantity.per ?? valueAt(spec, [...path.slice(0, -1), "per"]) ?? "kWh");
  const inVolume = spec.stores?.[path[1]]?.size_in ?? "kWh";
  const isConverted = typeof source === "string" && spec.series?.[source]?.unit?.includes("/");
  const isCop = rest.includes("outputs.") && Number(value) > 1.5;
  const unit = (isCop ? "" : own.unit)
    .replace("¤", spec.currency ?? "")
    .replace(
      "§",
      section === "impacts" ? (spec.impacts?.[path[1]]?.unit ?? "") : isConverted ? "kWh" : (PER[per] ?? per),
    )
    .replace(/@(.*)@/, (_, impact) => spec.impacts?.[impact]?.unit ?? "")
    .replace("#", section === "stores" ? (PER[inVolume] ?? inVolume) : rest.startsWith("area") ? "m²" : "kW")
    .replace(/^\//, "per ")
    .trim();
  const what = isCop ? own.what.replace(/efficiency/, "out for each kWh in") : own.what;
  const label = isNamed ? `${ownerWords(spec, path, nameOf)} ${inSentence(what)}`.trim() : what;
  return { label, what, unit, factor: unit.startsWith("%") ? 100 : 1, value, varies: values && !isSteady(values) };
}

/** A sweep's amount in the input's own unit; a factor on what is no single number, as a share of it. */
export function showAmount(
  { unit, factor, value, tariffFactor = 1 }: InputWords,
  by: unknown,
  amount: number,
  numbers: Numbers,
  figures = 3,
): string {
  if (by === "times" && value === undefined) return `${numbers.percent(amount)} of that assumed`;
  return `${numbers.stated(factor * tariffFactor * amount * (by === "times" ? Number(value) : 1), unit, figures)}\u00a0${unit}`.trim();
}

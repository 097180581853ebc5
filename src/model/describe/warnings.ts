// What is valid in a scenario, but probably not meant.

import { DAY, HOUR, HOURS_A_YEAR } from "../../basics/duration.js";
import { counted, extent, mean, showNumber, sum } from "../../basics/numbers.js";
import { type Path, showPath, sortedEntries } from "../../basics/tree.js";
import { loadsOf } from "../../days/loads.js";
import { faultAt } from "../../scenario/scenario.js";
import { instantAt } from "../../series/calendar.js";
import { checkUses } from "../../series/uses.js";
import type { Converter } from "../system/components.js";
import type { System } from "../system/system.js";
import { yearlyEnergy } from "../system/weighting.js";
import { idleKeysOf } from "./idle-keys.js";

type Warning = readonly [path: Path, problem: string];

/** Currencies in which no energy costs as much as 5 a kWh. */
const STRONG_CURRENCY = /^(EUR|GBP|USD|CHF|CAD|AUD|NZD|SGD|€|£|\$)$/i;
const DEAREST_KWH = 5;

function freeSizes({ assets, standing }: System): Warning[] {
  const chosen = assets.filter((asset) => !asset.unlimited && (asset.min < asset.max || asset.fewest < asset.most));
  const charged = (part?: string) =>
    new Set(
      standing.flatMap((charge) =>
        charge.metric === "cost" && charge.part === (part ?? charge.part) ? (charge.per?.asset ?? []) : [],
      ),
    );
  const [costly, bought] = [charged(), charged("capital")];
  // A catalogue's model with no price would beat all that have one.
  const priced = new Set([...bought].map(({ component }) => component));
  const free = chosen.filter((asset) => !costly.has(asset) || (!bought.has(asset) && priced.has(asset.component)));
  return free.map(({ path }) => [
    path,
    'has a size to choose but no "capex", so the size reported may be larger than it needs.',
  ]);
}

function unsupplied({ nodes, stores }: System): Warning[] {
  const starved = nodes.filter(({ supply }) =>
    supply.every((flow) => stores.some(({ discharge }) => discharge.flow === flow)),
  );
  return starved.map(({ carrier, site }) => [
    ["carriers", carrier],
    `is used${site && ` at ${site}`}, but nothing supplies it.`,
  ]);
}

function negativeLoads({ demands }: System): Warning[] {
  return demands.flatMap(({ flow, load }): Warning[] => {
    const { min } = extent(load);
    return min < 0
      ? [[["demands", flow.component, "load"], `falls to ${showNumber(min)} kW. A negative load feeds energy in.`]]
      : [];
  });
}

function pricesPerMwh({ running, scenario }: System): Warning[] {
  if (!STRONG_CURRENCY.test(scenario.value.currency ?? "EUR")) return [];
  return running.flatMap(({ metric, part, owner, rate }): Warning[] => {
    const side = { purchase: "buy", sale: "sell" }[part];
    const price = metric === "cost" && side ? Math.abs(mean(rate)) : 0;
    if (!side || price < DEAREST_KWH) return [];
    const problem = `is about ${showNumber(price)} a kWh, which looks like a price per MWh or in cents. If so, write {value: …, per: MWh} or convert it.`;
    return [[["markets", owner.component, side, "price"], problem]];
  });
}

function idleRunning({ converters, running }: System): Warning[] {
  const paysToStart = ({ asset }: Converter) => running.some(({ per }) => "startOf" in per && per.startOf === asset);
  const idlers = converters.filter(
    (each) => each.minLoad === 0 && (each.minUp + each.minDown > 0 || paysToStart(each)),
  );
  return idlers.map(({ asset }) => [
    asset.path,
    'has on/off rules but no "min_load", so it can count as running while it gives nothing.',
  ]);
}

function stretchedData({ scenario, timeline }: System): Warning[] {
  const first = timeline.steps.filter(({ year }) => year === 0);
  const days = timeline.typical ? timeline.calendarDays[0].length : sum(first.map(({ hours }) => hours)) / 24;
  const problem = `lets ${counted(days, "day")} of data stand for a year, so the other seasons are not seen.`;
  return scenario.value.time?.stands_for && days < 350 ? [[["time", "stands_for"], problem]] : [];
}

/** A profile's yearly total is spread over the seasons, so a part of the year that is scaled up does not give it back. */
function missedTotals({ scenario: { value }, timeline }: System): Warning[] {
  return sortedEntries(value.time?.stands_for && value.series).flatMap(([name, { profile, times = 1 }]): Warning[] => {
    if (!profile?.yearly_total) return [];
    const kwh = yearlyEnergy(timeline, timeline.series(name))[0] / times;
    const problem = `is ${showNumber(profile.yearly_total)} kWh, but the season that stands for the year comes to ${showNumber(kwh)}. Use a whole year of data, or give its "mean".`;
    return Math.abs(kwh / profile.yearly_total - 1) > 0.05
      ? [[["series", name, "profile", "yearly_total"], problem]]
      : [];
  });
}

const MOST_NAMED = 3;

/** Averaging over a longer step hides the peak that sizes and demand charges go by. */
function flattenedPeaks({ scenario, timeline }: System, ofSteps: boolean): Warning[] {
  const names = new Set(loadsOf(scenario).flatMap((load) => load.map(([name]) => name)));
  const flattened = [...names].flatMap((name) => {
    const { values, finerPeak } = timeline.dataset.series[name];
    const loaded = extent(values).max;
    const lengthened = timeline.typical && timeline.periods[0].steps.length * timeline.dataset.calendar.step < DAY;
    const modelled = ofSteps && lengthened ? extent(timeline.series(name)).max : loaded;
    const peak = finerPeak ?? loaded;
    if (!(modelled < 0.99 * peak && peak > 0)) return [];
    const remedy = modelled < 0.99 * loaded ? "A verify stage runs every step." : "Shorten time.step to keep it.";
    return { name, peak, modelled, remedy };
  });
  const worstFirst = flattened.toSorted((a, b) => a.modelled / a.peak - b.modelled / b.peak);
  const named = flattened.length > MOST_NAMED ? worstFirst.slice(0, 1) : flattened;
  const others = flattened.length > MOST_NAMED ? ` So are ${flattened.length - 1} other loads, by less.` : "";
  return named.map(({ name, peak, modelled, remedy }) => [
    ["series", name],
    `peaks at ${showNumber(peak)} kW, but is averaged to ${showNumber(modelled)} kW, which sizes and demand charges go by.${others} ${remedy}`,
  ]);
}

function yieldsInWatts({ renewables }: System): Warning[] {
  return renewables.flatMap(({ asset, yields }): Warning[] => {
    const { max } = extent(yields);
    return max > 2
      ? [
          [
            asset.path,
            `gives up to ${showNumber(max)} kW for each ${asset.unit} of size. If its yield is in W/m², scale it with times, such as 0.0009.`,
          ],
        ]
      : [];
  });
}

function otherCurrencies({ scenario: { value } }: System): Warning[] {
  return sortedEntries(value.series).flatMap(([name, { unit = "", times }]): Warning[] => {
    const [own, main] = [/^([A-Z]{3})\//.exec(unit)?.[1], /^[A-Z]{3}$/.exec(value.currency ?? "")?.[0]];
    return own && main && own !== main && times === undefined
      ? [[["series", name, "unit"], `is in ${own}, which is taken as ${main}. Give the exchange rate with times.`]]
      : [];
  });
}

/** A result cannot hang on the day that it is made, so the study's own time is what a rate must last through. */
function expiredRates({ scenario, timeline }: System): Warning[] {
  const { calendar } = timeline.dataset;
  const { years = 1, project_life: life = years } = scenario.value.finance ?? {};
  const end = instantAt(calendar, calendar.count);
  return sortedEntries(scenario.value.markets).flatMap(([name, { tariff }]): Warning[] => {
    if (tariff?.expires === undefined) return [];
    const path = ["markets", name, "tariff"];
    const after = /^\d{4}-\d\d-\d\d$/.test(tariff.expires) ? Date.parse(tariff.expires) + 2 * DAY : Number.NaN;
    if (Number.isNaN(after)) throw faultAt(scenario, [...path, "expires"], "is no date. Write it like 2026-05-31.");
    if (after >= Math.max(end, calendar.start + life * HOURS_A_YEAR * HOUR)) return [];
    const when =
      after < end
        ? `expired on ${tariff.expires}, before the data end`
        : `expires on ${tariff.expires}, before the project ends`;
    return [[path, `${when}. Look for the rate that follows it.`]];
  });
}

/** What is valid, but probably not meant. Without `ofSteps`, only what holds on any choice of steps. */
export function warningsAbout(system: System, ofSteps = true): string[] {
  const warnings = [
    freeSizes,
    unsupplied,
    negativeLoads,
    pricesPerMwh,
    idleRunning,
    stretchedData,
    missedTotals,
    yieldsInWatts,
    otherCurrencies,
    expiredRates,
    flattenedPeaks,
  ].flatMap((find) => find(system, ofSteps));
  const notes = [...idleKeysOf(system.scenario.value), ...system.notes]
    .filter((note) => ofSteps || !note.ofSteps)
    .map(({ path, text }): Warning => [path, text]);
  return [
    ...new Set([...warnings, ...notes].map(([path, problem]) => `${showPath(path)} ${problem}`)),
    ...checkUses(system.scenario, system.timeline.dataset),
  ];
}

// Turns a market's `tariff` into the keys of `buy`, and a schedule of prices under `series`.

import { showPath, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { readBytes } from "../files/text.js";
import type { Source } from "../files/yaml.js";
import { RateReader } from "./rate-reader.js";
import { faultAt, fileAt } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";
import { Rate } from "./urdb.js";

export function expandTariffs(source: Source, spec: ScenarioSpec): Source & { readonly notes: readonly string[] } {
  let expanded = source;
  const notes: string[] = [];
  for (const [name, market] of sortedEntries(spec.markets)) {
    const { file: named, ...terms } = market.tariff ?? {};
    if (!market.tariff) continue;
    const [path, series] = [["markets", name, "tariff"], `${name}_tariff`];
    if (named === undefined)
      throw faultAt(source, path, 'needs the key "file": a rate of the US Utility Rate Database, as JSON.');
    if (spec.series?.[series])
      throw faultAt(
        source,
        ["series", series],
        `has the name that ${showPath(path)} needs for its prices. Choose another.`,
      );
    const { file, place } = fileAt(source, [...path, "file"]);
    const reader = new RateReader(new Rate(readBytes(file, place), file), terms.ignore ?? []);
    const { schedule, tiers } = reader.energy();
    const charges = reader.demandCharges();
    const given = { price: series, tiers, ...reader.fixedCharges() };
    const twice = Object.entries(given).find(([key, value]) => value !== undefined && key in (market.buy ?? {}))?.[0];
    if (twice)
      throw faultAt(
        source,
        ["markets", name, "buy", twice],
        'cannot stand beside "tariff", which gives it. Remove one of the two.',
      );
    const all = { ...charges, ...market.buy?.demand_charges };
    const buy = JSON.parse(
      JSON.stringify({ ...given, ...market.buy, demand_charges: Object.keys(all).length > 0 ? all : undefined }),
    );
    notes.push(...reader.remarks(market, spec, series).map((remark) => `${showPath(path)} ${remark}`));
    const isGross = market.sell && !market.sell.net_metering && reader.isBuyAllSellAll;
    const sell = isGross ? { sell: { gross_metering: true, ...market.sell } } : {};
    const appliesTo = [
      ...Object.entries(given).flatMap(([key, value]) => (value === undefined ? [] : key)),
      ...Object.keys(charges).flatMap((key) => (market.buy?.demand_charges?.[key] ? [] : `demand_charges.${key}`)),
    ];
    const tariff = JSON.parse(JSON.stringify({ applies_to: appliesTo, ...reader.eligibility(), ...terms }));
    const before = expanded;
    expanded = {
      value: withValue(
        withValue(before.value, ["markets", name], { ...market, ...sell, tariff, buy }),
        ["series", series],
        { schedule },
      ),
      at: (other) =>
        before.at(
          (other[0] === "series" && other[1] === series) ||
            (other[0] === "markets" && other[1] === name && valueAt(before.value, other) === undefined)
            ? path
            : other,
        ),
    };
  }
  return { ...expanded, notes };
}

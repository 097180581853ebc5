// Several variants as the futures of one design.

import { hashOf } from "../../basics/hash.js";
import { showNumber, sum } from "../../basics/numbers.js";
import { sortedEntries } from "../../basics/tree.js";
import { type Asset, assetKey, isOpen, showOwner } from "../../model/system/flows.js";
import { futuresOf, operatedIn, type System } from "../../model/system/system.js";
import { faultAt, metricUnit } from "../../scenario/scenario.js";

const horizonOf = ({ scenario: { value } }: System) =>
  value.finance?.periods && [value.finance.periods, value.finance.project_life];

const choosable = ({ assets }: System) => new Map(assets.filter(isOpen).map((asset) => [assetKey(asset), asset]));

const offerOf = (asset: Asset | undefined) =>
  asset && hashOf([asset.min, asset.max, asset.fewest, asset.most, asset.stock]);

/** An asset that one offers, and the other does not offer alike. */
function oddAssetOf(one: System, other: System): Asset | undefined {
  const [own, its] = [choosable(one), choosable(other)];
  return [...own, ...its].find(([key]) => offerOf(own.get(key)) !== offerOf(its.get(key)))?.[1];
}

/** Whether the futures of a pathway could share the purchases of every period. */
export function offerAlike(joint: System): boolean {
  const [first, ...others] = futuresOf(joint).map(({ system }) => operatedIn(system));
  return others.every((own) => own.every((period, index) => !oddAssetOf(period, first[index])));
}

/** Refuses futures that cannot share a design, or whose metrics cannot be added up. */
export function joinFutures(futures: NonNullable<System["futures"]>): System {
  const [{ system: first }] = futures;
  const other = `the future "${first.scenario.variant}"`;
  for (const { system } of futures) {
    if (hashOf(horizonOf(system)) !== hashOf(horizonOf(first)))
      throw faultAt(
        system.scenario,
        ["finance"],
        `has other periods or another project_life than ${other}, so they cannot share a first step. State the same in all.`,
      );
    const odd = oddAssetOf(system, first);
    if (odd)
      throw faultAt(
        system.scenario,
        odd.path,
        `is not offered in the same sizes${odd.stock ? ", or with the same stock," : ""} as in ${other}, so they cannot share a design. Offer the same in all.`,
      );
    const [indices, others] = [system, first].map(({ scenario }) =>
      sortedEntries(scenario.value.indices).map(([name, own]) => (own.relative_to ? [name, own] : name)),
    );
    if (hashOf(indices) !== hashOf(others))
      throw faultAt(
        system.scenario,
        ["indices"],
        `are not those of ${other}. State the same in all; only the weights of one without "relative_to" may differ.`,
      );
    if (system.metrics.join() !== first.metrics.join())
      throw faultAt(system.scenario, ["impacts"], `are not those of ${other}. Count the same in all.`);
    for (const metric of system.metrics) {
      const [unit, its] = [system, first].map(({ scenario }) => metricUnit(scenario.value, metric));
      if (unit !== its)
        throw faultAt(
          system.scenario,
          metric === "cost" ? ["currency"] : ["impacts", metric, "unit"],
          `is "${unit}", but "${its}" in ${other}, so they cannot be weighed. Use one unit in all.`,
        );
    }
    const [time, its] = [system, first].map(({ timeline }) => timeline);
    if (time.years !== its.years || Math.abs(time.yearShare / its.yearShare - 1) > 0.01)
      throw faultAt(
        system.scenario,
        ["time"],
        `is not as long as in ${other}, so their costs cannot be weighed. Give all one span, or time.stands_for: year.`,
      );
  }
  const total = sum(futures.map(({ weight }) => weight));
  const sideTotals = [...new Set(futures.flatMap(({ system }) => system.sideTotals))];
  return { ...first, sideTotals, futures: futures.map(({ system, weight }) => ({ system, weight: weight / total })) };
}

/** Only what is to be chosen is shared, so futures with fixed sizes of their own are no single design. */
export function notesOnFutures(system: System): string[] {
  const futures = futuresOf(system).map((future) => future.system);
  const fixed = futures.map(
    ({ assets }) => new Map(assets.filter((each) => !isOpen(each)).map((each) => [assetKey(each), each])),
  );
  return [...new Map(fixed.flatMap((own) => [...own]))].flatMap(([key, asset]) => {
    const sizes = fixed.map((own) => {
      const { max = 0, most = 0 } = own.get(key) ?? {};
      return most === 0 ? 0 : max * most;
    });
    const shown = sizes.map(
      (size, index) =>
        `${size < Infinity ? `${showNumber(size)} ${asset.unit}` : "unlimited"} in ${futures[index].scenario.variant}`,
    );
    return new Set(sizes).size > 1
      ? `The futures differ in the fixed size of ${showOwner(asset)} (${shown.join(", ")}), so they share only the sizes that are chosen.`
      : [];
  });
}

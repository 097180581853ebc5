// Several variants as the futures of one design.

import { sum } from "../basics/numbers.js";
import type { Asset } from "../model/system/flows.js";
import { assetKey, isOpen } from "../model/system/flows.js";
import type { System } from "../model/system/system.js";
import { faultAt, metricUnit } from "../scenario/scenario.js";

/** Refuses futures that cannot share a design, or whose metrics cannot be added up. */
export function joinFutures(futures: NonNullable<System["futures"]>): System {
  const [{ system: first }] = futures;
  const choosable = ({ assets }: System) => new Map(assets.filter(isOpen).map((asset) => [assetKey(asset), asset]));
  const rangeOf = (asset: Asset | undefined) => asset && [asset.min, asset.max, asset.fewest, asset.most].join();
  const other = `the future "${first.scenario.variant}"`;
  for (const { system } of futures) {
    const [own, shared] = [choosable(system), choosable(first)];
    const odd = [...own, ...shared].find(([key]) => rangeOf(own.get(key)) !== rangeOf(shared.get(key)))?.[1];
    if (odd)
      throw faultAt(
        system.scenario,
        odd.path,
        `is not offered in the same sizes as in ${other}, so they cannot share a design. Offer the same in all.`,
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
  return { ...first, futures: futures.map(({ system, weight }) => ({ system, weight: weight / total })) };
}

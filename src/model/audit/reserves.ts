// Checks that each reserve is held, and that its holders could give it.

import { groupBy } from "../../basics/memo.js";
import { sum } from "../../basics/numbers.js";
import { capacityOf } from "../system/components.js";
import { usableSize } from "../system/design.js";
import type { Asset, Flow } from "../system/flows.js";
import { heldFor, type Reserve, topLoadOf } from "../system/rules.js";
import type { Auditor } from "./auditor.js";

export function auditReserves(auditor: Auditor): void {
  const { reserves, timeline } = auditor.system;
  for (const reserve of reserves) {
    const [{ holders, need, max }, name] = [reserve, `reserves.${reserve.name}`];
    const all = holders.map((asset) => auditor.auxiliary(asset, heldFor(reserve)));
    for (const step of timeline.steps) {
      const [held, { index }] = [all.map((own) => own[step.index]), step];
      const shares = need?.shares.map(({ flows, share }) => share[index] * auditor.power(flows, step)) ?? [];
      if (need) auditor.equal(name, "its need", sum(held), need.kw[index] + sum(shares), step);
      auditor.atMost(name, "its max", sum(held), max[index], step);
      auditor.atMost(name, "being upward", 0, Math.min(0, ...held), step);
    }
  }
  const pairs = reserves.flatMap((reserve) => reserve.holders.map((asset) => ({ reserve, asset })));
  for (const [asset, own] of groupBy(pairs, (pair) => pair.asset))
    auditHeadroom(
      auditor,
      asset,
      own.map(({ reserve }) => reserve),
    );
}

function auditHeadroom(auditor: Auditor, asset: Asset, reserves: readonly Reserve[]): void {
  const { system, plan } = auditor;
  const isIt = (part: { asset: Asset }) => part.asset === asset;
  const [converter, renewable, store] = [
    system.converters.find(isIt),
    system.renewables.find(isIt),
    system.stores.find(isIt),
  ];
  const all = reserves.map((reserve) => auditor.auxiliary(asset, heldFor(reserve)));
  const [sized, levels] = [plan.sizes[asset.id], plan.levels.get(asset)];
  for (const step of system.timeline.steps) {
    const { index } = step;
    const within = (given: readonly Flow[], most: number) =>
      auditor.atMost(
        asset,
        "its room for reserve",
        sum(all.map((held) => held[index])) + auditor.power(given, step),
        most,
        step,
      );
    const running = converter?.committed ? (plan.running.get(asset)?.[index] ?? 0) / (sized.units || 1) : 1;
    if (converter)
      within(
        converter.modes.map(({ rated }) => rated.flow),
        running * sized.size * topLoadOf(converter, index),
      );
    if (renewable) within([renewable.flow], usableSize(sized) * renewable.yields[index]);
    if (!store || !levels) continue;
    const [{ discharge, power, level }, capacity] = [store, capacityOf(store, plan.sizes, index)];
    const limits = [discharge.rate && discharge.rate * capacity, power && plan.sizes[power.id].size];
    within([discharge.flow], Math.min(discharge.max[index], ...limits.map((limit) => limit ?? Infinity)));
    const kwh = sum(all.map((held, at) => held[index] * reserves[at].lasts)) / discharge.efficiency[index];
    const least = Math.min(levels.before[index], levels.after[index]);
    auditor.atMost(asset, "the level that its reserve needs", kwh + level.min * capacity, least, step);
  }
}

// Checks that what is in service was there or was bought, and is within its life.

import { clamp, sum } from "../../basics/numbers.js";
import { usableSize } from "../system/design.js";
import { EXISTING, vintagesOf } from "../system/vintages.js";
import type { Auditor } from "./auditor.js";

export function auditStock(auditor: Auditor): void {
  for (const asset of auditor.system.assets) {
    if (!asset.stock) continue;
    const [sized, { existing, vintages: terms, offer }] = [auditor.plan.sizes[asset.id], asset.stock];
    const vintages = vintagesOf(asset, sized);
    const served = (weightOf: (index: number) => number) =>
      sum(vintages.map(({ serving }, index) => serving.size * weightOf(index)));
    auditor.equal(
      asset,
      "the sum of its vintages",
      sized.size,
      served(() => 1),
    );
    auditor.equal(
      asset,
      "its degradation",
      usableSize(sized),
      served((index) => terms[index].usable),
    );
    auditor.atMost(asset, "what is there already", vintages[EXISTING].bought.size, existing.size);
    for (const [index, { bought, serving }] of vintages.entries()) {
      auditor.atMost(asset, "the life of a purchase", serving.size, terms[index].serves ? bought.size : 0);
      if (offer.fewest === 0)
        auditor.equal(
          asset,
          "being bought in units",
          bought.size,
          clamp(bought.size, bought.units * offer.min, bought.units * offer.max),
        );
    }
  }
}

/** A purchase stays what it was, and what has been retired does not come back. */
export function auditSuccession(auditor: Auditor): void {
  const periods = auditor.plan.periods ?? [];
  for (const asset of auditor.system.assets.filter(({ stock }) => stock?.isStaged)) {
    const all = periods.map(({ sizes }) => vintagesOf(asset, sizes[asset.id]));
    for (const [period, later] of all.slice(1).entries())
      for (const [index, { bought, serving }] of all[period].entries()) {
        auditor.equal(asset, "what was bought earlier", later[index].bought.size, bought.size);
        auditor.atMost(asset, "staying retired", later[index].serving.size, serving.size);
      }
  }
}

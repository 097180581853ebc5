// The rows of `operation` and `flexibility`.

import { servicesOf } from "../model/read/flexibility.js";
import { cyclesOf, statisticsOf } from "../model/read/operation.js";
import type { Asset, Owner } from "../model/system/flows.js";
import { magnitudeOf } from "../model/system/magnitude.js";
import type { CostedPlan } from "../model/system/plan.js";
import { yearlyEnergy } from "../model/system/weighting.js";
import { denoised, yearNumber } from "./point-tables.js";
import type { Cell } from "./table.js";

const leadOf = ({ system }: CostedPlan, { site, component, model }: Owner, year: number): Cell[] => [
  yearNumber(system, year),
  site,
  component,
  model,
];

export function operationRows(costed: CostedPlan): Cell[][] {
  const { converters, stores } = costed.system;
  const isBuilt = ({ asset }: { asset: Asset }) => costed.plan.sizes[asset.id].size > 0;
  return [
    ...converters
      .filter(isBuilt)
      .flatMap((converter) =>
        statisticsOf(costed, converter).map(
          ({ runningHours, starts, fullLoadHours = null, efficiency = null }, year) => [
            ...leadOf(costed, converter.asset, year),
            ...[runningHours, starts, fullLoadHours, efficiency, null, null],
          ],
        ),
      ),
    ...stores
      .filter((store) => isBuilt(store) && !store.asset.unlimited)
      .flatMap((store) =>
        cyclesOf(costed, store).map(({ cycles, life = null }, year) => [
          ...leadOf(costed, store.asset, year),
          ...[null, null, null, null, cycles, life],
        ]),
      ),
  ];
}

export function flexibilityRows(costed: CostedPlan): Cell[][] {
  const { system } = costed;
  return servicesOf(costed).flatMap(({ owner, kind, reserve, power }) =>
    yearlyEnergy(system.timeline, power).map((kwh, year) => [
      ...leadOf(costed, owner, year),
      kind,
      reserve,
      denoised(kwh, 1e-4 * magnitudeOf(system)),
    ]),
  );
}

// The sizes of tanks, as the volumes that their scenario speaks in.

import { showNumber } from "../../basics/numbers.js";
import { showOwner } from "../system/flows.js";
import type { CostedPlan } from "../system/plan.js";
import { volumeOf } from "../system/tanks.js";

export const notesOnTanks = ({ system, plan }: CostedPlan): string[] =>
  system.stores.flatMap(({ asset }) => {
    const { size } = plan.sizes[asset.id];
    const volume = size > 0 && size < Infinity && volumeOf(system.scenario, asset.component, size);
    return volume
      ? `The ${showNumber(size)} kWh of ${showOwner(asset)} are ${showNumber(volume.amount)} ${volume.unit}.`
      : [];
  });

import { ancillary } from "./ancillary/ancillary.js";
import type { Component } from "./component.js";
import { converter } from "./converter/converter.js";
import { demand } from "./demand/demand.js";
import { fee } from "./fee/fee.js";
import { link } from "./link/link.js";
import { market } from "./market/market.js";
import { measure } from "./measure/measure.js";
import { renewable } from "./renewable/renewable.js";
import { store } from "./store/store.js";
import { vehicle } from "./vehicle/vehicle.js";

/** Every component, in the order in which they are described. A demand needs the measures to come before it, and an ancillary all equipment. */
export const COMPONENTS: readonly Component[] = [
  measure,
  demand,
  vehicle,
  market,
  converter,
  renewable,
  store,
  link,
  fee,
  ancillary,
];

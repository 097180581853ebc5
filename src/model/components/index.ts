import { ancillary } from "./ancillary/ancillary.js";
import type { Component } from "./component.js";
import { converter } from "./converter/converter.js";
import { demand } from "./demand/demand.js";
import { fee } from "./fee/fee.js";
import { link } from "./link/link.js";
import { market } from "./market/market.js";
import { renewable } from "./renewable/renewable.js";
import { store } from "./store/store.js";

/** Every component, in the order in which they are described. An ancillary needs all equipment to come before it. */
export const COMPONENTS: readonly Component[] = [demand, market, converter, renewable, store, link, fee, ancillary];

// A system as it is during an outage: on the real calendar, with only its critical load, and with no prices.
//
// Minimum loads hold. Minimum times, ramps, running hours and the site's own rules give way, and no load is moved.

import { picked } from "../../basics/arrays.js";
import { extent, isSteady } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import { componentSections, faultAt, sectionOf } from "../../scenario/scenario.js";
import type { Converter, Store } from "../system/components.js";
import { calendarOf, stepsFrom } from "../system/outage-calendar.js";
import { ownerOf, partsOf } from "../system/parts.js";
import type { Outage } from "../system/rules.js";
import type { System } from "../system/system.js";
import { cutComponents, cutterOf } from "./on-steps.js";

export interface Island {
  /** On every step of the data. */
  readonly system: System;
  readonly without: readonly string[];
  /** Whether the mean of two ways to run it is a way to run it too. */
  readonly isConvex: boolean;
}

/** Without `hours`, it lasts for as long as it is survived. */
export type Failure = Pick<Outage, "without" | "isWaived"> & { readonly hours?: number };

/** Load without a price may go unmet only if it `mayFail`. */
export function islandOf(ordinary: System, { without, isWaived, hours = Infinity }: Failure, mayFail: boolean): Island {
  const system = calendarOf(ordinary);
  const flows = [...system.flows];
  const demands = system.demands.map((demand) => {
    const { flow, load, critical, lostLoad } = demand;
    const unmet =
      mayFail || lostLoad ? { ...flow, id: flows.length, direction: "out" as const, mode: "lost" } : undefined;
    if (unmet) flows.push(unmet);
    return {
      ...demand,
      ...{ unmet, shift: undefined, charging: undefined },
      load: load.map((kw, step) => (isWaived && !lostLoad ? 0 : Math.max(0, kw) * critical[step])),
    };
  });
  const nodes = system.nodes.map((node) => ({
    ...node,
    supply: [
      ...node.supply.filter(({ mode }) => mode !== "unmet"),
      ...demands.flatMap(({ flow, unmet }) => (unmet && node.use.includes(flow) ? unmet : [])),
    ],
  }));
  const converters = system.converters.map((converter) => ({
    ...converter,
    committed: converter.minLoad > 0 || converter.curve !== undefined,
    ...{ minUp: 0, minDown: 0, wasRunning: false, maxRamp: Infinity, maxRunningHours: Infinity },
  }));
  /** A store keeps its least level, as in ordinary operation, unless even a full one would leak below it. */
  const levelOf = ({ asset, level: { max }, minInOutage: min, loss, charge, fade }: Store): Store["level"] => {
    if (!isSteady(fade))
      throw faultAt(
        system.scenario,
        [...asset.path, "degradation"],
        "cannot be followed through outages over finance.years. Use finance.periods in their place.",
      );
    const level = { min, max, start: 0 };
    if (min === 0 || loss === 0) return level;
    const node = nodes.find(({ use }) => use.includes(charge.flow));
    const isNeeded = node?.use.some((flow) => {
      const demand = demands.find((each) => each.flow === flow);
      return demand
        ? extent(demand.load).max > 0
        : /^(converters|links)$/.test(sectionOf(system.scenario.value, flow.component) ?? "");
    });
    if (!isNeeded) return { ...level, min: 0 };
    return { ...level, below: max * (1 - loss) ** hours < min ? "idle" : mayFail ? "failing" : undefined };
  };
  const island = {
    ...system,
    routes: system.routes.filter(({ market }) => market === undefined || !without.includes(market)),
    ...{ flows, demands, nodes, converters, running: [], bills: [], constraints: [], reserves: [], outages: [] },
    renewables: system.renewables.map((renewable) => ({ ...renewable, curtail: true })),
    stores: system.stores.map((store) => ({ ...store, level: levelOf(store) })),
  };
  const working = componentSections().map((section) => [
    section,
    partsOf(island, section).filter((part) => !without.includes(ownerOf(part).component)),
  ]);
  const isSwitched = ({ asset, committed, oneModeAtATime }: Converter) =>
    (committed || oneModeAtATime) && asset.most > 0 && !without.includes(asset.component);
  return { system: { ...island, ...Object.fromEntries(working) }, without, isConvex: !converters.some(isSwitched) };
}

/** An island for so many hours from one step. */
export function eventSystemOf(system: System, start: number, length: number): System {
  const whole = system.timeline;
  const { indices, hours } = stepsFrom(whole, start, length);
  const period = { day: "", steps: [] as Step[] };
  for (const [index, own] of hours.entries()) period.steps.push({ index, hours: own, weight: 1, year: 0, period });
  const timeline = {
    ...whole,
    ...{ steps: period.steps, periods: [period], years: 1 },
    constant: (value: number) => new Float64Array(hours.length).fill(value),
    timeOf: ({ index }: Step) => whole.timeOf(whole.steps[indices[index]]),
  };
  const cut = cutterOf(system, (series) =>
    series instanceof Float64Array ? picked(series, indices) : Uint8Array.from(indices, (index) => series[index]),
  );
  return { ...system, timeline, ...cutComponents(system, cut) };
}

/** The price of lost load that counts as 1, so that losses are of one size with the flows. */
export const unitPriceOf = ({ demands }: System): number =>
  Math.max(0, ...demands.map(({ lostLoad }) => (lostLoad ? extent(lostLoad.rate).max : 0))) || 1;

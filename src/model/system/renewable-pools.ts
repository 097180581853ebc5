// Where renewable energy can go: from a carrier at a site into stores, and through converters and links to others.

import { extent, sum } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import type { Converter, Store } from "./components.js";
import type { Flow } from "./flows.js";
import type { System } from "./system.js";

/** A way on from a pool, in which share × taken − given is lost. */
export interface Outlet {
  readonly taken: Flow;
  readonly given: readonly Flow[];
  share(step: Step): number;
  /** The share of a kWh that is sure to be lost. */
  sureLoss(step: Step): number;
}

/** A converter's mode, or one way of a link. */
export interface ConversionPath extends Outlet {
  readonly outputs: readonly Flow[];
  /** The least that comes out of a kWh, where that is more than 1. */
  readonly gain: number;
}

/** A carrier at a site that renewable energy can reach. */
export interface Pool {
  /** The most renewable kWh that one of its kWh can stand for. After a heat pump, it is less than 1. */
  readonly weight: number;
  readonly supply: readonly Flow[];
  readonly green: readonly Flow[];
  /** The supplies that cannot be renewable. */
  readonly others: readonly Flow[];
  readonly demanded: readonly Flow[];
  readonly unmet: readonly Flow[];
  /** What is sold or dumped. */
  readonly leaving: readonly Flow[];
  readonly stores: readonly (Store & Outlet)[];
  readonly passages: readonly ConversionPath[];
}

const canBeBuilt = ({ asset }: Pick<Store, "asset">) => asset.most > 0 && asset.max > 0;

function passagesThrough({ modes, curve }: Converter, steps: readonly Step[]): ConversionPath[] {
  return modes.map(({ input: taken, outputs: own }) => {
    const outputs = own.map(({ flow }) => flow);
    const yields = steps.map(({ index }) => sum(own.map(({ efficiency }) => efficiency[index])));
    const { min, max } = extent(yields.filter((each) => each > 0));
    if (curve)
      return {
        taken,
        outputs,
        gain: 1,
        given: max > 1 ? [] : outputs,
        share: () => Number(max <= 1),
        sureLoss: () => 0,
      };
    const loss = ({ index }: Step) => Math.max(0, 1 - yields[index]);
    return { taken, outputs, gain: Math.max(1, min), given: [], share: loss, sureLoss: loss };
  });
}

function passagesOf({ converters, links: all, timeline }: System): ConversionPath[] {
  const links = all.flatMap(({ ways, efficiency }) => {
    const loss = () => 1 - efficiency;
    return ways.map(({ sent, received }) => ({
      taken: sent,
      outputs: [received],
      gain: 1,
      given: [],
      share: loss,
      sureLoss: loss,
    }));
  });
  return [...converters.filter(canBeBuilt).flatMap((each) => passagesThrough(each, timeline.steps)), ...links];
}

function asOutlet(store: Store): Store & Outlet {
  const { charge, discharge } = store;
  const best = extent(discharge.efficiency).max;
  const sureLoss = ({ index }: Step) => Math.max(0, 1 - charge.efficiency[index] * best);
  return { ...store, taken: charge.flow, given: [discharge.flow], share: () => 1, sureLoss };
}

export function poolsOf(system: System): Pool[] {
  const { nodes, renewables, markets, demands, stores } = system;
  // Under gross metering, the sources' output and its sale pass the site by.
  const apart = system.routes.flatMap(({ market, lesser, greater }) => (market ? [...lesser, ...greater] : []));
  const all = passagesOf(system).map((passage) => ({
    ...passage,
    outputs: passage.outputs.filter((flow) => !apart.includes(flow)),
  }));
  const from = ({ use }: (typeof nodes)[number]) => all.filter(({ taken }) => use.includes(taken));
  const sources = renewables
    .filter(canBeBuilt)
    .map(({ flow }) => flow)
    .filter((flow) => !apart.includes(flow));
  const suppliedBy = (flows: readonly Flow[]) =>
    nodes.filter(({ supply }) => flows.some((flow) => supply.includes(flow)));

  const weights = new Map(suppliedBy(sources).map((node) => [node, 1]));
  for (const _round of nodes)
    for (const [node, weight] of [...weights])
      for (const { outputs, gain } of from(node))
        for (const next of suppliedBy(outputs)) weights.set(next, Math.max(weights.get(next) ?? 0, weight / gain));
  const passedOn = [...weights.keys()].flatMap(from).flatMap(({ outputs }) => outputs);
  const carrying = [...apart, ...sources, ...passedOn, ...stores.map(({ discharge }) => discharge.flow)];

  return [...weights].map(([node, weight]) => ({
    weight,
    supply: node.supply,
    green: node.supply.filter((flow) => sources.includes(flow)),
    others: node.supply.filter((flow) => flow.mode !== "unmet" && !carrying.includes(flow)),
    demanded: node.use.filter((flow) => demands.some((demand) => demand.flow === flow)),
    unmet: node.supply.filter(({ mode }) => mode === "unmet"),
    leaving: node.use.filter(
      (flow) => flow === node.dump || markets.some(({ sell, isGross }) => sell?.flow === flow && !isGross),
    ),
    stores: stores.filter((store) => canBeBuilt(store) && node.use.includes(store.charge.flow)).map(asOutlet),
    passages: from(node),
  }));
}

/** The kWh that each kWh by which a store ends below its start level may have given. They were not renewable. */
export const perKwhDrawnDown = ({ discharge, level }: Store, { timeline }: System): number =>
  level.start === undefined || level.repeats
    ? 0
    : extent(discharge.efficiency).max * (level.carried ? 1 : timeline.steps[0].weight);

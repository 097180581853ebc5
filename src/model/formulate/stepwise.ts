// A system whose steps are independent, as a problem that needs no solver.

import { remember } from "../../basics/memo.js";
import { extent, isSteady, range, sum } from "../../basics/numbers.js";
import { type Candidate, type Offer, type StepCosts, type StepProblem, unpack } from "../../solver/problem/stepwise.js";
import { candidatesOf } from "../system/candidates.js";
import { amountOfBasis, type StandingCharge } from "../system/charges.js";
import { type Converter, type Curve, isMovable } from "../system/components.js";
import { type Sized, usableSize } from "../system/design.js";
import type { Asset, Flow } from "../system/flows.js";
import { sectionBeyond } from "../system/parts.js";
import type { Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import { settledSize } from "../system/vintages.js";
import { worthOf } from "../system/weighting.js";

export interface StepModel {
  readonly problem: StepProblem;
  planOf(values: Float64Array): Plan;
}

/** Each two-sided market doubles the work. */
const MOST_TWO_SIDED = 3;

const isFixed = (asset: Asset) =>
  asset.unlimited || asset.most === 0 || (asset.min === asset.max && asset.fewest === asset.most);
/** How a candidate can run, if that is the same in every step. */
function curveOf({ asset, modes, curve, availability, minLoad }: Converter): Curve | undefined {
  const [{ input, outputs, rated }] = modes;
  if (
    modes.length > 1 ||
    asset.min !== asset.max ||
    extent(availability).min < 1 ||
    !outputs.every(({ efficiency }) => isSteady(efficiency))
  )
    return undefined;
  const pointAt = (load: number) =>
    [1, ...outputs.map(({ efficiency }) => efficiency[0])].map(
      (share) => (share * load * asset.max) / rated.efficiency[0],
    );
  return (
    curve ?? {
      flows: [input, ...outputs.map(({ flow }) => flow)],
      segments: [{ from: pointAt(minLoad), to: pointAt(1) }],
      lowest: minLoad,
    }
  );
}

function linksSteps(system: System): boolean {
  const { routes, bills, markets, converters, running } = system;
  const remembers = ({ minUp, minDown, maxRamp, maxRunningHours }: Converter) =>
    minUp > 0 || minDown > 0 || maxRamp < Infinity || maxRunningHours < Infinity;
  return (
    sectionBeyond(system, ["demands", "markets", "converters", "renewables"]) !== undefined ||
    routes.length + bills.length + system.constraints.length + system.outages.length > 0 ||
    system.reserves.length + system.allowances.length > 0 ||
    (system.futures ?? system.pathway) !== undefined ||
    system.assets.some(({ stock }) => stock?.isStaged && !stock.kept) ||
    markets.some(({ connection }) => connection) ||
    system.demands.some((demand) => isMovable(demand) || demand.cuts) ||
    converters.some(remembers) ||
    running.some(({ per }) => !("flow" in per))
  );
}

/**
 * The system as a choice among candidates, each of which can be run step by step; or nothing, if it has another shape.
 * The rest must be of fixed size, and any converter in it must make one thing from a fuel that is bought without limit.
 */
export function stepModel(system: System): StepModel | undefined {
  const { timeline, nodes, markets, renewables, demands } = system;
  const isPlain = ({ modes, committed }: Converter) =>
    !committed && modes.length === 1 && modes[0].outputs.length === 1;
  // With no choice to make, one engine that is there already can take the candidate's place.
  const present = system.converters
    .filter((each) => !isPlain(each) && each.asset.fewest === 1 && each.asset.most === 1)
    .slice(0, 1);
  const assets = system.choices.length === 0 ? present.map(({ asset }) => asset) : candidatesOf(system);
  if (!assets || linksSteps(system) || !system.assets.every((asset) => assets.includes(asset) || isFixed(asset)))
    return undefined;
  const curves = system.converters
    .filter(({ asset }) => assets.includes(asset))
    .map((converter) => ({ converter, curve: curveOf(converter) }));
  const plain = system.converters.filter(({ asset }) => !assets.includes(asset) && asset.most > 0);
  if (curves.some(({ curve }) => !curve) || !plain.every(isPlain)) return undefined;
  if (markets.filter(({ buy, sell }) => buy && sell).length > MOST_TWO_SIDED) return undefined;

  const byStep = (value: (index: number) => number) => Float64Array.from(timeline.steps, ({ index }) => value(index));
  const poolOf = (flow: Flow) => nodes.findIndex(({ supply, use }) => supply.includes(flow) || use.includes(flow));
  const sized = (asset: Asset, share: Float64Array) =>
    share.map((part) => (part === 0 ? 0 : part * usableSize(settledSize(asset))));
  const bottomless = nodes.map(({ supply, dump, use }) => {
    const endless = supply.every((flow) =>
      markets.some(({ buy }) => buy?.flow === flow && extent(buy.max).min === Infinity),
    );
    const returned =
      markets.some(({ sell }) => sell && use.includes(sell.flow)) ||
      demands.some(({ flow, load }) => use.includes(flow) && extent(load).min < 0);
    return supply.length > 0 && endless && !dump && !returned;
  });
  if (plain.some(({ modes }) => !bottomless[poolOf(modes[0].input)])) return undefined;

  const given = [
    ...demands.map(({ flow, load }) => ({ flow, power: load })),
    ...renewables
      .filter(({ curtail }) => !curtail)
      .map(({ asset, flow, yields }) => ({ flow, power: sized(asset, yields) })),
  ];
  const offer = (flow: Flow, max: Float64Array, more: Partial<Offer> = {}) => ({
    flow,
    offer: { sign: signOf(flow), max, costs: costsOf(system, [[flow]]), ...more },
  });
  const offers = [
    ...markets.flatMap(({ buy, sell }) =>
      [buy, sell].flatMap((trade) => (trade ? [offer(trade.flow, trade.max)] : [])),
    ),
    ...renewables.filter(({ curtail }) => curtail).map(({ asset, flow, yields }) => offer(flow, sized(asset, yields))),
    ...demands.flatMap(({ unmet, load }) =>
      unmet
        ? [
            offer(
              unmet,
              load.map((kw) => Math.max(0, kw)),
            ),
          ]
        : [],
    ),
    ...nodes.flatMap(({ dump }) =>
      dump
        ? [
            offer(
              dump,
              byStep(() => Infinity),
            ),
          ]
        : [],
    ),
    ...plain.map(({ asset, availability, modes: [{ input, rated }] }) => {
      const amount = rated.efficiency.map((efficiency) => 1 / efficiency);
      return offer(rated.flow, sized(asset, availability), {
        draws: { pool: poolOf(input), amount },
        costs: costsOf(system, [[rated.flow], [input, amount]]),
      });
    }),
  ];
  const offersOf = nodes.map((_, pool) => offers.filter(({ flow }) => poolOf(flow) === pool));
  const pools = offersOf.map((own, pool) => {
    const here = given.filter(({ flow }) => poolOf(flow) === pool);
    const excluded = (flow: Flow) =>
      own.findIndex((other) => markets.some(({ buy, sell }) => sell?.flow === flow && buy?.flow === other.flow));
    return {
      demand: byStep((step) => sum(here.map(({ flow, power }) => -signOf(flow) * power[step]))),
      offers: own.map(({ flow, offer }) => (excluded(flow) < 0 ? offer : { ...offer, excludes: excluded(flow) })),
      bottomless: bottomless[pool],
    };
  });

  const sizesWith = (chosen?: Asset) =>
    system.assets.map((asset) =>
      asset === chosen && !asset.stock?.kept
        ? { size: asset.max, units: 1 }
        : assets.includes(asset) && asset.fewest === 0
          ? { size: 0, units: 0 }
          : settledSize(asset),
    );
  const candidates = [undefined, ...curves].map((each): Candidate => {
    const ports = (each?.curve?.flows ?? []).map((flow) => ({
      pool: poolOf(flow),
      sign: signOf(flow),
      costs: costsOf(system, [[flow]]),
    }));
    return {
      fixed: standingTotals(system, sizesWith(each?.converter.asset)),
      ports,
      segments: each?.curve?.segments ?? [],
    };
  });
  const unavoidable = costsOf(
    system,
    given.map(({ flow, power }) => [flow, power]),
  );
  const constant = Object.fromEntries(system.metrics.map((metric) => [metric, sum(unavoidable[metric] ?? [])]));
  const problem = { steps: timeline.steps.length, constant, pools, candidates };

  const planOf = (values: Float64Array): Plan => {
    const solution = unpack(problem, values);
    const chosen = curves[solution.candidate - 1];
    const flows = new Array<Float64Array>(system.flows.length).fill(byStep(() => 0));
    for (const { flow, power } of given) flows[flow.id] = power;
    for (const [port, flow] of (chosen?.curve?.flows ?? []).entries()) flows[flow.id] = solution.ports[port];
    for (const [pool, own] of offersOf.entries())
      for (const [index, { flow }] of own.entries()) flows[flow.id] = solution.offers[pool][index];
    for (const { input, rated } of plain.map(({ modes }) => modes[0]))
      flows[input.id] = flows[rated.flow.id].map((power, step) => power / rated.efficiency[step]);
    return {
      sizes: sizesWith(chosen?.converter.asset),
      flows,
      levels: new Map(),
      running: new Map(chosen?.converter.committed ? [[chosen.converter.asset, solution.running]] : []),
    };
  };
  return { problem, planOf };
}

const signOf = (flow: Flow): 1 | -1 => (flow.direction === "out" ? 1 : -1);

/** What a kW of something costs in each step, where it brings about these flows, each times a factor. */
function costsOf(system: System, flows: readonly (readonly [Flow, Float64Array?])[]): StepCosts {
  const { steps } = system.timeline;
  const costs = new Map<string, Float64Array>();
  for (const [flow, factor] of flows) {
    for (const charge of system.running.filter(({ per }) => "flow" in per && per.flow === flow)) {
      const { metric, rate } = charge;
      const worth = range(system.timeline.years).map((year) => worthOf(system, charge, year));
      const own = remember(costs, metric, () => new Float64Array(steps.length));
      for (const { index, weight, hours, year } of steps)
        own[index] += rate[index] * (factor?.[index] ?? 1) * weight * hours * worth[year];
    }
  }
  return Object.fromEntries(costs);
}

function standingTotals(system: System, sizes: readonly Sized[]): Record<string, number> {
  const total = ({ metric, part, per, yearly }: StandingCharge) =>
    (per ? amountOfBasis(sizes, per) : 1) *
    system.timeline.yearShare *
    sum(yearly.map((amount, year) => amount * worthOf(system, { metric, part }, year)));
  return Object.fromEntries(
    system.metrics.map((name) => [name, sum(system.standing.filter(({ metric }) => metric === name).map(total))]),
  );
}

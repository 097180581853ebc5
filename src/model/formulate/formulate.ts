// From a system to a problem: sizes, then operation, then the rules on top, then the totals.

import { remember } from "../../basics/memo.js";
import { counted, showNumber, sum } from "../../basics/numbers.js";
import { faultAt } from "../../scenario/scenario.js";
import { ProblemBuilder } from "../../solver/problem/builder.js";
import type { Problem, Sum } from "../../solver/problem/problem.js";
import { RENEWABLE_SHARE } from "../system/charges.js";
import { usableSize } from "../system/design.js";
import { type Asset, assetKey, isOpen, type Owner, ownerKey, showOwner } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import type { ModelChoice } from "../system/model-choices.js";
import { futuresOf, inFuture, type System, switchesOften } from "../system/system.js";
import { settledSize, type VintagePart } from "../system/vintages.js";
import { chargeExcess } from "./allowances.js";
import { writeBills } from "./bills/bills.js";
import { limitChoice } from "./choices.js";
import { keepConstraint } from "./constraints.js";
import { coverLoads } from "./covers.js";
import { Equations, type Formulator, type Sizing } from "./equations.js";
import { writeOperation } from "./operation.js";
import { writeOutage } from "./outages.js";
import { addUpRenewables } from "./renewable-share.js";
import { writeReserves } from "./reserves.js";
import { givenSizing, NOTHING, sizeAsset } from "./sizing.js";
import { sizeStock } from "./stock.js";
import { addUpMetrics, addUpThroughput, preferFullStores } from "./totals.js";

export interface Formulation {
  readonly problem: Problem;
  /** One for each future and period. */
  readonly all: readonly Equations[];
  readonly ownRows: number;
}

/** A `choice` settles some counts of units beforehand: in a pathway, those of the first period. What it leaves out gets no equations. */
export function formulate(components: readonly Formulator[], system: System, choice: ModelChoice): Formulation {
  const chosen = new Map([...choice].map(([asset, units]) => [assetKey(asset), units]));
  const all = equationsFor(components, system);
  const settled = all.map(
    ({ system: own }): Settled => (system.pathway && own.scenario.period?.index ? new Map() : chosen),
  );
  const leftOut = all.map(({ system: own }, index) => leftOutOf(own, settled[index]));
  refuseTooLarge(system, all, leftOut);
  writeSizes(system, all, settled);
  for (const [index, equations] of all.entries()) writeRules(equations, leftOut[index]);
  for (const equations of all) addUpMetrics(equations);
  const [first] = all;
  const ownRows = first.problem.rowCount;
  for (const [index, equations] of all.entries()) {
    writeCovers(equations, leftOut[index], settled[index], switchesOften(system));
    addUpThroughput(equations);
    if (equations.system.outages.length > 0) preferFullStores(equations);
  }

  return { problem: first.problem.finish(), all, ownRows };
}

/** Counts of units, by `assetKey`. */
type Settled = ReadonlyMap<string, number>;
type LeftOut = (owner: Owner) => boolean;

/** One for each future and period, all in one problem. */
function equationsFor(components: readonly Formulator[], system: System): Equations[] {
  const futures = futuresOf(system);
  const totals = [...system.metrics, ...system.sideTotals];
  const objectives = [
    ...totals,
    ...(system.futures ?? []).flatMap((_, index) => totals.map((name) => inFuture(name, index))),
  ];
  const magnitude = Math.max(...futures.map((future) => magnitudeOf(future.system)));
  const problem = new ProblemBuilder(objectives, magnitude, system.ceiling);
  const pieces = new Map<string, Sum[]>();
  return futures.flatMap(({ system: whole, weight }, index) =>
    (whole.pathway ?? [{ system: whole, weights: undefined }]).map(
      ({ system: own, weights }) =>
        new Equations(own, {
          components,
          problem,
          magnitude,
          pieces,
          weights,
          future: system.futures && { index, weight },
        }),
    ),
  );
}

function leftOutOf({ converters }: System, settled: Settled): LeftOut {
  const keys = new Set(
    converters.flatMap(({ asset }) => (asset.most === 0 || settled.get(assetKey(asset)) === 0 ? ownerKey(asset) : [])),
  );
  return (owner) => keys.size > 0 && keys.has(ownerKey(owner));
}

/** What there is to choose now is chosen once, for all futures. What is bought in later periods is each future's own. */
function writeSizes({ pathway, commitsAtOnce }: System, all: readonly Equations[], settled: readonly Settled[]): void {
  const keyOf = ({ scenario }: System, asset: Asset, part?: VintagePart) =>
    JSON.stringify([scenario.period?.index, assetKey(asset), part?.vintage, part?.of]);
  const chargedIfBuilt = new Set(
    all.flatMap(({ system }) =>
      system.standing.flatMap(({ per }) => (per?.measure === "built" ? keyOf(system, per.asset, per.part) : [])),
    ),
  );
  const shared = new Map<string, Sizing>();
  for (const [index, equations] of all.entries()) {
    const { system } = equations;
    const isLater = Boolean(pathway && system.scenario.period?.index);
    equations.write("sizing", system.assets, showOwner, (_, asset) => {
      const units = settled[index].get(assetKey(asset));
      const isCharged = (part?: VintagePart) => chargedIfBuilt.has(keyOf(system, asset, part));
      const make = () => {
        const inService = units === 0 ? NOTHING : sizeAsset(equations, asset, isCharged(), units);
        const { stock } = asset;
        if (!stock) return inService;
        const before = isLater
          ? all[index - 1].sizings[asset.id]
          : system.inherited && givenSizing(system.inherited[asset.id]);
        return sizeStock(equations, { ...asset, stock }, inService, before, isCharged);
      };
      const isShared = isOpen(asset) && (!isLater || commitsAtOnce);
      equations.sizings.push(isShared ? remember(shared, keyOf(system, asset), make) : make());
    });
  }
}

function writeRules(equations: Equations, isLeftOut: LeftOut): void {
  const { system } = equations;
  writeOperation(equations, isLeftOut);

  equations.write("choice", system.choices, ({ name }) => name, limitChoice);
  equations.write("rule", system.constraints, ({ name }) => name, keepConstraint);
  equations.write(
    "outage",
    system.outages,
    ({ name }) => name,
    (_, outage) => writeOutage(equations, outage, isLeftOut),
  );
  equations.write(
    "share",
    system.sideTotals.filter((name) => name === RENEWABLE_SHARE),
    String,
    addUpRenewables,
  );
  equations.write("allowance", system.allowances, ({ asset }) => showOwner(asset), chargeExcess);
  writeReserves(equations, isLeftOut);
  writeBills(equations);
}

/** On a few steps, a solver finds these cuts for itself. */
function writeCovers(equations: Equations, isLeftOut: LeftOut, settled: Settled, isLong: boolean): void {
  const { system } = equations;
  const converters = system.converters.filter(({ asset }) => !isLeftOut(asset));
  const most = new Map(converters.map((each) => [each, settled.get(assetKey(each.asset)) ?? each.asset.most]));
  equations.write(
    "cover",
    isLong || switchesOften(system) ? system.nodes : [],
    ({ carrier, site }) => `${carrier} ${site}`.trim(),
    (_, node) => coverLoads(equations, node, converters, (each) => most.get(each) ?? 0),
  );
}

/** The solver has 2 GiB, which holds about this many flows over all steps. */
const MOST_FLOW_STEPS = 3_000_000;

function refuseTooLarge(
  { scenario, terms, timeline }: System,
  all: readonly Equations[],
  leftOut: readonly LeftOut[],
): void {
  const flows = Math.max(
    ...all.map(({ system }, index) => system.flows.filter((flow) => !leftOut[index](flow)).length),
  );
  const steps = sum(all.map((equations) => equations.steps.length));
  if (flows * steps <= MOST_FLOW_STEPS) return;
  const size = `gives ${counted(steps, "step")} of ${counted(flows, "flow")}, and the limit is ${showNumber(MOST_FLOW_STEPS)} for the two multiplied.`;
  const remedy =
    terms.design && timeline.years > 1
      ? "Its years could be run one by one, but for an outage, a ratchet, a limit or a constraint that links them. Remove that, lengthen the step, or model fewer years."
      : "Pick typical days with a cluster stage, lengthen the step, or offer fewer years, periods, futures, sites or models.";
  throw faultAt(scenario, ["time"], `${size} ${remedy}`);
}

export function stepsOfColumns(all: readonly Equations[], { lower }: Problem): Int32Array {
  const stepOf = new Int32Array(lower.length).fill(-1);
  let before = 0;
  for (const { blocks, placed, steps } of all) {
    for (const [column, index] of placed) stepOf[column] = before + index;
    for (const first of blocks) for (const { index } of steps) stepOf[first + index] = before + index;
    before += steps.length;
  }
  return stepOf;
}

export function emptyAtTheEnd({ system, levels }: Equations): [number, number][] {
  const wrapping = system.stores.filter(({ level }) => level.start === undefined);
  return wrapping.flatMap(({ asset, level, fade }) =>
    system.timeline.periods.map(({ steps }): [number, number] => {
      const share = Math.max(level.min, level.end?.min ?? 0);
      return [
        levels.get(asset)?.after(steps[steps.length - 1])[0][0] ?? 0,
        share === 0 ? 0 : share * fade[steps[0].index] * usableSize(settledSize(asset)),
      ];
    }),
  );
}

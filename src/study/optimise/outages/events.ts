// Solves many short events of an island with its sizes given, several to a problem.

import pMap from "p-map";
import { InputError } from "../../../basics/errors.js";
import { sum } from "../../../basics/numbers.js";
import { auditOutageEvent } from "../../../model/audit/audit.js";
import { COMPONENTS } from "../../../model/components/index.js";
import { type Failure, type Island, islandOf } from "../../../model/describe/island.js";
import type { Equations, Sizing } from "../../../model/formulate/equations.js";
import { writeOutageEvent } from "../../../model/formulate/outages.js";
import { givenSizing } from "../../../model/formulate/sizing.js";
import { loadPrices } from "../../../model/read/load-duals.js";
import { readPlan } from "../../../model/read/plan.js";
import type { Sized } from "../../../model/system/design.js";
import { isOpen, type Owner, ownerKey } from "../../../model/system/flows.js";
import { magnitudeOf } from "../../../model/system/magnitude.js";
import type { Plan } from "../../../model/system/plan.js";
import type { Node, OutageCut } from "../../../model/system/rules.js";
import type { System } from "../../../model/system/system.js";
import type { Solver } from "../../../solver/executors/cached.js";
import type { Request, Solution } from "../../../solver/job.js";
import { FEWEST_COLUMNS } from "../../../solver/methods/simplex/session.js";
import { ProblemBuilder } from "../../../solver/problem/builder.js";
import { DUAL_TOLERANCE } from "../../../solver/problem/dual-bound.js";
import { constant, evaluate, firstRows, type Sum } from "../../../solver/problem/problem.js";

/** A design in an outage, with all demand free to go unmet. */
export interface IslandedDesign {
  readonly island: Island;
  readonly sizes: readonly Sized[];
  readonly magnitude: number;
  readonly solver: Solver;
}

export interface OutageEvent {
  readonly start: number;
  readonly hours: number;
  /** What each store starts with, by the id of its asset. */
  readonly reserves: ReadonlyMap<number, number>;
}

/** What is to be as small as it can be in an event. */
export type Loss = (equations: Equations, event: OutageEvent) => Sum;

/** Unmet kWh up to this are the solver's rounding. */
export const toleranceOf = ({ magnitude }: IslandedDesign): number => 1e-6 * magnitude;

/** The gap at which a search ends as soon as it has shown that something is lost. */
export const ANY_LOSS = 0.99;

interface EventOptions extends Pick<Request, "gap" | "anyOptimum"> {
  readonly isRelaxed: boolean;
}

/**
 * A batch is just long enough for the interior-point method. `write` puts one item into a problem, and gives a way to
 * read its result.
 */
async function inBatches<T, R>(
  { magnitude, solver }: IslandedDesign,
  items: readonly T[],
  { isRelaxed, gap, anyOptimum }: EventOptions,
  write: (problem: ProblemBuilder, item: T) => { read(values: Float64Array, solution: Solution): R; isWhole: boolean },
): Promise<R[]> {
  function* batches() {
    for (let next = 0; next < items.length;) {
      const builder = new ProblemBuilder(["loss"], magnitude);
      const written = [write(builder, items[next++])];
      // Searches over integers multiply, so each has a problem of its own.
      while (next < items.length && builder.columnCount < FEWEST_COLUMNS && (isRelaxed || !written[0].isWhole))
        written.push(write(builder, items[next++]));
      const problem = builder.finish();
      const linear = {
        ...problem,
        integer: new Uint8Array(problem.lower.length),
        cardinalityRows: firstRows(problem.cardinalityRows, 0),
      };
      yield { problem: isRelaxed ? linear : problem, written };
    }
  }
  const results = await pMap(
    batches(),
    async ({ problem, written }) => {
      const solution = await solver(problem, {
        minimise: [{ loss: 1 }],
        limits: [],
        // A gap on several events together would let one of them fail for nothing.
        gap: written.length === 1 ? gap : 0,
        anyOptimum,
      });
      const { values, status, unlimited } = solution;
      if (unlimited)
        throw new InputError(
          undefined,
          'In an outage, something would gain from two things at once that exclude each other. Give each store and market a "max".',
        );
      if (!values) throw new Error(`An outage in which all load may be shed came out ${status}.`);
      return written.map(({ read }) => read(values, solution));
    },
    { concurrency: 4 },
  );
  return results.flat();
}

const given = ({ size, units, usable }: Sized): Sizing => ({
  ...givenSizing({ size, units, usable }),
  built: constant(1),
});

/** A store that may leak below its least level, or that could burn a by-product by charging and discharging at once. */
function hasEitherOrChoices({ stores, nodes, converters }: System): boolean {
  const byProducts = converters.flatMap(({ modes }) =>
    modes.flatMap(({ outputs }) => (outputs.length > 1 ? outputs : [])),
  );
  const isStuck = ({ dump, supply }: Node) => !dump && byProducts.some(({ flow }) => supply.includes(flow));
  return stores.some(
    ({ level, charge }) =>
      level.below === "idle" || nodes.some((node) => node.use.includes(charge.flow) && isStuck(node)),
  );
}

/** The least loss of each event, and its plan. Unless it is relaxed, that keeps every rule, and is audited. */
export function solveEvents<R>(
  design: IslandedDesign,
  events: readonly OutageEvent[],
  loss: Loss,
  options: EventOptions,
  reduce: (lost: number, plan: Plan, event: System) => R,
): Promise<R[]> {
  const { island, sizes, magnitude } = design;
  const sizings = sizes.map(given);
  const absent = new Set(
    island.system.converters.flatMap(({ asset }) => (sizes[asset.id].size === 0 ? ownerKey(asset) : [])),
  );
  const hasChoices = hasEitherOrChoices(island.system);
  return inBatches(design, events, options, (problem, event) => {
    const { start, hours, reserves } = event;
    const startLevels = new Map([...reserves].map(([id, kwh]) => [id, constant(kwh)]));
    const equations = writeOutageEvent(
      { components: COMPONENTS, problem, magnitude, sizings, startLevels },
      island,
      start,
      hours,
      (owner) => absent.size > 0 && absent.has(ownerKey(owner)),
    );
    const terms = loss(equations, event);
    problem.addTo("loss", terms);
    const read = (values: Float64Array) => {
      const plan = readPlan(equations, values);
      if (!options.isRelaxed)
        auditOutageEvent(COMPONENTS, equations.system, plan, island.without, reserves, toleranceOf(design));
      return reduce(evaluate(terms, values), plan, equations.system);
    };
    return {
      read,
      isWhole: equations.commitments.size > 0 || hasChoices,
    };
  });
}

/**
 * The least loss of each event's relaxation, and how it changes with the sizes and the levels. It is convex in them, so
 * that line lies below the true loss everywhere (Benders, 1962). A solver that gives no duals gives no line.
 */
export function slopesOf(
  design: IslandedDesign,
  events: readonly OutageEvent[],
  loss: Loss,
): Promise<{ lost: number; line?: Pick<OutageCut, "constant" | "slopes" | "byLoad"> }[]> {
  const { island, sizes, magnitude } = design;
  return inBatches(design, events, { isRelaxed: true, gap: 0, anyOptimum: true }, (problem, event) => {
    const { start, hours, reserves } = event;
    const held: { id: number; of: OutageCut["slopes"][number][1]; value: number; row: number }[] = [];
    const hold = (id: number, of: (typeof held)[number]["of"], value: number): Sum => {
      const own: Sum = [[problem.variable({ count: of === "units" }), 1]];
      held.push({ id, of, value, row: problem.rowCount });
      problem.equal(own, constant(value));
      return own;
    };
    const sizings = island.system.assets.map((asset) => {
      const { size, units, usable } = sizes[asset.id];
      if (!isOpen(asset)) return given(sizes[asset.id]);
      return {
        size: hold(asset.id, "size", size),
        units: asset.fewest < asset.most ? hold(asset.id, "units", units) : constant(asset.most),
        usable: usable === undefined ? undefined : hold(asset.id, "usable", usable),
        built: constant(1),
      };
    });
    const startLevels = new Map([...reserves].map(([id, kwh]) => [id, hold(id, "level", kwh)]));
    const equations = writeOutageEvent(
      { components: COMPONENTS, problem, magnitude, sizings, startLevels },
      island,
      start,
      hours,
      (owner) => isAbsent(island.system, owner),
    );
    const terms = loss(equations, event);
    problem.addTo("loss", terms);
    const read = (values: Float64Array, { duals }: Solution) => {
      const lost = evaluate(terms, values);
      if (!duals) return { lost };
      // An interior point leaves noise in its duals, which as a coefficient would spoil the scaling of the whole problem.
      const sloped = held.filter(({ row }) => Math.abs(duals.rows[row]) > DUAL_TOLERANCE);
      const slopes = sloped.map(({ id, of, row }) => [id, of, duals.rows[row]] as const);
      const costs = new Map(terms);
      const byLoad = loadPrices(equations, { rows: duals.rows, costBeside: (column) => costs.get(column) ?? 0 });
      const constant = lost - sum(sloped.map(({ value, row }) => value * duals.rows[row]));
      return { lost, line: { constant, slopes, byLoad } };
    };
    return { read, isWhole: false };
  });
}

const isAbsent = ({ converters }: System, owner: Owner): boolean =>
  converters.some(({ asset }) => asset.most === 0 && ownerKey(asset) === ownerKey(owner));

export const islandedDesignOf = (
  system: System,
  sizes: readonly Sized[],
  failure: Failure,
  solver: Solver,
): IslandedDesign => ({
  island: islandOf(system, failure, true),
  sizes,
  magnitude: magnitudeOf(system),
  solver,
});

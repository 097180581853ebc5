// Finds one objective's optimum under every rule, while showing the solver as few of the lazy rules as it can.

import type { Basis } from "../../job.js";
import { LOOSE_BOUND, looseColumns, switchedColumns } from "../../problem/big-m.js";
import { dot, integersOf, type Problem, type Range, switchedOff, termsIn } from "../../problem/problem.js";
import { violatedRows } from "../../problem/violations.js";
import { gapOf, Proof, type Task } from "../proof.js";
import type { WarmSession } from "../session.js";
import { type Session, type SolverOutput, UNBOUNDED } from "../session.js";
import { BRIEF_NODES } from "../simplex/session.js";
import { ComplementaritySearch } from "./complementarity-search.js";
import { DesignSearch, hasFewIntegers, isWorthATry } from "./design-search.js";
import { dive } from "./dive.js";
import { HullCuts } from "./hull-cuts.js";
import { LazyRules, NeedsBound } from "./lazy-constraints.js";
import { OptimalFace } from "./optimal-face.js";
import { OwnDuals } from "./own-duals.js";
import { searchRanges } from "./range-search.js";
import { repair, salvage } from "./repair.js";
import { FreeRounding } from "./rounding.js";

/** Past this, the gap is left open. */
const MOST_FRACTION_BRANCHES = 60;

/** A flow's big-M is too large from this many typical amounts up. */
const LARGEST_FLOW = 16 * LOOSE_BOUND;

type Move = (proof: Proof, task: Task) => void | Promise<void>;

export class OptimumFinder {
  /** The basis of the first linear solve: the best start for a neighbouring problem. */
  basis: Basis | undefined;

  /** What the first search over integers learnt about branching. */
  pseudoCosts: Float64Array | undefined;
  readonly session: Session;
  /** The same session, if it is one that solves a small change quickly. */
  readonly warm: WarmSession | undefined;
  private readonly lazy: LazyRules;
  private readonly integers: number[];
  private readonly limits: { costs: Float64Array; max: number; row: number }[] = [];
  private readonly heldByFace: { costs: Float64Array; max: number }[] = [];
  private exclusions: ComplementaritySearch | undefined;
  private hull: HullCuts | undefined;
  private restrained = false;
  private readonly duals: OwnDuals;
  private readonly face: OptimalFace;
  private objectives = new Set<Float64Array>();
  /** The columns whose ranges must be split before any integer can be trusted. */
  private toSplit: Problem["likelyMax"];

  constructor(
    private readonly problem: Problem,
    private readonly open: (problem: Problem) => Session,
  ) {
    this.session = open(problem);
    this.warm = this.session.warm;
    this.lazy = new LazyRules(this.session);
    this.duals = new OwnDuals(this.session, this.lazy);
    this.integers = integersOf(problem);
    this.face = new OptimalFace(this.session, this.lazy, this.integers);
    this.toSplit = switchedColumns(problem);
    if (!this.warm) this.lazy.addAllRows();
  }

  /** Adds costs · x ≤ max, and gives a way to move that limit. */
  limit(costs: Float64Array, max: number): { row: number; moveTo(max: number): void } {
    const limit = { costs, max, row: this.session.addRow(termsIn(costs), max) };
    this.limits.push(limit);
    const moveTo = (value: number) => {
      limit.max = value;
      this.session.setRowUpper(limit.row, value);
    };
    return { row: limit.row, moveTo };
  }

  /** Makes each move that applies, from the cheapest to the dearest, until the proof is over. */
  async minimise(task: Task): Promise<Proof> {
    const { costs, known, floor, ceiling, depth } = task;
    const proof = new Proof(this.session.effort.gap, floor, ceiling, task.tell);
    if (known) proof.offer({ values: known, objective: dot(costs, known) });
    this.session.minimise(costs);
    const moves =
      depth === "polish"
        ? [this.polish]
        : [this.dive, this.tryHints, this.searchDesigns, this.solveLinear, this.searchIntegers, this.searchRanges];
    for (const move of moves) if (!proof.isOver) await move(proof, task);
    this.objectives.add(costs);
    if (this.objectives.size === 1) this.duals.note(proof);
    return proof;
  }

  /** Whether the next costs can be minimised on the optimal face of the `held` ones, with no row to hold those. */
  settlesOnFace(
    held: Float64Array,
    { costs: next, known, depth }: Required<Pick<Task, "costs" | "known" | "depth">>,
  ): boolean {
    const reached = dot(held, known);
    const settles = this.toSplit.length === 0 && this.face.solves(reached, next, known, depth);
    // A search may leave the face, so from then on the earlier objectives need their rows too.
    if (settles) this.heldByFace.push({ costs: held, max: reached + 1e-9 * (1 + Math.abs(reached)) });
    else for (const { costs, max } of this.heldByFace.splice(0)) this.limit(costs, max);
    return settles;
  }

  /** The duals of the first objective, by row, under these limits alone. */
  firstDuals(
    costs: Float64Array,
    limits: readonly { costs: Float64Array; max: number }[],
  ): Promise<Float64Array | undefined> {
    return this.duals.read(() => {
      const session = this.open(this.problem);
      for (const limit of limits) session.addRow(termsIn(limit.costs), limit.max);
      session.minimise(costs);
      return session;
    });
  }

  /** Of the solutions with these integers that are as good as this one, that of least throughput. It comes last. */
  leastThroughput(values: Float64Array, costs: Float64Array): Promise<Float64Array> {
    return this.face.leastThroughput(values, costs, {
      keepsSides: this.exclusions !== undefined,
      onOptimum: (run) => {
        if (this.objectives.size === 1) this.duals.note(run);
      },
    });
  }

  private readonly polish: Move = async (proof, { known }) => {
    if (known) proof.offer(await repair(this.session, this.lazy, this.lazy.withFlags(known), known));
  };

  private readonly dive: Move = async (proof, { dives }) => {
    if (!dives || !this.warm || this.integers.length === 0) return;
    proof.offer(await dive(this.warm, this.lazy));
    proof.spent = proof.values !== undefined;
  };

  private readonly tryHints: Move = async (proof, { hints = [], known }) => {
    if (this.session.integers.length === 0 || !this.warm || this.toSplit.length > 0) return;
    for (const hint of [...hints, ...(known ? [known] : [])])
      proof.offer(await repair(this.session, this.lazy, this.lazy.withFlags(hint)));
  };

  /** Our own branch and bound. Among many integers it gets a short try, which mostly ends before HiGHS's would begin. */
  private readonly searchDesigns: Move = (proof, { costs, depth = "proof", pseudoCosts }) => {
    if (!this.warm || !(this.hasFewIntegers || this.isWorthATry) || this.toSplit.length > 0) return;
    const learnt = new Float64Array(4 * this.integers.length);
    if (pseudoCosts?.length === learnt.length) learnt.set(pseudoCosts);
    this.pseudoCosts ??= learnt;
    const { warm } = this;
    const cutOff = (broken: readonly number[]) => {
      if (broken.length > 0) this.hull ??= new HullCuts(this.problem, warm);
      return this.hull?.add(broken) ?? false;
    };
    const search = new DesignSearch(warm, this.lazy, proof, learnt, new FreeRounding(warm, costs), cutOff);
    if (this.hasFewIntegers) search.search(depth === "proof" ? undefined : BRIEF_NODES);
    else search.attempt();
  };

  /** No integers: one linear solve, and then branching on the either-or rules that it breaks. */
  private readonly solveLinear: Move = async (proof, { depth = "proof", guides = [] }) => {
    const { session, warm, lazy } = this;
    if (session.integers.length > 0) return;
    let root: SolverOutput;
    do {
      root = await this.restraining(() => session.relax());
      if (root.values) this.basis ??= warm?.basisForOthers();
    } while (root.values && lazy.addViolatedRows(root.values));
    proof.note(root);
    proof.raise(root.bound);
    if (!root.values) return salvage(session, lazy, root, proof);

    const broken = lazy.violatedCardinality(root.values);
    if (broken.length === 0) proof.offer(root);
    else await this.repairRoot(proof, root.values, guides);
    if (warm && !proof.isOver) {
      this.exclusions ??= new ComplementaritySearch(warm, lazy);
      await this.exclusions.search(root, proof, depth === "proof" ? undefined : BRIEF_NODES);
    }
    if (!proof.isOver && depth === "proof") this.addBinaries(broken);
  };

  /** A neighbour's choice of sides is often better than rounding, but only worth a try where solves are quick. */
  private async repairRoot(proof: Proof, rough: Float64Array, guides: readonly Float64Array[]): Promise<void> {
    const { session, warm, lazy } = this;
    const back = warm?.bookmark();
    for (const guide of [...(warm?.resolvesQuickly ? guides : []), undefined]) {
      proof.offer(await repair(session, lazy, rough, guide));
      if (proof.values && proof.isOver) return;
      back?.();
    }
  }

  /** The solver's own search. Where an integer turns out to be slightly fractional, both sides of it are searched. */
  private readonly searchIntegers: Move = async (proof, { depth = "proof" }) => {
    const brief = depth !== "proof";
    if (brief && (this.session.integers.length === 0 || this.hasFewIntegers)) return;
    if (this.hasFewIntegers && this.toSplit.length === 0 && gapOf(proof) <= this.session.effort.acceptedGap) return;
    const open = [{ ranges: [] as Range[], bound: proof.bound }];
    const closed: number[] = [];
    for (let left = brief ? 1 : MOST_FRACTION_BRANCHES; left > 0 && open.length > 0 && !proof.isOver; left--) {
      if (this.toSplit.length > 0) break;
      const [node] = open.splice(-1);
      const release = this.session.hold(node.ranges);
      const { bound, sides } = await this.searchHere(proof, node.bound, brief);
      release();
      if (sides.length === 0) closed.push(bound);
      open.push(...sides.map((side) => ({ ranges: [...node.ranges, side], bound })));
    }
    proof.raise(Math.min(...closed, ...open.map(({ bound }) => bound)));
  };

  /** Loose bounds: each part of their ranges is a problem of its own. */
  private readonly searchRanges: Move = async (proof, task) => {
    if (this.toSplit.length === 0) return;
    const minimiseIn = (part: Problem, own: Task) =>
      this.inPart(part, (finder) => finder.minimise({ ...own, tell: undefined }));
    await searchRanges(this.problem, this.toSplit, proof, task, {
      minimise: minimiseIn,
      linearBound: (part) =>
        this.inPart(part, async ({ session }) => {
          session.minimise(task.costs);
          return (await session.relax()).bound;
        }),
    });
  };

  private async inPart<T>(part: Problem, use: (finder: OptimumFinder) => Promise<T>): Promise<T> {
    const finder = new OptimumFinder(part, this.open);
    try {
      for (const { costs, max } of [...this.limits, ...this.heldByFace]) finder.limit(costs, max);
      return await use(finder);
    } finally {
      finder.session.dispose();
    }
  }

  /** Searches within the bounds that are held, showing the solver each rule that it breaks. */
  private async searchHere(proof: Proof, floor: number, brief: boolean): Promise<{ bound: number; sides: Range[] }> {
    const { session, lazy } = this;
    let bound = floor;
    while (!proof.rulesOut(bound)) {
      const run = await this.restraining(() => session.search(proof.values && lazy.withFlags(proof.values), brief));
      proof.note(run);
      bound = Math.max(bound, run.bound);
      if (!run.values) break;
      const [grew, broken] = [lazy.addViolatedRows(run.values), lazy.violatedCardinality(run.values)];
      const keepsAll = !grew && broken.length === 0;
      proof.offer(await repair(session, lazy, run.values, keepsAll ? run.values : undefined));
      if (keepsAll && !proof.rulesOut(bound) && this.holdsWhenRounded(run.values)) proof.offer(run);
      if (proof.rulesOut(bound) || run.timedOut || run.spent) break;
      const added = this.addBinaries(broken);
      if (this.toSplit.length > 0) break;
      if (!added && !grew) return { bound, sides: session.branchOnFraction(run.values) };
    }
    return { bound, sides: [] };
  }

  private holdsWhenRounded(values: Float64Array): boolean {
    const rounded = values.map((value, column) => (this.problem.integer[column] ? Math.round(value) : value));
    return violatedRows(this.problem.rows, rounded).length === 0;
  }

  /** Gives broken cardinality rows their binaries, and says whether any was new. Loose bounds must be split first. */
  private addBinaries(broken: readonly number[]): boolean {
    const { lazy, problem } = this;
    const [needed, most] = [lazy.largestBound(broken), LARGEST_FLOW * problem.magnitude];
    if (needed > most && needed < Infinity) this.toSplit = looseColumns(problem);
    if (this.toSplit.length > 0 || broken.length === 0) return false;
    // A solver that starts afresh each time is better shown all at once.
    return lazy.addCardinality(this.warm ? broken : [...new Set([...broken, ...lazy.cardinalityWithin(most)])]);
  }

  private get hasFewIntegers(): boolean {
    return this.warm !== undefined && this.lazy.flags.size === 0 && hasFewIntegers(this.problem, this.integers);
  }

  private get isWorthATry(): boolean {
    return (
      this.warm?.resolvesQuickly === true && this.lazy.flags.size === 0 && isWorthATry(this.problem, this.integers)
    );
  }

  /** A problem may be unbounded only for want of its lazy rules. */
  private async restraining(solve: () => SolverOutput | Promise<SolverOutput>): Promise<SolverOutput> {
    let run = await solve();
    if (run.unbounded && !this.restrained) {
      this.lazy.restrain();
      this.restrained = true;
      run = await solve();
    }
    return run.unbounded ? this.confirmUnbounded(solve) : run;
  }

  /** Growth that needs both sides of an either-or rule is no true unboundedness: it calls for a bound. */
  private async confirmUnbounded(solve: () => SolverOutput | Promise<SolverOutput>): Promise<SolverOutput> {
    const groups = this.lazy.unlimitedGroups();
    if (groups.length === 0) return UNBOUNDED;
    for (const side of [0, 1]) {
      const off = groups.flatMap((columns) => columns.filter((_, index) => index !== side));
      const release = this.session.hold(off.map(switchedOff));
      const run = await solve();
      release();
      if (run.unbounded || run.timedOut) return run;
    }
    throw new NeedsBound(groups[0]);
  }
}

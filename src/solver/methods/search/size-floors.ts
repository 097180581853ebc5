// What an either-or rule asks of the sizes: with one side in use, other plant must cover what the other side gave.

import { remember } from "../../../basics/memo.js";
import { range, sum } from "../../../basics/numbers.js";
import { type Columns, columnsOf } from "../../problem/linear.js";
import {
  evaluate,
  exclusiveColumns,
  type Problem,
  rowCount,
  type Sum,
  scaled,
  termsOf,
} from "../../problem/problem.js";
import { IN_USE } from "../../problem/violations.js";
import type { WarmSession } from "../session.js";

/** A column in fewer rows than this is a flow, not a size. */
export const FEWEST_ROWS = 12;

/** While `column` is in use, `off` is not, and then: sizes ≥ level + taken × column. */
export interface Need {
  readonly column: number;
  readonly off: number;
  readonly sizes: Sum;
  readonly level: number;
  readonly taken: number;
}

/** A sum of sizes, and what some columns need of it. From the least need up. */
interface Capacity {
  readonly sizes: Sum;
  readonly needs: Need[];
  row?: number;
}

export interface Floor {
  readonly capacity: Capacity;
  readonly level: number;
}

/** Either the capacity reaches a level, or every column that needs as much is off. That settles many rules at once. */
export class SizeFloors {
  private readonly capacities = new Map<string, Capacity>();
  private readonly problem: Problem;
  private readonly matrix: Columns;

  constructor(private readonly session: WarmSession) {
    this.problem = session.problem;
    const { rows, cardinalityRows, lower } = this.problem;
    this.matrix = columnsOf({ rows, lower });
    for (const usage of range(rowCount(cardinalityRows))) {
      const pair = exclusiveColumns(cardinalityRows, usage);
      if (pair?.length !== 2) continue;
      for (const [column, other] of [pair, pair.toReversed()])
        for (const row of this.rowsOf(other)) {
          const need = this.needOf(column, other, row);
          if (need)
            remember(this.capacities, need.sizes.join(), () => ({ sizes: need.sizes, needs: [] })).needs.push(need);
        }
    }
    for (const { needs } of this.capacities.values()) needs.sort((a, b) => a.level - b.level);
  }

  /** What is needed of this size alone. */
  needsOf(size: number): Need[] {
    return [...this.capacities.values()].flatMap(({ sizes, needs }) =>
      sizes.length === 1 && sizes[0][0] === size ? needs : [],
    );
  }

  /** The level that halves the flow whose needs these values do not meet, if there is any. */
  split(values: Float64Array): { floor: Floor; off: number[] } | undefined {
    const [worst] = [...this.capacities.values()]
      .map((capacity) => {
        const built = evaluate(capacity.sizes, values);
        const unmet = capacity.needs.filter(({ column, level }) => values[column] > IN_USE && level > built + IN_USE);
        return { capacity, unmet, flow: sum(unmet.map(({ column }) => values[column])) };
      })
      .sort((a, b) => b.flow - a.flow);
    if (!worst?.flow) return undefined;
    const { capacity, unmet } = worst;
    let [at, left] = [0, worst.flow / 2 - values[unmet[0].column]];
    while (left > 0) left -= values[unmet[++at].column];
    const { level } = unmet[at];
    const off = capacity.needs.flatMap((need) => (need.level >= level ? [need.column] : []));
    return { floor: { capacity, level }, off };
  }

  /** Holds these floors, of which the last for a capacity counts, and no others. */
  hold(floors: readonly Floor[]): void {
    for (const capacity of this.capacities.values()) {
      // Sizes are never negative, so a floor below zero is none.
      const level = floors.findLast((floor) => floor.capacity === capacity)?.level ?? -1;
      if (capacity.row !== undefined) this.session.setRowUpper(capacity.row, -level);
      else if (level > 0) capacity.row = this.session.addRow(scaled(capacity.sizes, -1), -level);
    }
  }

  /** From a row that reads off + others ≥ level, with each of the others at its most. */
  private needOf(inUse: number, off: number, row: number): Need | undefined {
    const { rows, lower, upper } = this.problem;
    const own = termsOf(rows, row);
    const sign = Math.sign(own.find(([column]) => column === off)?.[1] ?? 0);
    let level = sign > 0 ? rows.lower[row] : -rows.upper[row];
    if (!(level > IN_USE) || own.some(([column]) => lower[column] < 0)) return undefined;

    const terms = scaled(own, sign);
    const taken = new Map(terms.filter(([, value]) => value < 0));
    const sizes = new Map<number, number>();
    for (const [column, value] of terms.filter(([column, value]) => value > 0 && column !== off)) {
      const limits = this.limitsOf(column).map(([by, factor]) => [by, value * factor] as const);
      const taker = limits.find(([by, most]) => most + (taken.get(by) ?? 0) <= 0);
      const size = limits.find(([by]) => this.rowsOf(by).length >= FEWEST_ROWS);
      // What is given only to be taken again covers nothing.
      if (taker) taken.set(taker[0], (taken.get(taker[0]) ?? 0) + taker[1]);
      else if (size) sizes.set(size[0], (sizes.get(size[0]) ?? 0) + size[1]);
      else level -= value * upper[column];
    }
    if (!(level > IN_USE) || sizes.size === 0) return undefined;
    return { column: inUse, off, sizes: [...sizes].sort(([a], [b]) => a - b), level, taken: -(taken.get(inUse) ?? 0) };
  }

  /** Each other column and factor for which a row says: column ≤ factor × other. */
  private limitsOf(column: number): Sum {
    const { rows, lower } = this.problem;
    return Array.from(this.rowsOf(column)).flatMap((row) => {
      if (rows.upper[row] !== 0 || rows.starts[row + 1] - rows.starts[row] !== 2) return [];
      const [[first, own], [other, value]] = termsOf(rows, row).sort((a, b) => b[1] - a[1]);
      return first === column && own > 0 && value < 0 && lower[other] >= 0 ? [[other, -value / own] as const] : [];
    });
  }

  private rowsOf(column: number): Int32Array {
    return this.matrix.rows.subarray(this.matrix.starts[column], this.matrix.starts[column + 1]);
  }
}

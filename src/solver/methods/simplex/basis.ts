import type { Basis } from "../../job.js";
import { AT_LOWER, BASIC } from "../../job.js";

/** With rows that were added since basic, and columns at their lower bounds. From nothing, it is the slack basis. */
export function fitted(basis: Basis | undefined, columnCount: number, rowCount: number): Basis {
  const count = columnCount + rowCount;
  if (basis?.columnCount === columnCount && basis.statuses.length === count) return basis;
  const statuses = new Uint8Array(count).fill(AT_LOWER).fill(BASIC, columnCount);
  const weights = new Float32Array(count).fill(1);
  const carry = (from: number, length: number, to: number) => {
    statuses.set(basis?.statuses.subarray(from, from + length) ?? [], to);
    weights.set(basis?.weights?.subarray(from, from + length) ?? [], to);
  };
  if (basis) {
    carry(0, basis.columnCount, 0);
    carry(basis.columnCount, rowCount, columnCount);
  }
  return { columnCount, statuses, weights };
}

// Left-looking L U of a basis. Singletons go first, and then the column with the fewest entries in rows that are left.
import { blank, Floats, Ints, ints } from "../../../../basics/kernel/arrays";
import { Factor } from "./factor";
import { Matrix } from "./matrix";
import { setBit, TINY } from "./sparse";

export const NONE = -1;
/** In place of a slot: a basic variable that has none yet. */
export const WAITING = -2;

/** A pivot is at least this share of the largest that could be taken. */
const THRESHOLD = 0.1;
const CAREFUL_THRESHOLD = 0.5;
const SINGULAR = 1e-9;
/** A column with more entries is dense. It comes last, and does not count in its rows. */
const LONGEST = 12;
/** The lists of columns that come after those of each count. */
const EMPTY = LONGEST + 1;
const DENSE = LONGEST + 2;

export class Factoriser {
  /** Whether the last basis was singular, and so was changed. */
  hasRepaired: bool = false;
  /** Whether accuracy comes before sparsity. */
  isCareful: bool = false;
  private readonly columnCounts: Ints;
  private readonly rowCounts: Ints;
  /** The waiting columns in linked lists by their counts, whose heads come after the columns. */
  private readonly next: Ints;
  private readonly previous: Ints;
  private readonly singleRows: Ints;
  private singleRowCount: i32 = 0;
  /** The column being eliminated, by row, and those of its rows that have no pivot yet. */
  private readonly work: Floats;
  private readonly open: Ints;
  private openCount: i32 = 0;
  private readonly visited: Ints;
  private visit: i32 = 0;
  /** How many of its pivoted rows are still to be taken, and where the first is among the factor's bits. */
  private pending: i32 = 0;
  private firstWord: i32 = i32.MAX_VALUE;
  private slots: i32 = 0;

  constructor(
    private readonly matrix: Matrix,
    private readonly factor: Factor,
    /** By variable. */
    private readonly slotOf: Ints,
    private readonly variableOf: Ints,
  ) {
    this.columnCounts = blank<i32>(matrix.columnCount);
    this.rowCounts = blank<i32>(matrix.rowCount);
    this.next = blank<i32>(matrix.columnCount + DENSE + 1);
    this.previous = blank<i32>(matrix.columnCount + DENSE + 1);
    this.singleRows = blank<i32>(matrix.rowCount);
    this.work = blank<f64>(matrix.rowCount);
    this.open = blank<i32>(matrix.rowCount);
    this.visited = ints(matrix.rowCount);
  }

  /**
   * Gives each variable that has a slot a new one. A dependent column gets NONE, and a row that is left over its own
   * activity. It says no if the factor has no room.
   */
  run(): bool {
    const matrix = this.matrix;
    const factor = this.factor;
    this.slots = 0;
    this.hasRepaired = false;
    factor.updates = 0;

    for (let row = 0; row < matrix.rowCount; row++) {
      factor.slotOfRow[row] = NONE;
      this.rowCounts[row] = 0;
      if (this.slotOf[matrix.columnCount + row] !== NONE) this.pivotOnActivity(row);
    }
    this.count();
    for (let column = this.choose(); column !== NONE; column = this.choose()) {
      if (max(factor.lower.starts[this.slots], factor.upper.starts[this.slots]) + factor.size > factor.room)
        return false;
      this.eliminate(column);
    }
    if (this.slots < factor.size) this.hasRepaired = true;
    for (let row = 0; row < matrix.rowCount; row++) if (factor.slotOfRow[row] === NONE) this.pivotOnActivity(row);
    const places = factor.lower.places;
    for (let entry = 0, end = factor.lower.starts[factor.size]; entry < end; entry++)
      places[entry] = factor.slotOfRow[places[entry]];
    factor.lower.markFilled(factor.size);
    factor.upper.markFilled(factor.size);
    factor.lowerByRows.transpose(factor.lower, factor.size);
    factor.upperByRows.transpose(factor.upper, factor.size);
    return true;
  }

  private pivotOnActivity(row: i32): void {
    const slot = this.slots;
    this.pivot(this.matrix.columnCount + row, row, -1, this.factor.lower.starts[slot], this.factor.upper.starts[slot]);
  }

  private pivot(variable: i32, row: i32, value: f64, lowerEnd: i32, upperEnd: i32): void {
    const factor = this.factor;
    const slot = this.slots++;
    factor.slotOfRow[row] = slot;
    factor.rowOfSlot[slot] = row;
    factor.inverse[slot] = 1 / value;
    factor.lower.starts[slot + 1] = lowerEnd;
    factor.upper.starts[slot + 1] = upperEnd;
    this.slotOf[variable] = slot;
    this.variableOf[slot] = variable;
  }

  private count(): void {
    const matrix = this.matrix;
    const slotOfRow = this.factor.slotOfRow;
    const rowCounts = this.rowCounts;
    for (let head = matrix.columnCount; head <= matrix.columnCount + DENSE; head++) {
      this.next[head] = head;
      this.previous[head] = head;
    }
    for (let column = matrix.columnCount - 1; column >= 0; column--) {
      if (this.slotOf[column] === NONE) continue;
      let count = 0;
      const isSparse = this.isSparse(column);
      for (let entry = matrix.starts[column], end = matrix.starts[column + 1]; entry < end; entry++) {
        const row = matrix.rows[entry];
        count += i32(slotOfRow[row] === NONE) & i32(!matrix.isDense[row]);
        rowCounts[row] += i32(isSparse);
      }
      this.slotOf[column] = WAITING;
      this.link(column, count);
    }
    this.singleRowCount = 0;
    for (let row = 0; row < matrix.rowCount; row++)
      if (rowCounts[row] === 1 && slotOfRow[row] === NONE) this.singleRows[this.singleRowCount++] = row;
  }

  private isSparse(column: i32): bool {
    return this.matrix.starts[column + 1] - this.matrix.starts[column] <= LONGEST;
  }

  private link(column: i32, count: i32): void {
    const head = this.matrix.columnCount + (!this.isSparse(column) ? DENSE : count === 0 ? EMPTY : count);
    this.columnCounts[column] = count;
    this.next[column] = this.next[head];
    this.previous[column] = head;
    this.previous[this.next[head]] = column;
    this.next[head] = column;
  }

  private unlink(column: i32): void {
    this.next[this.previous[column]] = this.next[column];
    this.previous[this.next[column]] = this.previous[column];
  }

  private choose(): i32 {
    const matrix = this.matrix;
    const heads = matrix.columnCount;
    if (this.next[heads + 1] < heads) return this.next[heads + 1];
    while (this.singleRowCount > 0) {
      const row = this.singleRows[--this.singleRowCount];
      if (this.factor.slotOfRow[row] !== NONE || matrix.isDense[row]) continue;
      for (let entry = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; entry < end; entry++)
        if (this.slotOf[matrix.rowColumns[entry]] === WAITING && this.isSparse(matrix.rowColumns[entry]))
          return matrix.rowColumns[entry];
    }
    for (let head = heads + 2; head <= heads + DENSE; head++) if (this.next[head] < heads) return this.next[head];
    return NONE;
  }

  private eliminate(column: i32): void {
    const lower = this.factor.lower;
    const work = this.work;
    this.unlink(column);
    this.slotOf[column] = NONE;
    const upperEnd = this.solveWithLower(column);
    const row = this.pivotRow();
    if (row === NONE) {
      this.hasRepaired = true;
      return;
    }
    const pivot = work[row];
    let lowerEnd = lower.starts[this.slots];
    for (let at = 0; at < this.openCount; at++) {
      const other = this.open[at];
      if (other !== row && Math.abs(work[other]) > TINY) {
        lower.places[lowerEnd] = other;
        lower.values[lowerEnd++] = work[other] / pivot;
      }
    }

    this.pivot(column, row, pivot, lowerEnd, upperEnd);
    const matrix = this.matrix;
    if (matrix.isDense[row]) return;
    for (let entry = matrix.rowStarts[row], end = matrix.rowStarts[row + 1]; entry < end; entry++) {
      const other = matrix.rowColumns[entry];
      if (this.slotOf[other] !== WAITING) continue;
      this.unlink(other);
      this.link(other, this.columnCounts[other] - 1);
    }
  }

  /** Writes the part in pivoted rows to U, and gives where that ends. The rest stays in `work`. */
  private solveWithLower(column: i32): i32 {
    const matrix = this.matrix;
    const factor = this.factor;
    const bits = factor.bits;
    const lower = factor.lower;
    const upper = factor.upper;
    let end = upper.starts[this.slots];
    let isTriangular = true;
    this.openCount = 0;
    this.visit++;
    for (let entry = matrix.starts[column], last = matrix.starts[column + 1]; entry < last; entry++) {
      const row = matrix.rows[entry];
      const slot = factor.slotOfRow[row];
      if (slot === NONE) {
        if (this.isSparse(column) && --this.rowCounts[row] === 1) this.singleRows[this.singleRowCount++] = row;
      } else if (lower.starts[slot + 1] > lower.starts[slot]) isTriangular = false;
    }
    for (let entry = matrix.starts[column], last = matrix.starts[column + 1]; entry < last; entry++) {
      const slot = factor.slotOfRow[matrix.rows[entry]];
      if (isTriangular && slot !== NONE) {
        upper.places[end] = slot;
        upper.values[end++] = matrix.values[entry];
      } else this.addToWork(matrix.rows[entry], matrix.values[entry]);
    }
    for (let word = this.firstWord; this.pending > 0; word++) {
      for (let found = bits[word]; found; found = bits[word]) {
        bits[word] = found & (found - 1);
        this.pending--;
        const slot = (word << 6) + (ctz(found) as i32);
        const value = this.work[factor.rowOfSlot[slot]];
        if (Math.abs(value) <= TINY) continue;
        upper.places[end] = slot;
        upper.values[end++] = value;
        for (let entry = lower.starts[slot], last = lower.starts[slot + 1]; entry < last; entry++)
          this.addToWork(lower.places[entry], -value * lower.values[entry]);
      }
    }
    this.firstWord = i32.MAX_VALUE;
    return end;
  }

  private addToWork(row: i32, value: f64): void {
    if (this.visited[row] === this.visit) {
      this.work[row] += value;
      return;
    }
    this.visited[row] = this.visit;
    this.work[row] = value;
    const slot = this.factor.slotOfRow[row];
    if (slot === NONE) this.open[this.openCount++] = row;
    else {
      setBit(this.factor.bits, slot);
      this.pending++;
      this.firstWord = min(this.firstWord, slot >> 6);
    }
  }

  /** Of the entries that are large enough, the one whose row the fewest other columns share. */
  private pivotRow(): i32 {
    let largest = 0.0;
    for (let at = 0; at < this.openCount; at++) largest = Math.max(largest, this.heftOf(this.open[at]));
    let best = NONE;
    let least = Infinity;
    for (let at = 0; at < this.openCount; at++) {
      const row = this.open[at];
      const share = this.heftOf(row) / largest;
      const score = (this.matrix.isDense[row] ? this.matrix.variables : this.rowCounts[row]) - share / 2;
      if (!(share >= (this.isCareful ? CAREFUL_THRESHOLD : THRESHOLD)) || score >= least) continue;
      least = score;
      best = row;
    }
    return best;
  }

  /** A pivot in a dense row would fill the factor, so there it counts for less. */
  private heftOf(row: i32): f64 {
    const size = Math.abs(this.work[row]);
    return size < SINGULAR ? 0 : this.matrix.isDense[row] ? size * (this.isCareful ? 0.01 : 1e-3) : size;
  }
}

// Factors that bring the geometric mean of the entries of each row and of each column near to 1.
import { blank, clear, Floats, floats, LONGEST_SPARSE } from "../../../../basics/kernel/arrays";
import { Program } from "./program";

const ROUNDS = 4;

export class Scaling {
  readonly ofRows: Floats;
  readonly ofColumns: Floats;

  constructor(program: Program) {
    this.ofRows = floats(program.rowCount);
    this.ofColumns = floats(program.lower.length);
    const values = program.values;
    const logs = blank<f32>(values.length);
    for (let entry = 0; entry < values.length; entry++)
      logs[entry] = values[entry] === 0 ? 0 : Mathf.log(Math.abs(values[entry]) as f32);
    const totals = blank<f64>(program.lower.length);
    for (let round = 0; round < ROUNDS; round++) this.balance(program, logs, totals);

    for (let column = 0; column < totals.length; column++) this.ofColumns[column] = Math.exp(this.ofColumns[column]);
    for (let row = 0; row < program.rowCount; row++) {
      // A long row adds up many terms, and its residual and its slack are as much larger.
      const length = program.starts[row + 1] - program.starts[row];
      this.ofRows[row] = Math.exp(this.ofRows[row]) / (length > LONGEST_SPARSE ? Math.sqrt(length) : 1);
    }
  }

  /** One round, on the logarithms. */
  private balance(program: Program, logs: StaticArray<f32>, totals: Floats): void {
    const starts = program.starts;
    const columns = program.columns;
    const ofColumns = this.ofColumns;
    clear(totals);
    for (let row = 0, count = program.rowCount; row < count; row++) {
      const end = starts[row + 1];
      let total = 0.0;
      for (let entry = starts[row]; entry < end; entry++) total += logs[entry] + ofColumns[columns[entry]];
      const own = -total / max(1, end - starts[row]);
      for (let entry = starts[row]; entry < end; entry++) totals[columns[entry]] += logs[entry] + own;
      this.ofRows[row] = own;
    }
    for (let column = 0; column < totals.length; column++)
      ofColumns[column] = -totals[column] / max(1, program.lengths[column]);
  }
}

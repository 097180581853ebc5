// The kernel's copies of a standard form and of its analysis. Their fields are explained in ../standard-form.ts and ../analysis.ts.
import { Floats, Ints } from "./arrays";

export class Form {
  constructor(
    readonly starts: Ints,
    readonly rows: Ints,
    readonly values: Floats,
    readonly b: Floats,
    readonly c: Floats,
    readonly bounded: Ints,
    readonly u: Floats,
    readonly sparse: i32,
  ) {}
}

export class Analysis {
  constructor(
    readonly placeOf: Ints,
    readonly starts: Ints,
    readonly rows: Ints,
    readonly rowStarts: Ints,
    readonly rowColumns: Ints,
    readonly rowEntries: Ints,
    readonly targets: Ints,
  ) {}
}

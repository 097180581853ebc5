// What a generated series is made from.

import type { Path } from "../../basics/tree.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Calendar } from "../calendar.js";
import type { DataFiles } from "../files.js";
import type { Location } from "../sun.js";

export interface Setting {
  readonly scenario: Scenario;
  readonly calendar: Calendar;
  readonly files: DataFiles;
  /** That of the weather file, if it states one. */
  readonly location?: Location;
  /** If the weather file gives the irradiance of instants: that of each step. */
  readonly sunTimes?: Float64Array;
  /** Another series of the scenario, named at this path. */
  series(path: Path): Float64Array;
}

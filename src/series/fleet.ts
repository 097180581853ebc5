// Charging sessions, as the data give them.

/** Times are instants. */
export interface Session {
  readonly from: number;
  readonly to: number;
  readonly kwh: number;
  /** Its place in the scenario's list, or its file and line. */
  readonly source: number | string;
}

export interface Fleet {
  readonly sessions: readonly Session[];
  readonly notes: readonly string[];
}

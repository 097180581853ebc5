// Where a run's results go: into a folder, into a comparison with one, or nowhere.
import type { CacheEntry } from "./cache-entry.js";

export type Outcome = { readonly name: string; readonly status: string };
export type StageFiles = Pick<CacheEntry, "files" | "described">;

export interface Destination {
  /** The folder that the files are written to, if they are. */
  readonly folder?: string;
  /** Makes these the stage's files. */
  put(record: Outcome, made?: StageFiles): void;
  fail(record: Outcome): void;
  save(): void;
}

export const NOWHERE: Destination = { put() {}, fail() {}, save() {} };

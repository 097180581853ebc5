// What a user's script is given, and what it gives back.

import type * as arquero from "arquero";
import type { PackedTables } from "../tables/packed.js";
import type { Tables } from "../tables/table.js";

export interface ScriptContext<Settings = Record<string, unknown>> {
  /** By the name of the stage, and then of the table. */
  readonly inputs: Readonly<Record<string, Readonly<Record<string, arquero.ColumnTable>>>>;
  /** The stage's `with`. */
  readonly settings: Settings;
}

/** Tables by name, each an arquero table or a list of rows. */
export type ScriptResult = Readonly<Record<string, arquero.ColumnTable | readonly object[]>>;

/** The default export of a script's module. */
export type Script<Settings = Record<string, unknown>> = (
  context: ScriptContext<Settings>,
) => ScriptResult | Promise<ScriptResult>;

/** What its thread is sent. */
export interface ScriptJob {
  readonly file: string;
  readonly inputs: Readonly<Record<string, PackedTables>>;
  readonly variants: Readonly<Record<string, readonly string[]>>;
  readonly settings: unknown;
}

export type ScriptReply = { readonly tables: Tables } | { readonly fault: string; readonly stack?: string };

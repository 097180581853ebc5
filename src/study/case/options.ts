import type { Days } from "../../days/days.js";

export interface SolveOptions {
  readonly gap: number;
  readonly seconds?: number;
  /** The work that a solve may take: the stated `nodeLimit`, or a default where no gap or time was asked for. */
  readonly nodes?: number;
  readonly nodeLimit?: number;
  readonly hastily?: boolean;
  /** Solves everything as one problem, whatever its structure. */
  readonly plainly?: boolean;
  /** Among several futures, each holds in every one of them, unless it is on their mean. */
  readonly limits: Readonly<Record<string, number>>;
  /** The variants that share one design, with their weights and their days. */
  readonly across?: Readonly<Record<string, { readonly weight: number; readonly days?: Days }>>;
}

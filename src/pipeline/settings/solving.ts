import type { Static } from "typebox";
import {
  either,
  flag,
  keys,
  list,
  named,
  names,
  notNegative,
  number,
  oneOf,
  optional,
  text,
  whole,
} from "../../files/keys.js";
import { dispatchKey, solveKeys, stageKeys } from "./common.js";

const objective = optional(text("The metric to minimise. Default: cost."));

export const optimise = stageKeys(["optimise", "optimize"], "Finds one optimum. Ties are broken by cost.", {
  objective,
  ...solveKeys,
  dispatch: dispatchKey(true),
});
export type OptimiseSettings = Static<typeof optimise>;

export const pareto = stageKeys(["pareto"], "Traces a front.", {
  objectives: names("Two or more metrics. The first is minimised, and the others are limited.", 2),
  points: optional(whole(2, "How many limits, or weights, each objective gets, ends included. Default: 11.", 10_000)),
  method: optional(oneOf(["augmecon", "epsilon", "weights"], "Default: augmecon.")),
  ...solveKeys,
  dispatch: dispatchKey(false),
});
export type ParetoSettings = Static<typeof pareto>;

const factors = named(notNegative(), "A factor for each objective.", 1);

export const choose = stageKeys(["choose"], "Picks a compromise from a front.", {
  method: optional(oneOf(["membership", "topsis", "knee"], "Default: membership.")),
  importance: optional(
    either([factors, list(factors)], "Importance factors by objective, or a list of such sets. Default: all equal."),
  ),
  dispatch: dispatchKey(true),
});
export type ChooseSettings = Static<typeof choose>;

export const verify = stageKeys(["verify"], "Runs designs over every step of the data, and compares.", {
  refine: optional(flag("Adds the days that a design fails on, and sizes it again. Default: false.")),
  gap: solveKeys.gap,
  time_limit: solveKeys.time_limit,
  dispatch: dispatchKey(false),
});
export type VerifySettings = Static<typeof verify>;

const amounts = (description: string) =>
  either(
    [
      list(number()),
      keys({
        from: number("The first."),
        to: number("The last."),
        steps: whole(2, "How many, ends included.", 100_000),
      }),
    ],
    description,
    "a list of numbers, or {from, to, steps}",
  );

export const sensitivity = stageKeys(["sensitivity"], "Solves again as numbers of the scenario change.", {
  vary: named(
    keys({
      times: optional(amounts("Factors on the scenario's value.")),
      values: optional(amounts("Values in its place.")),
    }),
    "What to change, by its path in the scenario.",
    1,
  ),
  combine: optional(
    oneOf(["grid", "one_at_a_time"], "Every combination, or each change alone. Default: one_at_a_time."),
  ),
  design: optional(
    oneOf(["chosen", "kept"], "Whether sizes are chosen anew, or kept from the unchanged case. Default: chosen."),
  ),
  objective,
  ...solveKeys,
  dispatch: dispatchKey(false),
});
export type SensitivitySettings = Static<typeof sensitivity>;

import type { Static } from "typebox";
import { names, oneOf, optional, whole } from "../files/keys.js";
import { acrossKey, dispatchKey, solveKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(["pareto"], "Traces a Pareto front.", {
  objectives: names("Two or more metrics. The first is minimised, and the others are limited.", 2),
  points: optional(whole(2, "How many limits, or weights, each objective gets, ends included. Default: 11.", 10_000)),
  method: optional(oneOf(["augmecon", "epsilon", "weights"], "Default: augmecon.")),
  across: acrossKey,
  ...solveKeys,
  dispatch: dispatchKey(false),
});

export type ParetoSettings = Static<typeof schema>;

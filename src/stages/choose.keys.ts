import type { Static } from "typebox";
import { either, list, named, notNegative, oneOf, optional } from "../files/keys.js";
import { dispatchKey, stageKeys } from "../pipeline/common-keys.js";

const factors = named(notNegative(), "A factor for each objective.", 1);

export const schema = stageKeys(["choose"], "Picks a compromise from a Pareto front.", {
  method: optional(oneOf(["membership", "topsis", "knee"], "Default: membership.")),
  importance: optional(
    either([factors, list(factors)], "Importance factors by objective, or a list of such sets. Default: all equal."),
  ),
  dispatch: dispatchKey(true),
});

export type ChooseSettings = Static<typeof schema>;

import type { Static } from "typebox";
import { oneOf, optional } from "../files/keys.js";
import { acrossKey, dispatchKey, objectiveKey, solveKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(
  ["optimise", "optimize"],
  "Finds one optimum: the sizes with their economic dispatch. Ties are broken by cost.",
  {
    objective: objectiveKey,
    across: acrossKey,
    foresight: optional(
      oneOf(
        ["perfect", "none"],
        "With finance.periods, `none` is myopic: each period is sized as if it lasted for ever, given what the earlier ones bought. Default: perfect.",
      ),
    ),
    ...solveKeys,
    dispatch: dispatchKey(true),
  },
);

export type OptimiseSettings = Static<typeof schema>;

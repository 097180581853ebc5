import type { Static } from "typebox";
import { acrossKey, dispatchKey, objectiveKey, solveKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(
  ["optimise", "optimize"],
  "Finds one optimum: the sizes with their economic dispatch. Ties are broken by cost.",
  {
    objective: objectiveKey,
    across: acrossKey,
    ...solveKeys,
    dispatch: dispatchKey(true),
  },
);

export type OptimiseSettings = Static<typeof schema>;

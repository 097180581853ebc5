import type { Static } from "typebox";
import { share } from "../files/keys.js";
import { dispatchKey, solveKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(
  ["alternatives"],
  "Modelling to generate alternatives (MGA): finds the least and the greatest of each size among the designs that are nearly as good.",
  {
    within: share("How far above the optimum a design may be, as a share of it."),
    gap: solveKeys.gap,
    time_limit: solveKeys.time_limit,
    node_limit: solveKeys.node_limit,
    dispatch: dispatchKey(false),
  },
);

export type AlternativesSettings = Static<typeof schema>;

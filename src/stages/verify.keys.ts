import type { Static } from "typebox";
import { flag, optional } from "../files/keys.js";
import { dispatchKey, solveKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(["verify"], "Runs designs over every step of the data, and compares.", {
  refine: optional(flag("Adds the days that a design fails on, and sizes it again. Default: false.")),
  gap: solveKeys.gap,
  time_limit: solveKeys.time_limit,
  node_limit: solveKeys.node_limit,
  dispatch: dispatchKey(false),
});

export type VerifySettings = Static<typeof schema>;

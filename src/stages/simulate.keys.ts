import type { Static } from "typebox";
import { dispatchKey, ruleKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(
  ["simulate"],
  "Steps through time under a rule: a dispatch strategy without foresight.",
  {
    ...ruleKeys,
    dispatch: dispatchKey(true),
  },
);

export type SimulateSettings = Static<typeof schema>;

import { stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(["load"], "Reads and aligns the series.", {});

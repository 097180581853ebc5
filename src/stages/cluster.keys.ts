import { dayKeys } from "../days/keys.js";
import { stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(["cluster"], "Picks weighted typical (representative) days.", dayKeys);

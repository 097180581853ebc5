import { stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(["build"], "Turns the scenario and its time steps into an optimisation problem.", {});

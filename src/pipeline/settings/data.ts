import type { Static } from "typebox";
import { flag, names, oneOf, optional, whole } from "../../config/keys.js";
import { stageKeys } from "./common.js";

export const load = stageKeys(["load"], "Reads and aligns the series.", {});

export const cluster = stageKeys(["cluster"], "Picks weighted typical days.", {
  method: optional(oneOf(["kmeans"], "How days are grouped. Default: kmeans.")),
  days: whole(1, "How many groups to make. Peak days come on top.", 3660),
  peaks: optional(flag("Adds each demand's peak day as a day of its own. Default: true.")),
  series: optional(names("The series by which days are compared. Default: all.")),
  seed: optional(whole(0, "The seed of k-means. Default: 1.")),
  restarts: optional(whole(1, "How often k-means starts afresh. Default: 30.", 10_000)),
});
export type ClusterSettings = Static<typeof cluster>;

export const build = stageKeys(["build"], "Turns the scenario and its time steps into an optimisation problem.", {});

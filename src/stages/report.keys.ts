import type { Static } from "typebox";
import { optional, text } from "../files/keys.js";
import { showingKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(["report"], "Writes one HTML page.", {
  title: optional(text("Default: the scenario's name.")),
  labels: showingKeys.labels,
});

export type ReportSettings = Static<typeof schema>;

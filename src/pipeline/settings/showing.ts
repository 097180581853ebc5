import type { Static } from "typebox";
import { optional, text } from "../../config/keys.js";
import { stageKeys } from "./common.js";

export const report = stageKeys(["report"], "Writes one HTML page.", {
  title: optional(text("Default: the scenario's name.")),
});
export type ReportSettings = Static<typeof report>;

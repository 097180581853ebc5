import type { Static } from "typebox";
import { figureKeys } from "../figures/keys.js";
import { localeKey, showingKeys, stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(["figure"], "Draws results as SVG.", {
  ...showingKeys,
  ...figureKeys,
  locale: localeKey,
});

export type FigureSettings = Static<typeof schema>;

import type { Static } from "typebox";
import { either, list, named, names, number, oneOf, optional, text, whole } from "../files/keys.js";
import { dispatchKey, ruleKeys, stageKeys } from "../pipeline/common-keys.js";

const oneOrMore = (least: number, most: number, description: string) =>
  optional(either([whole(least, undefined, most), list(whole(least, undefined, most))], description));

export const schema = stageKeys(["search"], "Chooses counts of units under a rule.", {
  ...ruleKeys,
  method: optional(
    oneOf(["genetic", "nsga2", "exhaustive"], "Default: genetic for one objective, and nsga2 for several."),
  ),
  objective: optional(text("A metric or an indicator. Default: cost.")),
  objectives: optional(names("Two or more, for a front.", 2)),
  limits: optional(named(number(), "The most allowed of some metrics or indicators; where more is better, the least.")),
  population: oneOrMore(
    4,
    5000,
    "Designs in each generation; a list runs a search for each. Default: 40, and 100 for a front.",
  ),
  generations: optional(whole(1, "Default: 60.", 10_000)),
  seed: oneOrMore(0, 1e9, "A list runs a search for each. Default: 1."),
  dispatch: dispatchKey(false),
});

export type Settings = Static<typeof schema>;

import type { Static } from "typebox";
import { either, keys, named, number, optional, positive, text, whole } from "../../files/keys.js";
import { solveKeys, stageKeys } from "./common.js";

const stretch = (description: string) =>
  optional(keys({ from: number("Where the search begins."), to: number("Where it gives up.") }, description));

export const break_even = stageKeys(
  ["break_even"],
  "Finds the value at which a design stops paying, or a component drops out.",
  {
    vary: named(
      keys({
        times: stretch("A range of factors on the scenario's value."),
        values: stretch("A range of values in its place."),
      }),
      "What to change, by its path in the scenario. Each is changed alone.",
      1,
    ),
    component: optional(
      text(
        "Finds where this component drops out or comes in, with sizes chosen anew. Default: where the kept design's NPV is zero.",
      ),
    ),
    ...solveKeys,
  },
);
export type BreakEvenSettings = Static<typeof break_even>;

const distribution = (description: string) =>
  optional(
    either(
      [
        keys({
          min: number("The least."),
          max: number("The greatest."),
          likeliest: optional(number("Makes it triangular, with its peak here.")),
        }),
        keys({ mean: number("The mean."), deviation: positive("The standard deviation.") }),
      ],
      description,
      "{min, max} (uniform), {min, likeliest, max} (triangular) or {mean, deviation} (normal)",
    ),
  );

export const monte_carlo = stageKeys(["monte_carlo"], "Runs designs under random draws of uncertain numbers.", {
  vary: named(
    keys({
      times: distribution("A distribution of factors on the scenario's value."),
      values: distribution("A distribution of values in its place."),
    }),
    "What is uncertain, by its path in the scenario. Each is drawn independently.",
    1,
  ),
  draws: optional(whole(2, "How many. Default: 200.", 100_000)),
  seed: optional(whole(0, "Default: 1.")),
  ...solveKeys,
});
export type MonteCarloSettings = Static<typeof monte_carlo>;

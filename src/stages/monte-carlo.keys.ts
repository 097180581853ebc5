import type { Static } from "typebox";
import { either, keys, named, number, optional, positive, whole } from "../files/keys.js";
import { solveKeys, stageKeys } from "../pipeline/common-keys.js";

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

export const schema = stageKeys(["monte_carlo"], "Runs designs under random draws of uncertain numbers.", {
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

export type MonteCarloSettings = Static<typeof schema>;

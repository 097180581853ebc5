import type { Static } from "typebox";
import { either, keys, list, named, number, oneOf, optional, whole } from "../files/keys.js";
import { dispatchKey, objectiveKey, solveKeys, stageKeys } from "../pipeline/common-keys.js";

const amounts = (description: string) =>
  either(
    [
      list(number()),
      keys({
        from: number("The first."),
        to: number("The last."),
        steps: whole(2, "How many, ends included.", 100_000),
      }),
    ],
    description,
    "a list of numbers, or {from, to, steps}",
  );

export const schema = stageKeys(["sensitivity"], "Solves again as numbers of the scenario change.", {
  vary: named(
    keys({
      times: optional(amounts("Factors on the scenario's value.")),
      values: optional(amounts("Values in its place.")),
    }),
    "What to change, by its path in the scenario.",
    1,
  ),
  combine: optional(
    oneOf(["grid", "one_at_a_time"], "Every combination, or each change alone. Default: one_at_a_time."),
  ),
  design: optional(
    oneOf(["chosen", "kept"], "Whether sizes are chosen anew, or kept from the unchanged case. Default: chosen."),
  ),
  objective: objectiveKey,
  ...solveKeys,
  dispatch: dispatchKey(false),
});

export type SensitivitySettings = Static<typeof schema>;

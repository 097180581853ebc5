import type { Static } from "typebox";
import { either, keys, list, named, number, oneOf, optional, text, whole } from "../files/keys.js";
import { dispatchKey, objectiveKey, solveKeys, stageKeys } from "../pipeline/common-keys.js";
import { openingKeys } from "../scenario/schema/series.js";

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
  cases: optional(
    either(
      [
        text(),
        keys({
          file: text("The file."),
          ...openingKeys,
          decimal: optional(oneOf(["point", "comma"], "The decimal mark, where the numbers do not settle it.")),
        }),
      ],
      "In place of `vary`: a CSV or xlsx file with a row for each case, a column for each path, and perhaps one headed `case`.",
    ),
  ),
  vary: optional(
    named(
      keys({
        times: optional(amounts("Factors on the scenario's value.")),
        values: optional(amounts("Values in its place.")),
      }),
      "What to change, by its path in the scenario.",
      1,
    ),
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

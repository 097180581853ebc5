import type { Static } from "typebox";
import { keys, named, number, optional, text } from "../files/keys.js";
import { solveKeys, stageKeys } from "../pipeline/common-keys.js";

const stretch = (description: string) =>
  optional(keys({ from: number("Where the search begins."), to: number("Where it gives up.") }, description));

export const schema = stageKeys(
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

export type BreakEvenSettings = Static<typeof schema>;

import type { Static } from "typebox";
import { duration, names } from "../files/keys.js";
import { stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(
  ["outage"],
  "Resilience: finds how long designs carry the critical load, from every start.",
  {
    without: names("The components that are out, such as the grid."),
    up_to: duration("The longest outage to try."),
  },
);

export type OutageSettings = Static<typeof schema>;

import type { Static } from "typebox";
import { anything, list, named, optional, text } from "../files/keys.js";
import { stageKeys } from "../pipeline/common-keys.js";

export const schema = stageKeys(
  ["script"],
  "Runs your own JavaScript module on earlier stages' tables. It is code, and has your rights.",
  {
    file: text("The module. Its default export gets `{inputs, settings}`, and returns tables by name."),
    with: optional(named(anything(), "Its `settings`.")),
    reads: optional(list(text(), "Other files that it reads, so that it runs again when they change.")),
  },
);

export type ScriptSettings = Static<typeof schema>;

import type { Static } from "typebox";
import { list, names, optional } from "../files/keys.js";
import { showingKeys, stageKeys } from "../pipeline/common-keys.js";
import { valueSchema } from "../tables/paper/keys.js";

export const schema = stageKeys(["table"], "Lays results out as a paper-style table.", {
  ...showingKeys,
  values: list(valueSchema, "The figures to show."),
  rows: optional(names("The keys laid out down the side; `quantity` stands for the values.")),
  columns: optional(names("The keys laid out across the top; `quantity` stands for the values.")),
});

export type TableSettings = Static<typeof schema>;

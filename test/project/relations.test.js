import { expect, test } from "vitest";
import { RELATIONS, tryRelation } from "../support/relations/index.js";

test.each(Object.keys(RELATIONS))("random systems keep the relation %s", async (name) => {
  const { disagreements, exercised, needed } = await tryRelation(name, [1, 2, 3, 4, 5]);
  expect(disagreements).toEqual([]);
  expect(exercised).toBeGreaterThanOrEqual(needed);
});

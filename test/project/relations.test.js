import { expect, test } from "vitest";
import { RELATIONS, tryRelation } from "../support/relations/index.js";

// Each list holds seeds on which version 0.3.0 breaks the relation. bench/relations.mjs tries many more.
const SEEDS = {
  "marginal-price": [1, 2, 14, 30, 33, 37, 38],
  "level-year": [1, 2, 7, 10, 12, 14, 23, 34, 37],
  "break-even": [1, 2, 3, 5],
  "turning-point": [1, 2, 3, 4],
  "warm-cache": [1, 5, 23, 59],
  renamed: [1, 2, 7, 44, 88],
  "dear-option": [1, 2, 3, 4, 106],
  futures: [1, 2, 6, 12, 14, 15],
};

test.each(Object.keys(RELATIONS))("random systems keep the relation %s", async (name) => {
  const { disagreements, exercised, needed } = await tryRelation(name, SEEDS[name]);
  expect(disagreements).toEqual([]);
  expect(exercised).toBeGreaterThanOrEqual(needed);
});

import { expect, test } from "vitest";
import { RELATIONS, tryRelation } from "../support/relations/index.js";

// Where a release broke a relation, its list holds those seeds. bench/relations.mjs tries many more.
const SEEDS = {
  "marginal-price": [2, 14, 30, 33, 37],
  "level-year": [7, 10, 12, 23, 34, 37, 123, 142, 418, 1449],
  "break-even": [2, 3, 5],
  "turning-point": [2, 11, 20, 1369],
  "warm-cache": [5, 14, 23, 59],
  renamed: [2, 7, 88],
  "dear-option": [2, 3, 30, 106],
  futures: [1, 2, 6, 14, 15],
  "one-period": [1, 2, 3, 4, 5, 6],
  pathway: [1, 2, 3, 4, 5, 6, 7, 65],
  site: [1, 2, 3, 4, 5, 6, 7, 8],
};

test.each(Object.keys(RELATIONS))("random systems keep the relation %s", async (name) => {
  const { disagreements, exercised, needed } = await tryRelation(name, SEEDS[name]);
  expect(disagreements).toEqual([]);
  expect(exercised).toBeGreaterThanOrEqual(needed);
});

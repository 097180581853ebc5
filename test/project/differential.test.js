import { expect, test } from "vitest";
import { disagreementsFor } from "../support/differential.js";
import { isInstalled, testIf } from "../support/study.js";

const SEEDS = Array.from({ length: 20 }, (_, index) => index + 41);

test.each(SEEDS)("random system %i agrees with a plain solver, and with itself", async (seed) => {
  expect(await disagreementsFor(seed)).toEqual([]);
});

testIf(isInstalled("cbc")).each([70, 71, 100])("random system %i agrees with CBC", async (seed) => {
  expect(await disagreementsFor(seed, "cbc")).toEqual([]);
});

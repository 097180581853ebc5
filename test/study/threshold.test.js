import { expect, test } from "vitest";
import { firstChange } from "../../src/study/questions/sweep/threshold.js";

test.each([
  ["a straight margin", (amount) => 0.3 - amount, 8],
  ["a margin with a sharp bend", (amount) => Math.min(0.3 - amount, 1000 * (0.3 - amount)), 36],
  ["no margin", () => undefined, 16],
])("with %s, the change lies between neighbouring steps", async (_, marginAt, most) => {
  let probes = 0;
  const sides = await firstChange(0, 1, async (amount) => {
    probes += 1;
    return { amount, holds: amount < 0.3, margin: marginAt(amount) };
  });
  expect(sides.map(({ amount }) => amount)).toEqual([2457, 2458].map((step) => expect.closeTo(step / 8192, 10)));
  expect(probes).toBeLessThanOrEqual(most);
});

import { createRequire } from "node:module";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { buildModel } from "../../src/model/model.js";
import { solveHere } from "../../src/solver/executors/in-thread.js";
import { hasFewIntegers } from "../../src/solver/methods/search/design-search.js";
import { spelledOut } from "../../src/solver/problem/explicit.js";
import { toLp } from "../../src/solver/problem/formats.js";
import { caseOf, demand, FREE_MONEY, hourly, supply } from "../support/model.js";

const highs = await createRequire(import.meta.url)("highs")();
const between = (min, max) => fc.integer({ min, max });
const loads = fc.array(between(1, 30), { minLength: 12, maxLength: 12 });
const engines = fc.array(fc.record({ least: between(2, 15), power: between(20, 45), price: between(1, 30) }), {
  minLength: 2,
  maxLength: 4,
});

const siteOf = (power, heat, models) => ({
  finance: FREE_MONEY,
  impacts: { co2: { unit: "kg" } },
  demands: { lights: demand(power), rooms: demand(heat, "heat") },
  markets: { grid: supply(1, "power", { impacts: { co2: 1 } }), main: supply(0.2, "gas", { impacts: { co2: 0.3 } }) },
  converters: {
    boiler: { input: "gas", outputs: { heat: 0.9 }, size: 40 },
    chp: {
      input: "gas",
      rated: "power",
      max_ramp: 0.5,
      models: Object.fromEntries(
        models.map(({ least, power: percent, price }, index) => [
          `m${index}`,
          {
            size: { min: least, max: least + 3 },
            units: { max: 2 },
            outputs: { power: percent / 100, heat: 0.9 - percent / 100 },
            ...hourly({ per_kw: price / 100 }),
          },
        ]),
      ),
    },
  },
  stores: { tank: { carrier: "heat", size: 10, charge: { efficiency: 0.8, max: 8 }, discharge: { max: 8 } } },
});

test("the search over whole numbers agrees with HiGHS on the problem with every rule written out", async () => {
  await fc.assert(
    fc.asyncProperty(
      loads,
      loads,
      engines,
      fc.constantFrom(0, 0.02),
      between(80, 400),
      async (power, heat, models, gap, max) => {
        const { problem } = buildModel(caseOf(siteOf(power, heat, models)).system);
        expect(hasFewIntegers(problem, [...problem.integer].filter(Boolean))).toBe(true);
        const limits = [{ on: { co2: 1 }, max }];
        const plain = highs.solve(toLp(spelledOut(problem, { cost: 1 }, limits)), { mip_rel_gap: 0 });
        const own = await solveHere({
          problem,
          request: { minimise: [{ cost: 1 }], limits, gap, seconds: max % 2 ? 1000 : undefined },
        });
        expect(own.status).toBe(plain.Status.toLowerCase());
        if (own.status !== "optimal") return;
        expect(own.bound).toBeLessThanOrEqual(plain.ObjectiveValue + 1e-4);
        expect(own.totals.cost).toBeGreaterThanOrEqual(plain.ObjectiveValue - 1e-4);
        expect(own.totals.cost * (1 - gap)).toBeLessThanOrEqual(own.bound + 1e-4);
      },
    ),
    { seed: 3, numRuns: 40 },
  );
});

test("a limit's dual is what one more unit of it would save", async () => {
  const {
    converters: { boiler },
    ...rest
  } = siteOf([5, 9, 2], [7, 1, 8], []);
  const heater = { input: "power", outputs: { heat: 4 }, size: 40 };
  const { problem } = buildModel(caseOf({ ...rest, converters: { boiler, heater }, stores: {} }).system);
  // Heat from the boiler emits a third of a kg, and from the heat pump a quarter, at 1/36 more: a third for each kg.
  const request = { minimise: [{ cost: 1 }], limits: [{ on: { co2: 1 }, max: 20.5 }], gap: 0 };
  const { totals, duals } = await solveHere({ problem, request });
  expect(duals.limits[0]).toBeCloseTo(-1 / 3, 9);
  expect(totals.cost).toBeCloseTo(16 + 16 * (0.2 / 0.9) + (16 + 16 / 3 - 20.5) / 3, 9);
});

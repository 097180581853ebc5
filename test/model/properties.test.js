import * as fc from "fast-check";
import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, optimum, supply } from "../support/model.js";

const STEPS = 5;
const numbers = (min, max) => fc.array(fc.integer({ min, max }), { minLength: STEPS, maxLength: STEPS });
const share = (min, max) => fc.integer({ min, max }).map((percent) => percent / 100);

const sites = fc.record({
  power: numbers(0, 20),
  heat: numbers(0, 30),
  buy: numbers(-3, 9),
  sell: numbers(-2, 8),
  efficiency: share(60, 100),
  minLoad: fc.constantFrom(0, 0.5),
  capex: share(5, 200),
});

const scenario = ({ power, heat, buy, sell, efficiency, minLoad, capex }) => ({
  finance: FREE_MONEY,
  impacts: { co2: { unit: "kg", price: 0.1 } },
  carriers: { heat: { dump: true } },
  demands: { lights: demand(power), rooms: demand(heat, "heat") },
  markets: {
    grid: { carrier: "power", buy: { price: buy, impacts: { co2: 2 } }, sell: { price: sell } },
    gas: supply(1, "gas", { impacts: { co2: 0.3 } }),
  },
  converters: {
    chp: {
      input: "gas",
      outputs: { power: 0.3, heat: 0.5 },
      rated: "power",
      size: { max: 25 },
      min_load: minLoad,
      ...hourly({ per_kw: capex }),
    },
    boiler: { input: "gas", outputs: { heat: 0.9 }, size: 30 },
  },
  stores: {
    battery: { carrier: "power", size: { max: 15 }, charge: { efficiency }, ...hourly({ per_kwh: capex / 4 }) },
  },
});

const holds = (check, numRuns = 25) => fc.assert(fc.asyncProperty(sites, check), { seed: 7, numRuns });

test("balances hold, and nothing runs both ways", () =>
  holds(async (site) => {
    const { costed, flow } = await optimum(scenario(site));
    for (let step = 0; step < STEPS; step++) {
      for (const carrier of ["power", "heat", "gas"]) {
        const net = costed.system.flows
          .filter((each) => each.carrier === carrier)
          .reduce((total, { id, direction }) => total + (direction === "in" ? -1 : 1) * costed.plan.flows[id][step], 0);
        expect(net).toBeCloseTo(0, 5);
      }
      for (const component of ["grid", "battery"])
        expect(flow(component, "in")[step] * flow(component, "out")[step]).toBe(0);
    }
  }));

test("the accounts' parts sum to the solver's totals", () =>
  holds(async (site) => {
    const { costed, solved } = await optimum(scenario(site));
    for (const metric of ["cost", "co2"]) {
      const parts = costed.lines
        .filter((line) => line.metric === metric)
        .reduce((total, { byYear }) => total + byYear[0], 0);
      expect(parts).toBeCloseTo(solved.totals[metric], 5);
    }
  }));

test("a looser limit never costs more", () =>
  holds(async (site) => {
    const [cheapest, cleanest] = [await optimum(scenario(site)), await optimum(scenario(site), { objective: "co2" })];
    const between = await optimum(scenario(site), { limits: { co2: (cheapest.co2 + cleanest.co2) / 2 + 1e-5 } });
    expect(between.cost).toBeGreaterThanOrEqual(cheapest.cost - 1e-5);
    expect(between.cost).toBeLessThanOrEqual(cleanest.cost + 1e-5);
  }));

test("removing optional equipment never improves an optimum", () =>
  holds(async (site) => {
    const whole = scenario(site);
    for (const objective of ["cost", "co2"]) {
      const best = (await optimum(whole, { objective }))[objective];
      for (const less of [
        { ...whole, stores: {} },
        { ...whole, converters: { boiler: whole.converters.boiler } },
      ]) {
        expect((await optimum(less, { objective }))[objective]).toBeGreaterThanOrEqual(best - 1e-5);
      }
    }
  }, 12));

test("without losses or either-or rules, a finer step gives the same cost", () =>
  holds(async (site) => {
    const plain = { ...site, minLoad: 0, buy: site.buy.map((price) => price + 4), sell: site.sell.map(() => 0) };
    const doubled = Object.fromEntries(
      Object.entries(plain).map(([key, value]) => [
        key,
        Array.isArray(value) ? value.flatMap((item) => [item, item]) : value,
      ]),
    );
    expect((await optimum({ ...scenario(doubled), time: { step: "30min" } })).cost).toBeCloseTo(
      (await optimum(scenario(plain))).cost,
      4,
    );
  }));

test("where selling pays more in many steps, the size chosen is the best of all sizes", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 70, maxLength: 70 }),
      share(40, 140),
      async (load, capex) => {
        const best = await optimum(
          {
            finance: FREE_MONEY,
            demands: { lights: demand(load) },
            markets: {
              grid: {
                carrier: "power",
                buy: { price: load.map((_, step) => (step % 10 === 0 ? 12 : 1)) },
                sell: { price: 2.2 },
              },
              gas: supply(1.8, "gas"),
            },
            converters: {
              engine: { input: "gas", outputs: { power: 1 }, size: { max: 20 }, ...hourly({ per_kw: capex }) },
            },
          },
          { gap: 0.001 },
        );
        // In each step the cost is piecewise linear in the output, so the best output is 0, the load or the size.
        const stepCost = (kw, size, step) =>
          Math.min(
            ...[0, Math.min(kw, size), size].map(
              (made) => 1.8 * made + (kw - made) * (made > kw ? 2.2 : step % 10 === 0 ? 12 : 1),
            ),
          );
        const costs = [...Array(21).keys()].map(
          (size) => 70 * capex * size + load.reduce((total, kw, step) => total + stepCost(kw, size, step), 0),
        );
        expect(Math.abs(best.cost / Math.min(...costs) - 1)).toBeLessThanOrEqual(0.001);
      },
    ),
    { seed: 7, numRuns: 6 },
  ));

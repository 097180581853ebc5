// A marginal price counts every rule that its demand stands in.
import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, optimum, supply } from "../support/model.js";

async function prices(sections, options) {
  const { costed } = await optimum({ finance: FREE_MONEY, ...sections }, options);
  const { perKwh } = costed.prices.nodes().find(({ node }) => node.carrier === "power");
  return [...perKwh].map((price) => Number(price.toFixed(6)));
}
const markets = { grid: supply(0.1), fuel: supply(0.15, "gas") };
const engine = { input: "gas", outputs: { power: 0.5 }, size: 50 };

test.each(["year", "step"])("a constraint on the demand, every %s", async (every) => {
  const constraints = { own: { sum: { "grid.out": 1, "d.in": -0.8 }, at_most: 0, every } };
  expect(await prices({ demands: { d: demand(10) }, markets, converters: { engine }, constraints })).toEqual([0.14]);
});

test("one that counts only one of two demands, by its share of the load", async () => {
  const constraints = { own: { sum: { "grid.out": 1, "d.in": -0.8 }, at_most: 0 } };
  const demands = { d: demand(10), other: demand(30) };
  expect(await prices({ demands, markets, converters: { engine }, constraints })).toEqual([0.25 * 0.14 + 0.75 * 0.3]);
});

test("the standby size that the critical share of the peak sets", async () => {
  const converters = { engine: { ...engine, size: { max: 99 }, ...hourly({ per_kw: 1 }) } };
  const outages = { storm: { without: ["grid"], lasts: "1h" } };
  const demands = { d: { ...demand([10, 20]), critical: 0.5 } };
  expect(await prices({ demands, markets, converters, outages })).toEqual([0.1, 0.1 + 0.5 * 2]);
});

test("the price of the load that is lost", async () => {
  const outages = { storm: { without: ["grid"], lasts: "1h", times_a_year: 8760 } };
  const demands = { d: { ...demand(10), lost_load_price: 3 } };
  expect(await prices({ demands, markets, outages })).toEqual([3.1]);
});

test("a start of an outage that is known only by a cut", async () => {
  // With a battery that must cover the next hour from every start, the prices together are the cost of a larger load.
  const sections = (times) => ({
    finance: FREE_MONEY,
    demands: { d: demand([9, 4, 7, 3, 8, 5].map((kw) => kw * times)) },
    markets: { grid: supply([0.1, 0.5, 0.2, 0.6, 0.15, 0.4]) },
    stores: { battery: { carrier: "power", size: { max: 999 }, ...hourly({ per_kwh: 0.3 }) } },
    outages: { storm: { without: ["grid"], lasts: "1h" } },
  });
  const { costed, cost, solved } = await optimum(sections(1));
  expect(solved.tested.system.outages[0].cuts.length).toBeGreaterThan(0);
  const [{ perKwh }] = costed.prices.nodes();
  const worth = [9, 4, 7, 3, 8, 5].reduce((all, kw, step) => all + kw * perKwh[step], 0);
  expect(worth).toBeCloseTo((await optimum(sections(2))).cost - cost, 5);
});

test("the share that may go unmet", async () => {
  expect(await prices({ demands: { d: demand(10) }, markets }, { limits: { loss_of_supply: 0.25 } })).toEqual([0.075]);
});

test.each([
  ["a cut", { size: { max: 100 }, capex: { fixed: 500 }, life: 30 }],
  ["a bound that the load implies", { size: 1 }],
])("%s on buying while selling takes no share of the price", async (_, tank) => {
  const sections = (load, price, yields) => ({
    demands: { d: demand(load) },
    markets: { grid: { carrier: "power", buy: { price }, sell: { price: 0.03 } } },
    renewables: { pv: { carrier: "power", size: 10, yield: yields, curtail: false } },
    stores: { tank: { carrier: "heat", ...tank } },
  });
  expect(await prices(sections(6, -0.04, 0))).toEqual([-0.04]);
  expect(await prices(sections(6, 0.01, 0))).toEqual([0.01]);
  expect(await prices(sections(6, 0.01, 1))).toEqual([0.03]);
});

/** Three days of a small site with a real trade between cost and CO2. */
export const site = {
  currency: "EUR",
  time: { start: "2025-01-06", step: "6h", stands_for: "year" },
  finance: { discount_rate: 0.05 },
  series: {
    power: { file: "meter.csv", column: "kw" },
    sun: { values: [0, 0.5, 0.6, 0, 0, 0.2, 0.3, 0, 0, 0.7, 0.6, 0.1] },
  },
  impacts: { co2: { unit: "kg" } },
  carriers: { electricity: {}, gas: {} },
  demands: { lights: { carrier: "electricity", load: "power" } },
  markets: {
    grid: { carrier: "electricity", buy: { price: 0.2, impacts: { co2: 0.3 } } },
    gas_main: { carrier: "gas", buy: { price: 0.05, impacts: { co2: 0.2 } } },
  },
  converters: {
    engine: { input: "gas", outputs: { electricity: 0.4 }, size: { max: 50 }, capex: { per_kw: 900 }, life: 10 },
  },
  renewables: { pv: { carrier: "electricity", yield: "sun", size: { max: 90 }, capex: { per_kw: 2500 }, life: 20 } },
  stores: {
    battery: {
      carrier: "electricity",
      size: { max: 300 },
      charge: { efficiency: 0.9 },
      capex: { per_kwh: 400 },
      life: 10,
    },
  },
};

export const meter = { "meter.csv": `kw\n${[4, 9, 12, 6, 5, 10, 15, 7, 3, 8, 9, 5].join("\n")}\n` };

export const stages = {
  days: { do: "cluster", from: "data", days: 2 },
  model: { do: "build", from: "days" },
  best: { do: "optimise", from: "model" },
  front: { do: "pareto", from: "model", objectives: ["cost", "co2"], points: 5 },
  prices: { do: "sensitivity", from: "model", vary: { "markets.gas_main.buy.price": { times: [0.5, 2] } } },
};

export const longSweep = {
  do: "sensitivity",
  from: "model",
  vary: { "markets.gas_main.buy.price": { times: { from: 0.5, to: 2, steps: 300 } } },
};

/** Engines that run flat out or not at all, and must add up to awkward loads: easy to serve, and very hard to prove. */
export const hardScenario = {
  time: { start: "2025-01-06", step: "1h" },
  series: { load: { values: Array.from({ length: 48 }, (_, hour) => 5000 + 997.31 * Math.sin(hour)) } },
  carriers: { power: {}, fuel: {} },
  demands: { town: { carrier: "power", load: "load" } },
  markets: { grid: { carrier: "power", buy: { price: 9 } }, depot: { carrier: "fuel", buy: { price: 1 } } },
  converters: Object.fromEntries(
    Array.from({ length: 25 }, (_, unit) => [
      `engine${unit}`,
      { input: "fuel", outputs: { power: 1 }, size: 400 + 99.7 * Math.sin(unit * unit), min_load: 1, min_up: "2h" },
    ]),
  ),
};

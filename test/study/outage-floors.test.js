// A store that leaks, and has a least level, in an outage.
import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const leaky = { carrier: "power", loss: 0.1, level: { min: 0.3 } };
const site = (more) => ({
  time: { span: "12h" },
  finance: FREE_MONEY,
  demands: { d: demand(10) },
  markets: { grid: supply(0.1) },
  ...more,
});

test.each([undefined, ["2025-01-06 02:00"]])("it leaks from all that it holds: starts %j", async (starts) => {
  const battery = { ...leaky, size: { max: 999 }, ...hourly({ per_kwh: 1 }) };
  const { size } = await optimum(
    site({ stores: { battery }, outages: { storm: { without: ["grid"], lasts: "2h", starts } } }),
  );
  // 0.81 S − 10 × (0.9 + 1) = 0.3 S
  expect(size("battery")).toBeCloseTo(19 / 0.51, 4);
});

test("one that could not hold its least even when full may leak below it, once it gives no more", async () => {
  const found = await optimum(
    site({
      demands: { d: { ...demand(10), lost_load_price: 100 } },
      markets: { grid: supply(0) },
      stores: { battery: { ...leaky, size: 100, loss: 0.5, level: { min: 0.45 } } },
      outages: { storm: { without: ["grid"], lasts: "3h", times_a_year: 730 } },
    }),
  );
  // Only the first hour leaves anything above 45 kWh: 5 of the 30.
  expect(found.cost).toBeCloseTo(2500, 3);
});

test("one that serves nothing critical need not be kept up", async () => {
  const tank = { carrier: "heat", size: 100, loss: 0.1, level: { min: 0.3 } };
  const sections = site({
    demands: { d: { ...demand(0, "heat"), critical: 0 } },
    markets: { network: supply(1, "heat") },
    stores: { tank },
  });
  const { cost } = await optimum({ ...sections, outages: { works: { without: ["network"], lasts: "4h" } } });
  expect(cost).toBeCloseTo(12 * 3, 5);
});

test.each([
  [{ level: { min: 0.3 }, loss: 0.1 }, { size: 10 }, 6],
  [{ level: { min: 0.3, start: 1, end: { min: 0.3 } }, loss: 0.1 }, { size: 0 }, 4],
])("survival counts the leak, but an idle store at its least fails nothing: %#", async (store, engine, hours) => {
  const scenario = scenarioOf(
    site({
      markets: { grid: supply(0.1), depot: supply(9, "oil") },
      converters: { engine: { input: "oil", outputs: { power: 0.3 }, ...engine } },
      stores: { battery: { carrier: "power", size: 100, ...store } },
    }),
  );
  delete scenario.finance;
  const folder = await ran(scenario, { lasts: { do: "outage", from: "model", without: ["grid"], up_to: "6h" } });
  // From full: 80, 62, 45.8, 31.2 and then 18.1.
  expect(folder.table("lasts/starts")[0].hours).toBe(hours);
});

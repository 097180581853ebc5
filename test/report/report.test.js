import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { meter, site, stages } from "../support/site.js";
import { isInstalled, ran, testIf } from "../support/study.js";

const NAMES = ["<script>document.title='run'</script>", "=1+1", "50% & _x_"];
const scenario = {
  ...site,
  name: NAMES[0],
  converters: { [NAMES[0]]: site.converters.engine },
  renewables: { [NAMES[1]]: site.renewables.pv },
  stores: { [NAMES[2]]: site.stores.battery },
  variants: { today: { label: NAMES[0], remove: NAMES } },
  baseline: "today",
};
const uncertain = (times) => ({
  "markets.gas_main.buy.price": { times },
  [`stores.${NAMES[2]}.capex.per_kwh`]: { times },
});
const everything = {
  ...stages,
  checked: { do: "verify", from: "best" },
  prices: { ...stages.prices, vary: uncertain([0.5, 2]) },
  both: { ...stages.prices, combine: "grid", vary: uncertain([0.5, 2]) },
  risk: { do: "monte_carlo", from: "front", draws: 4, vary: uncertain({ min: 0.5, max: 2 }) },
  sheet: { do: "table", from: "best", caption: NAMES[0], rows: ["component"], values: [{ table: "sizes", unit: "" }] },
  page: { do: "report", from: ["best", "checked", "front", "prices", "both", "risk", "sheet", "days"] },
};

testIf(isInstalled("chromium"))("the report works in a browser, offline and at any width", async () => {
  const folder = await ran(scenario, everything, { files: meter });
  const browser = await chromium.launch({
    executablePath: execSync("command -v chromium", { encoding: "utf8" }).trim(),
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const [troubles, requests] = [[], []];
  page.on("console", (message) => troubles.push(message.text())).on("pageerror", (error) => troubles.push(error));
  page.on("request", (request) => requests.push(request.url()));
  const address = pathToFileURL(folder.path("out/page/report.html")).href;
  await page.goto(address);

  expect(await page.title()).toBe(NAMES[0]);
  expect(await page.locator("script").count()).toBe(1);
  const whole = (value) => Math.round(value).toLocaleString("en-GB");
  expect(await page.locator(".lead").last().innerText()).toContain(
    `the site costs ${whole(folder.metric("checked", "cost")[0])} EUR a year`,
  );

  await page.locator('#front [data-pick="4"]').click();
  const panel = page.locator("#front [data-panel]:visible");
  const shown = await panel.innerText();
  for (const text of [`Point 5: ${whole(folder.metric("front", "cost")[4])} EUR`, `${NAMES[1]}, capital`, NAMES[2]])
    expect(shown).toContain(text);
  expect(await panel.locator(".dispatch svg").count()).toBeGreaterThan(0);
  await page.locator("#front select").selectOption("1");
  expect(await panel.locator("h3").innerText()).toMatch(/^Point 2/);
  expect(await page.locator("#the-flows svg").textContent()).toContain(NAMES[0]);

  const [download] = await Promise.all([page.waitForEvent("download"), page.click('[data-name="front-sizes.csv"]')]);
  expect(readFileSync(await download.path(), "utf8")).toBe(folder.read("out/front/sizes.csv"));

  for (const width of [1280, 360]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
  expect(await page.locator("body").innerText()).not.toMatch(/NaN|undefined|null/);
  expect({ troubles, requests }).toEqual({ troubles: [], requests: [address] });
});

test("the answer says what is missing: a baseline, and a check over all the data", async () => {
  const { read } = await ran(site, { ...stages, page: { do: "report", from: "best" } }, { files: meter });
  expect(read("out/page/report.html")).toMatch(/names no baseline.*holds no check over all the data.*meter\.csv/s);
});

test("a design that fails over all the data is not presented as an answer without saying so", async () => {
  const alone = { ...site, markets: { gas_main: site.markets.gas_main }, renewables: undefined, stores: undefined };
  const own = {
    days: { ...stages.days, days: 1, peaks: false },
    model: stages.model,
    best: stages.best,
    checked: everything.checked,
  };
  const { read } = await ran(alone, { ...own, page: { do: "report", from: ["best", "checked"] } }, { files: meter });
  expect(read("out/page/report.html")).toMatch(/This design does not meet all demands or limits.*kWh unmet/s);
});

test("the answer says when its saving comes from demand left unmet", async () => {
  const best = { ...stages.best, limits: { loss_of_supply: 0.1 } };
  const { read } = await ran(site, { best, page: { do: "report", from: "best" } }, { files: meter });
  expect(read("out/page/report.html")).toContain("It leaves 10 % of the demand unmet");
});

test("verify says so when the baseline fails on all the data", async () => {
  const weak = { ...scenario, variants: { today: { remove: NAMES, set: { "markets.grid.buy.max": 12 } } } };
  const own = {
    days: { ...stages.days, days: 1, peaks: false },
    model: stages.model,
    best: stages.best,
    checked: everything.checked,
  };
  expect((await ran(weak, own, { files: meter })).read("out/checked/notes.csv")).toContain(
    "the baseline has no solution: No design meets",
  );
});

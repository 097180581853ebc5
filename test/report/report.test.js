import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { strFromU8, unzipSync } from "fflate";
import { chromium } from "playwright-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { demand, scenarioOf, supply } from "../support/model.js";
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
  leeway: { do: "alternatives", from: "best", within: 0.05 },
  dark: { do: "outage", from: "best", without: ["grid"], up_to: "1d" },
  sheet: { do: "table", from: "best", caption: NAMES[0], rows: ["component"], values: [{ table: "sizes", unit: "" }] },
  page: {
    do: "report",
    from: ["best", "checked", "front", "prices", "both", "risk", "leeway", "dark", "sheet", "days"],
    ...{ client: NAMES[0], author: NAMES[1], date: "2026-03-31", logo: "logo.svg", paragraphs: { summary: NAMES[0] } },
  },
};
const logo = {
  "logo.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30" onload="top.document.title='run'"/>`,
};

/** What a reader sees of a page. */
const wordsOf = (page) =>
  page
    .replace(/<(style|svg).*?<\/\1>/gs, "")
    .replace(/<[^>]+>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");
const roughly = (value) => value.toLocaleString("en-GB", { maximumSignificantDigits: 3 });

testIf(isInstalled("chromium"))(
  "in a browser it is accessible, needs nothing, fits a phone and paper, and runs no one's text",
  async () => {
    const folder = await ran(scenario, everything, { files: { ...meter, ...logo } });
    const browser = await chromium.launch({
      executablePath: execSync("command -v chromium", { encoding: "utf8" }).trim(),
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const [troubles, requests] = [[], []];
    page.on("console", (message) => troubles.push(message.text())).on("pageerror", (error) => troubles.push(error));
    page.on("request", (request) => request.url().startsWith("data:") || requests.push(request.url()));
    const address = pathToFileURL(folder.path("out/page/report.html")).href;
    await page.goto(address);

    expect([await page.title(), await page.locator("script").count()]).toEqual([NAMES[0], 0]);
    expect(await page.locator("header").innerText()).toContain(`For ${NAMES[0]} · By =1+1 · 31 March 2026`);
    expect(await page.locator("body").innerText()).not.toMatch(/NaN|undefined|null|Infinity/);
    expect({ troubles, requests }).toEqual({ troubles: [], requests: [address] });

    await page.evaluate(axe.source);
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 800 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      const { violations } = await page.evaluate(() => window.axe.run());
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`)).toEqual([]);
    }

    // The narrower paper leaves 665 pixels across, and the shorter 927 down.
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 665, height: 800 });
    const layout = await page.evaluate(() => ({
      across: document.documentElement.scrollWidth,
      isOnePage: document.querySelector("#summary").getBoundingClientRect().bottom < 927,
      clipped: [...document.querySelectorAll("svg[role=img] text")].flatMap((text) => {
        const [own, frame] = [text, text.ownerSVGElement].map((each) => each.getBoundingClientRect());
        return own.left < frame.left - 2 ||
          own.right > frame.right + 2 ||
          own.top < frame.top - 2 ||
          own.bottom > frame.bottom + 2
          ? text.textContent
          : [];
      }),
    }));
    expect(layout).toEqual({ across: 665, isOnePage: true, clipped: [] });

    await page.emulateMedia({ media: "screen" });
    const [download] = await Promise.all([page.waitForEvent("download"), page.locator("a[download]").press("Enter")]);
    expect(strFromU8(unzipSync(readFileSync(await download.path()))["front/sizes.csv"])).toBe(
      folder.read("out/front/sizes.csv"),
    );
  },
);

describe("its words", () => {
  /** 1,000 a year from the grid, or 300 through a heat pump that costs 2,000. */
  const heated = (more) =>
    scenarioOf({
      currency: "EUR",
      time: { start: "2025-01-01", step: "1d", span: "365d" },
      finance: { discount_rate: 0, project_life: 10 },
      impacts: { co2: { unit: "kg" } },
      carriers: { gas: { kwh_per_m3: 10 } },
      demands: { space_heating: demand(10, "heat") },
      markets: { main_grid: supply(0.15), gas_main: supply({ value: 1, per: "m3" }, "gas", { impacts: { co2: 0.2 } }) },
      converters: {
        old_boiler: { label: "The 1987 boiler", input: "gas", outputs: { heat: 1 }, size: 20, min_up: "1h" },
        heat_pump: { input: "power", outputs: { heat: 3 }, size: { max: 50 }, capex: { per_kw: 1234.5 }, life: 10 },
        chp: { input: "gas", outputs: { heat: 0.5 }, size: { max: 50 }, capex: { per_kw: 3000 }, life: 10 },
      },
      variants: { as_it_is: { remove: ["heat_pump", "chp"] } },
      baseline: "as_it_is",
      ...more,
    });
  const best = { do: "optimise", from: "model" };
  const reported = async (stages, settings, more) => {
    const folder = await ran(heated(more), {
      ...stages,
      page: { do: "report", from: Object.keys(stages), ...settings },
    });
    return { ...folder, words: wordsOf(folder.read("out/page/report.html")) };
  };

  test("page one has the answer, rounded, and what would change it in real units", async () => {
    const vary = { "markets.gas_main.buy.price": { times: { from: 1, to: 0.2 } } };
    const { words } = await reported({ first_try: best, stops_paying: { do: "break_even", from: "first_try", vary } });
    for (const part of [
      "Recommended: heat pump (10 kW).",
      "not worth building: CHP. Still in place: the 1987 boiler (20 kW).",
      "Investment 12,300 EUR Saving a year 4,380 EUR Payback 2.8 years Net present value 31,500 EUR CO₂ saved a year 17.5 t",
      "It pays while the gas price is above 0.641 EUR/m³. The study assumes 1.00 EUR/m³.",
      // 0.15 + 3 × 3,145.5 / 87,600
      "it pays while the power price is below 0.257 EUR/kWh",
      "Purchase cost 1,234.5 EUR/kW",
    ])
      expect(words).toContain(part);
    expect(words).not.toMatch(/[a-z]_[a-z]|[a-z]\.[a-z]+\.[a-z]|stage|first.try/i);
  });

  test("numbers follow the locale, and one that is not known is refused", async () => {
    expect((await reported({ best }, { locale: "de-DE" })).words).toContain(
      "Investment 12.300 EUR Saving a year 4.380 EUR Payback 2,8 years",
    );
    await expect(reported({ best }, { locale: "German" })).rejects.toThrow(/locale is not known/);
  });

  test("where nothing pays, it says so, and compares nothing", async () => {
    const { words } = await reported({ best }, {}, { markets: { main_grid: supply(1), gas_main: supply(0.1, "gas") } });
    expect(words).toContain("Keep the site as it is. At these prices, none of CHP and heat pump pays.");
    expect(words).not.toMatch(/Payback|Cash flow|Today against/);
  });

  test("a label solves nothing again", async () => {
    const folder = await reported({ best });
    const { stages } = await folder.run({ set: ["converters.heat_pump.label=Air-source unit"] });
    expect(stages.map(({ status }) => status)).toEqual(["cached", "cached", "cached", "ran"]);
    expect(wordsOf(folder.read("out/page/report.html"))).toContain("Recommended: air-source unit (10 kW)");
  });

  test("the workbook has the summary, the bills, the cash flow, the assumptions and every step", async () => {
    const parts = unzipSync(readFileSync((await reported({ best })).path("out/page/report.xlsx")));
    const names = [...strFromU8(parts["xl/workbook.xml"]).matchAll(/name="(.*?)"/g)].map(([, name]) => name);
    expect(names).toEqual(["Summary", "Bills", "NPV", "Cash flow", "Assumptions", "Dispatch"]);
    expect(strFromU8(parts["xl/worksheets/sheet6.xml"]).match(/<row/g)).toHaveLength(366);
  });

  test.each(["months", "duration", "year_map", "weeks", "flows", "comparison", "bills", "cashflow"])(
    "its chart is also the figure %s",
    async (kind) => {
      const folder = await ran(heated(), { best, plot: { do: "figure", from: "best", kind, caption: "A figure." } });
      const expected =
        { year_map: "Heat (kW)", bills: "As it is", cashflow: "Running total", months: "Space heating" }[kind] ??
        "Heat pump";
      expect(folder.read("out/plot/figure.svg")).toContain(`>${expected}</text>`);
    },
  );
});

test("one design has one cost, which is that over all the data", async () => {
  const { best, days, model, front } = stages;
  const own = { days: { ...days, days: 1 }, model, best, front, checked: everything.checked };
  const folder = await ran(
    scenario,
    { ...own, page: { do: "report", from: ["best", "front", "checked"] } },
    { files: meter },
  );
  const [rough, real] = ["best", "checked"].map((stage) => roughly(folder.metric(stage, "cost")[0]));
  const words = wordsOf(folder.read("out/page/report.html"));
  expect([rough === real, words.includes(`costs the site ${real} EUR`), words.includes(rough)]).toEqual([
    false,
    true,
    false,
  ]);
});

test("the answer says what is missing: a baseline, and a check over all the data", async () => {
  const { read } = await ran(site, { ...stages, page: { do: "report", from: "best" } }, { files: meter });
  expect(read("out/page/report.html")).toMatch(
    /no present system to compare.*has not been checked over all the data.*meter\.csv/s,
  );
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
  expect(read("out/page/report.html")).toContain("It leaves 10\u00a0% of the demand unmet");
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

test("each stage's amounts are read its own way, where one varies an input by values and another by factors", async () => {
  const price = "markets.grid.buy.price";
  const plain = scenarioOf({ currency: "EUR", demands: { d: demand([10, 10]) }, markets: { grid: supply(0.2) } });
  const folder = await ran(plain, {
    best: { do: "optimise", from: "model" },
    stated: { do: "sensitivity", from: "best", vary: { [price]: { values: [0.11, 0.31] } } },
    scaled: { do: "sensitivity", from: "best", vary: { [price]: { times: [0.6, 1.6] } } },
    page: { do: "report", from: ["best", "stated", "scaled"] },
  });
  const cases = [...wordsOf(folder.read("out/page/report.html")).matchAll(/Power price ([\d.]+)\sEUR/g)];
  expect(cases.map(([, amount]) => amount)).toEqual(["0.11", "0.31", "0.12", "0.32"]);
});

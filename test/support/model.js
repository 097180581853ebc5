import { expect } from "vitest";
import { stringify } from "yaml";
import { parseYaml } from "../../src/files/yaml.js";
import { describeSystem } from "../../src/model/model.js";
import { scenarioFileOf } from "../../src/scenario/read.js";
import { solveHere } from "../../src/solver/executors/in-thread.js";
import { DataStore } from "../../src/study/data-store.js";
import { Case } from "../../src/study/optimise/case/case.js";

export const solver = async (problem, request, starts) => ({
  ...(await solveHere({ problem, request, starts })),
  key: "",
  cached: false,
});

/**
 * A small scenario from Monday 6 January 2025, in hours. A list of numbers stands for a series, and every carrier
 * that is named exists.
 */
export function scenarioOf(sections) {
  const series = { ...sections.series };
  const carriers = {};
  const expand = (value, key) => {
    if (key === "carrier" || key === "input") carriers[value] = {};
    if (key === "outputs") for (const carrier of Object.keys(value)) carriers[carrier] = {};
    if (
      Array.isArray(value) &&
      typeof value[0] === "number" &&
      !/^(by_\w+|yearly_factors|load_levels|periods|\w*months)$/.test(key)
    ) {
      const name = `series${Object.keys(series).length}`;
      series[name] = { values: value };
      return name;
    }
    if (typeof value !== "object" || Array.isArray(value) || key === "series") return value;
    return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, expand(inner, name)]));
  };
  const expanded = expand(sections);
  const time = {
    start: "2025-01-06",
    step: "1h",
    ...(Object.keys(series).length === 0 ? { span: "1h" } : {}),
    ...sections.time,
  };
  return { format: 1, ...expanded, time, series, carriers: { ...carriers, ...sections.carriers } };
}

export const resolved = (sections, variant = "base") =>
  scenarioFileOf(parseYaml(stringify(scenarioOf(sections)), "scenario.yaml")).resolve(variant);

export const seriesOf = (sections) => {
  const { series } = new DataStore().dataset(resolved(sections));
  return Object.fromEntries(Object.entries(series).map(([name, { values }]) => [name, [...values]]));
};

export function caseOf(sections, { days, limits = {}, gap = 0, design, monolithic, heuristicOnly } = {}) {
  const scenario = resolved(sections);
  return new Case(
    describeSystem(scenario, new DataStore().timeline(scenario, days), {
      design,
      mayFallShort: "loss_of_supply" in limits,
    }),
    { solver },
    {
      gap,
      limits,
      monolithic,
      heuristicOnly,
    },
  );
}

const rounded = (value) => Math.round(value * 1e6) / 1e6 + 0;

/** The optimum of a small scenario, with numbers rounded so that they can be compared exactly. */
export async function optimum(sections, { objective = "cost", ...options } = {}) {
  const subject = caseOf(sections, options);
  const solved = await subject.solve({ minimise: [{ [objective]: 1 }], limits: [] });
  const costed = await subject.costed(solved);
  if (!costed) return { status: solved.status, explain: () => subject.explain(solved) };
  const { system, plan, totals } = costed;
  const matches = (item, where) => Object.entries(where).every(([key, value]) => item[key] === value);
  const sized = (component, where, key) =>
    rounded(
      system.assets
        .filter((asset) => matches(asset, { component, ...where }))
        .reduce((total, { id }) => total + plan.sizes[id][key], 0),
    );
  return {
    ...Object.fromEntries(Object.entries(totals).map(([metric, value]) => [metric, rounded(value)])),
    status: solved.status,
    solved,
    costed,
    size: (component, where) => sized(component, where, "size"),
    units: (component, where) => sized(component, where, "units"),
    flow(component, direction, where) {
      const flows = system.flows.filter((flow) => matches(flow, { component, direction, ...where }));
      expect(flows.length).toBeGreaterThan(0);
      return system.timeline.steps.map(({ index }) =>
        rounded(flows.reduce((total, { id }) => total + plan.flows[id][index], 0)),
      );
    },
  };
}

export const demand = (load, carrier = "power") => ({ carrier, load });
export const supply = (price, carrier = "power", more = {}) => ({ carrier, buy: { price, ...more } });

/** Equipment that costs `perKw` a kW for each hour modelled, given `FREE_MONEY`. */
export const hourly = (amounts) => ({
  capex: Object.fromEntries(Object.entries(amounts).map(([key, amount]) => [key, amount * 8760])),
  life: 1,
});
export const FREE_MONEY = { discount_rate: 0 };

/** One typical day of these steps, standing for all of `count` days. */
export const oneTypicalDay = (starts, count = 1) => ({
  starts: starts.map((hour) => hour * 60),
  typical: [{ name: "day", members: [...Array(count).keys()] }],
});

/** A sunny hour and a dark one, at 10 kW. */
export const halfSunny = (more, price = 1) =>
  scenarioOf({
    finance: FREE_MONEY,
    demands: { d: demand([10, 10]) },
    markets: { grid: supply(1) },
    renewables: { pv: { carrier: "power", yield: [1, 0], size: { max: 99 }, ...hourly({ per_kw: price }) } },
    ...more,
  });

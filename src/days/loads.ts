// The loads whose peaks size equipment: each demand's own, and that of all that draw on one balance together.

import { groupBy } from "../basics/memo.js";
import { range } from "../basics/numbers.js";
import { compareText, isMapping, sortedEntries, valueAt } from "../basics/tree.js";
import { type ProjectYear, termsInYear } from "../scenario/by-year.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Quantity } from "../scenario/schema/quantity.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";
import type { Dataset } from "../series/load.js";

/** A weighted sum of series, each perhaps over another that holds an efficiency. */
export type Load = readonly (readonly [series: string, factor: number, over?: string])[];

interface Draw {
  readonly carrier: string;
  readonly site: string;
  readonly load: Quantity;
  readonly efficiency?: Quantity;
}

/** A demand that only one converter can meet is a load on that converter's input too. */
function drawnThrough({ converters, markets, renewables }: ScenarioSpec, demand: Draw): Draw[] {
  const { carrier } = demand;
  const names = (spec: object) => JSON.stringify(spec).includes(JSON.stringify(carrier));
  const makers = Object.values(converters ?? {}).filter((spec) => spec.input !== carrier && names(spec));
  const others = [...Object.values(markets ?? {}), ...Object.values(renewables ?? {})];
  const [{ input, outputs } = {}] = makers;
  if (makers.length > 1 || others.some((other) => other.carrier === carrier) || !input || !outputs?.[carrier])
    return [];
  return [{ ...demand, carrier: input, efficiency: outputs[carrier] }];
}

function termsOf({ load, efficiency = 1 }: Draw, year: ProjectYear): Load {
  const [[over, scale] = [undefined, 1]] = loadIn(efficiency, year);
  const constant = typeof efficiency === "number" ? efficiency : scale;
  return loadIn(load, year).map(([name, factor]) =>
    over ? [name, factor / constant, over] : [name, factor / constant],
  );
}

function loadIn(quantity: Quantity, year: ProjectYear): Load {
  const spec = typeof quantity === "object" ? quantity : { value: quantity };
  return termsInYear(spec, year).flatMap(([value, factor]) =>
    typeof value === "string" && factor !== 0 ? [[value, (spec.times ?? 1) * factor] as const] : [],
  );
}

/** The years whose loads may differ in shape. Without periods the data set the calendar, so each year that is named counts. */
function yearsToTry({ finance = {}, demands = {} }: ScenarioSpec): ProjectYear[] {
  const { periods, years = 1 } = finance;
  if (periods) return periods.map((year) => ({ year: year - periods[0], start: periods[0] }));
  const named = Object.values(demands).flatMap(({ load }) =>
    [valueAt(load, ["by_year"]), valueAt(load, ["yearly_factors"])].filter(isMapping).flatMap(Object.keys),
  );
  return range(years).flatMap((year) =>
    (named.length > 0 ? named : [0]).map((own) => ({ year, start: Number(own) - year })),
  );
}

export function loadsOf({ value: spec }: Scenario): Load[] {
  const { demands, series = {}, carriers, sites, links } = spec;
  const placed = sortedEntries(demands).flatMap(([, { carrier, load, sites: own }]) =>
    ((own === "all" ? sites : own) ?? [""]).map((site) => ({
      carrier,
      load,
      site: carriers?.[carrier]?.shared ? "" : site,
    })),
  );
  const drawn = placed.flatMap((demand) => drawnThrough(spec, demand));
  const balanceOf = ({ carrier, site }: Draw) => JSON.stringify([carrier, carriers?.[carrier]?.shared ? "" : site]);
  const groups: Draw[][] = [
    ...placed.map((demand) => [demand]),
    ...groupBy(placed, balanceOf).values(),
    ...[...groupBy([...placed, ...drawn], balanceOf).values()].filter((group) =>
      group.some((draw) => placed.includes(draw)),
    ),
    // Links let one plant serve all the sites.
    ...groupBy(
      placed.filter(({ carrier }) => sortedEntries(links).some(([, link]) => link.carrier === carrier)),
      ({ carrier }) => carrier,
    ).values(),
  ];
  const loads = groups.flatMap((group) =>
    yearsToTry(spec).map((year): Load => {
      const terms = group
        .flatMap((draw) => termsOf(draw, year))
        .filter(([name, , over = name]) => [name, over].every((each) => Object.hasOwn(series, each)));
      // Only the shape matters, so a lone series is the same load at any scale.
      return terms.length === 1 ? [[terms[0][0], Math.sign(terms[0][1])]] : terms.sort(([a], [b]) => compareText(a, b));
    }),
  );
  return sortedEntries(Object.fromEntries(loads.map((load) => [JSON.stringify(load), load]))).map(([, load]) => load);
}

export function valuesOfLoad({ calendar, series }: Dataset, load: Load): Float64Array {
  const total = new Float64Array(calendar.count);
  for (const [name, factor, over] of load)
    for (const step of total.keys())
      total[step] += (factor * series[name].values[step]) / ((over && series[over].values[step]) || 1);
  return total;
}

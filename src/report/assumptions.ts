// Every number of a scenario, and the source of each series, as rows.

import { basename } from "node:path";
import { hashOf } from "../basics/hash.js";
import { extent, mean, sum } from "../basics/numbers.js";
import { isMapping, listOf, type Path, showPath, sortedEntries, valueAt } from "../basics/tree.js";
import { hasRealWeather, type Scenario } from "../scenario/scenario.js";
import type { SeriesSpec, WindowSpec } from "../scenario/schema/series.js";
import type { DemandChargeSpec } from "../scenario/tariff-terms.js";
import { labelOf } from "../tables/paper/labels.js";
import type { InputWords } from "../tables/words/inputs.js";
import { capitalised, inSentence } from "../tables/words/names.js";
import type { ReportInputs } from "./inputs.js";
import { seriesName } from "./notes.js";
export interface Assumption {
  readonly group: string;
  readonly owner: string;
  /** Of a catalogue's model. */
  readonly model?: string;
  readonly what: string;
  /** With its unit. */
  readonly shown: string;
  /** Where it is one number. */
  readonly value?: number;
  readonly unit: string;
}

const GROUPS = {
  finance: "Money",
  markets: "Prices and tariffs",
  fees: "Prices and tariffs",
  impacts: "Prices and tariffs",
  carriers: "Prices and tariffs",
  converters: "Equipment",
  renewables: "Equipment",
  stores: "Equipment",
  links: "Equipment",
  ancillaries: "Equipment",
  measures: "Equipment",
  demands: "Demands and rules",
  vehicles: "Demands and rules",
  reserves: "Demands and rules",
  outages: "Demands and rules",
  choices: "Demands and rules",
  constraints: "Demands and rules",
};

/** Keys that only tie entries together, or that the method covers. */
const UNSAID = /^(carrier|unit|rated|shared|optional|carry_over|modes_run|per|name|during|ignore|size_in)$/;

const isQuantity = (tree: unknown) => isMapping(tree) && ["value", "by_month", "by_year"].some((key) => key in tree);

function leavesOf(tree: unknown, path: Path): Path[] {
  if (UNSAID.test(String(path.at(-1))) && path.length > 2) return [];
  // A demand charge's times are told with its price.
  if (path.at(-3) === "demand_charges" && /^(every|dates|months|weekdays|hours)$/.test(String(path.at(-1)))) return [];
  if (path.length === 3 && path[2] === "sessions") return [path];
  if (isQuantity(tree))
    return [
      path,
      ...["yearly_change", "yearly_factors"].flatMap((key) =>
        valueAt(tree, [key]) === undefined ? [] : [[...path, key]],
      ),
    ];
  const hasParts = isMapping(tree) || (Array.isArray(tree) && tree.some(isMapping));
  const parts = isMapping(tree) ? sortedEntries(tree) : Object.entries(tree ?? []);
  return hasParts ? parts.flatMap(([key, inner]) => leavesOf(inner, [...path, key])) : [path];
}

/** mon-fri is Mon–Fri. */
const inWords = (written: unknown): string =>
  listOf(written)
    .map((each) =>
      String(each)
        .replace(/\b[a-z]{3}\b/g, capitalised)
        .replace(/(?<=^\w+)-(?=[\w:]+$)/, "–")
        .replace("..", " to "),
    )
    .join(", ");

const when = ({ dates, months, weekdays, hours }: WindowSpec): string =>
  [
    ...[dates, months, weekdays].filter(Boolean).map(inWords),
    ...(hours === undefined ? [] : [`${inWords(hours)} h`]),
  ].join(" ");

function timesOf(path: Path, { value }: Scenario): string {
  const charge =
    path.at(-3) === "demand_charges" &&
    path.at(-1) === "per_kw" &&
    (valueAt(value, path.slice(0, -1)) as DemandChargeSpec);
  return charge ? [` a ${charge.every}`, when(charge), charge.during && "in set hours"].filter(Boolean).join(", ") : "";
}

const MOST_RULES = 6;

function sessionsAt([, name]: Path, { value }: Scenario, { numbers, dataset }: ReportInputs): string {
  const written = value.vehicles?.[name].sessions ?? [];
  if (Array.isArray(written) && written.length <= MOST_RULES)
    return written
      .map((own) => `${numbers.amount(own.kwh, "kWh", 6)} ${own.from ? `from ${own.from} to ${own.to}` : when(own)}`)
      .join("; ");
  const { sessions = [] } = dataset.fleets?.[name] ?? {};
  const log = Array.isArray(written)
    ? ""
    : ` from ${listOf(written.file)
        .map((file) => basename(file))
        .join(", ")}`;
  return `${numbers.rounded(sessions.length, 9)}${log}, with ${numbers.amount(sum(sessions.map(({ kwh }) => kwh)), "kWh")} in all`;
}

function shownAt(path: Path, words: InputWords, scenario: Scenario, reportInputs: ReportInputs): string {
  const { numbers, style, dataset } = reportInputs;
  const written = valueAt(scenario.value, path);
  const source = isMapping(written) ? (written.value ?? written.by_month ?? written.by_year ?? written) : written;
  const scale = words.factor * Number(valueAt(written, ["times"]) ?? 1);
  const amount = (value: number, figures = 6) =>
    numbers.stated(scale * value + words.factor * Number(valueAt(written, ["plus"]) ?? 0), words.unit, figures);
  if (path[2] === "sessions") return sessionsAt(path, scenario, reportInputs);
  if (path.at(-1) === "curve" && Array.isArray(source)) {
    const unit = reportInputs.wordsAt([...path.slice(0, -2), "size"], scenario).unit;
    const money = scenario.value.currency ?? "";
    return source
      .map(([size, price]) => `${numbers.amount(price, money, 6)} for ${numbers.amount(size, unit, 6)}`)
      .join("; ");
  }
  if (typeof source === "boolean") return source ? "Yes" : "No";
  if (/^(finance\.periods|.*\.years\.(from|until))$/.test(showPath(path))) return listOf(source).join(", ");
  if (isMapping(source) || (valueAt(written, ["by_year"]) && listOf(source).some((each) => typeof each === "string"))) {
    const entryOf = (own: unknown) =>
      typeof own === "number" ? `${amount(own)} ${words.unit}`.trim() : `“${seriesName(String(own), reportInputs)}”`;
    return Object.entries(source as object)
      .map(([key, own]) => `${entryOf(own)} in ${isMapping(source) ? key : `year ${Number(key) + 1}`}`)
      .join("; ");
  }
  if (typeof source === "number") return `${amount(source)} ${words.unit}`.trim();
  if (Array.isArray(source) && typeof source[0] === "number")
    return `${source.map((value) => amount(value)).join("; ")} ${words.unit}`.trim();
  const series = typeof source === "string" && words.value !== undefined ? dataset.series[source] : undefined;
  if (!series) {
    const kindOf = (name: string) => (Object.hasOwn(style.sections, name) ? "component" : "carrier");
    const isTime = /^(\w*months|weekdays|hours|dates|starts|min_up|min_down|lasts|within|settled)$/.test(
      String(path.at(-1)),
    );
    return isTime
      ? inWords(source).replace(/(\d)(h|min|d)$/, "$1 $2")
      : listOf(source)
          .map((name) => labelOf(style, kindOf(String(name)), String(name)))
          .join(", ");
  }
  const { schedule, times, unit } = scenario.value.series?.[String(source)] ?? {};
  if (schedule && schedule.length <= MOST_RULES && times === undefined && unit === undefined) {
    return schedule
      .map((rule, index) => `${amount(rule.value)}${index === 0 ? ` ${words.unit}` : ""} ${when(rule) || "otherwise"}`)
      .join("; ");
  }
  const { min, max } = extent(series.values);
  return min === max
    ? `${amount(min)} ${words.unit}`
    : `${amount(mean(series.values), 3)} ${words.unit} on average, from ${amount(min, 3)} to ${amount(max, 3)}`;
}

/** Those of the proposal, and then what only its baseline has. */
export function assumptionsOf(reportInputs: ReportInputs): Assumption[] {
  const { scenario, baseline, style, wordsAt } = reportInputs;
  const rowsIn = (own: Scenario, section: string, group: string) =>
    leavesOf(valueAt(own.value, [section]) ?? {}, [section]).flatMap((path): Assumption[] => {
      const isShared = own !== scenario && hashOf(valueAt(own.value, path)) === hashOf(valueAt(scenario.value, path));
      if (isShared || (section === "carriers" && path.length < 3)) return [];
      const model = path[2] === "models" ? String(path[3]) : undefined;
      const words = wordsAt(path, own);
      const kinds: Partial<Record<string, string>> = { carriers: "carrier", impacts: "metric" };
      const name = section === "finance" ? "Project" : labelOf(style, kinds[section] ?? "component", String(path[1]));
      const what = model ? capitalised(words.what.slice(words.what.indexOf(", ") + 2)) : words.what;
      const value =
        words.varies ||
        valueAt(own.value, [...path, "by_year"]) ||
        path.at(-1) === "yearly_factors" ||
        words.value === undefined
          ? undefined
          : words.value * words.factor;
      return [
        {
          group,
          owner: own === scenario ? name : `${name} (${inSentence(labelOf(style, "variant", own.variant))})`,
          model,
          what,
          shown: shownAt(path, words, own, reportInputs) + timesOf(path, own),
          value,
          unit: words.unit + timesOf(path, own),
        },
      ];
    });
  return Object.entries(GROUPS).flatMap(([section, group]) =>
    [scenario, ...(baseline ? [baseline] : [])].flatMap((own) => rowsIn(own, section, group)),
  );
}

export interface DataSource {
  readonly name: string;
  readonly source: string;
  readonly filled: number;
}

function sourceOf(spec: SeriesSpec, reportInputs: ReportInputs): string {
  const { file, profile, curve, schedule, weather, pv, synthetic } = spec;
  const names = (files: unknown) =>
    listOf(files)
      .map((each) => basename(String(each)))
      .join(", ");
  const climate = hasRealWeather(reportInputs.scenario.value) ? "the weather data" : "synthetic weather";
  if (file) return `${synthetic ? "Made-up values in the file" : "The file"} ${names(file)}`;
  if (profile) {
    const fit = profile.bills
      ? `, fitted to the bills in ${names(profile.bills.file)}`
      : profile.monthly_totals
        ? ", fitted to twelve monthly totals"
        : profile.yearly_total
          ? `, of ${reportInputs.numbers.amount(profile.yearly_total, "kWh")} a year`
          : "";
    return `A synthetic profile of ${{ flats: "a block of flats", office: "an office", leisure_centre: "a leisure centre", retail: "a shop" }[profile.building as string] ?? `a ${profile.building}`}${fit}`;
  }
  if (curve) return `Follows from “${seriesName(curve.of, reportInputs)}”`;
  if (spec.heat_pump) {
    const { source, sink, share_of_carnot: share } = spec.heat_pump;
    const [from, to] = [source, sink].map((own) =>
      typeof own === "number" ? `${reportInputs.numbers.rounded(own)} °C` : `“${seriesName(own, reportInputs)}”`,
    );
    return `${reportInputs.numbers.percent(share)} of the ideal COP from ${from} to ${to}`;
  }
  return weather || pv ? `From ${climate}` : schedule ? "A schedule" : `${synthetic ? "Made-up" : "Stated"} values`;
}

export const sourcesOf = (reportInputs: ReportInputs): DataSource[] =>
  sortedEntries(reportInputs.scenario.value.series).map(([name, spec]) => ({
    name: seriesName(name, reportInputs),
    source: sourceOf(spec, reportInputs),
    filled: reportInputs.dataset.series[name].filled,
  }));

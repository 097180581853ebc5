import { stringify } from "yaml";
import { InputError } from "../basics/errors.js";
import { groupBy } from "../basics/memo.js";
import { isMapping, listOf } from "../basics/tree.js";
import { validate } from "../files/validate.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import type { Inspection } from "../series/inspect.js";
import { inspectFiles } from "../series/inspect.js";
import type { Wording } from "../series/remedies.js";
import { withKeys } from "../series/remedies.js";
import type { SeriesOptions } from "./series-options.js";

const sole = <T>(items: readonly T[]) => (items.length === 1 ? items[0] : [...items]);

/** The options as keys, once the schema allows them. */
export function specOf({ column, where, dateOrder, kwhPerM3, ...rest }: SeriesOptions): SeriesSpec {
  const filters = where?.map((filter) => {
    if (!filter.includes("=")) throw new InputError({ file: `--where ${filter}` }, "Write it as column=value.");
    return filter.split(/=(.*)/s, 2);
  });
  const spec = withKeys(
    {},
    {
      column: column && sole(column.map((name) => (/^[1-9]\d?$/.test(name) ? Number(name) : name))),
      where:
        filters &&
        Object.fromEntries(
          [...groupBy(filters, ([name]) => name)].map(([name, own]) => [name, sole(own.map(([, value]) => value))]),
        ),
      ...rest,
      date_order: dateOrder,
      kwh_per_m3: kwhPerM3,
    },
  );
  validate("scenario", {
    value: { format: 1, series: { options: spec } },
    at: (path) => ({ file: `--${String(path[2]).replaceAll("_", "-")}` }),
  });
  return spec;
}

const quoted = (text: string) => (/^[\w./+:=-]+$/.test(text) ? text : JSON.stringify(text));

/** Keys as the options that give them. */
export const asOptions =
  (zoneOption: string): Wording =>
  (keys) => {
    const optionsOf = ([key, value]: [string, unknown]): string[] => {
      const option = key === "zone" ? zoneOption : `--${key.replaceAll("_", "-")}`;
      if (value === undefined || value === true) return [value ? option : `no ${option}`];
      const values = isMapping(value)
        ? Object.entries(value).flatMap(([name, own]) => listOf(own).map((each) => `${name}=${each}`))
        : listOf(value);
      return values.map((each) => `${option} ${quoted(String(each))}`);
    };
    const lines = keys.map((own) => `\n    ${Object.entries(own).flatMap(optionsOf).join(" ")}`).join("");
    return `${keys.length > 1 ? "It reads with each of these. Add the one that is meant" : "Run it again with"}:${lines}`;
  };

export function printFacts(facts: Inspection["facts"]): void {
  for (const [label, finding] of facts) console.log(`${label.padEnd(8)} ${finding}`);
}

export function inspectCommand(files: string[], options: SeriesOptions): void {
  const { facts, entry, advice } = inspectFiles(files, specOf(options), asOptions("--zone"));
  printFacts(facts);
  const comments = ["Give the path as seen from your scenario file. From scenarios/, it begins with ../", ...advice]
    .map((line) => `# ${line}\n`)
    .join("");
  console.log(`\n${comments}${stringify({ series: { my_series: entry } }, { lineWidth: 0 }).trimEnd()}`);
}

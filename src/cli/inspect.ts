import { stringify } from "yaml";
import { InputError } from "../basics/errors.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { inspectFile } from "../series/inspect.js";

interface Options extends Pick<SeriesSpec, "zone" | "sheet" | "encoding" | "decimal" | "stamps"> {
  readonly column?: string[];
  readonly where?: string[];
  readonly dateOrder?: SeriesSpec["date_order"];
}

export function columnsNamed(names: readonly string[]): SeriesSpec["column"] {
  const columns = names.map((name) => (/^[1-9]\d?$/.test(name) ? Number(name) : name));
  return columns.length === 1 ? columns[0] : columns;
}

/** The reader's errors speak of a series' key, which on the command line is an option. */
export function withZoneOption<T>(option: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError && error.problem.includes('"zone"'))) throw error;
    throw new InputError(error.place, `${error.problem} Here, that is the option ${option}.`);
  }
}

export function printFacts(facts: ReturnType<typeof inspectFile>["facts"]): void {
  for (const [label, finding] of facts) console.log(`${label.padEnd(8)} ${finding}`);
}

export function inspectCommand(file: string, { column, where, dateOrder, ...rest }: Options): void {
  const filters = where?.map((filter) => {
    if (!filter.includes("=")) throw new InputError({ file: `--where ${filter}` }, "Write it as column=value.");
    return filter.split(/=(.*)/s, 2);
  });

  const { facts, entry, advice } = withZoneOption("--zone", () =>
    inspectFile(file, {
      ...rest,
      column: column && columnsNamed(column),
      where: filters && Object.fromEntries(filters),
      date_order: dateOrder,
    }),
  );
  printFacts(facts);
  const comments = ["The path is relative to the scenario file.", ...advice].map((line) => `# ${line}\n`).join("");
  console.log(`\n${comments}${stringify({ series: { my_series: entry } }, { lineWidth: 0 }).trimEnd()}`);
}

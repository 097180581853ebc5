// What differs between two results folders: their inputs, and then their metrics and sizes.

import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { groupBy } from "../basics/memo.js";
import { range } from "../basics/numbers.js";
import { changesBetween, showPath, valueAt } from "../basics/tree.js";
import { parseSheet } from "../files/sheet.js";
import { readBytes } from "../files/text.js";
import { showOwner } from "../model/system/flows.js";
import { filesRead } from "./files-read.js";
import { runRecordIn } from "./ownership.js";

export interface InputChange {
  readonly kind: "scenario" | "stage" | "file" | "version";
  /** A path in the scenario or the pipeline, a file's name, or a program's. */
  readonly key: string;
  /** Of a scenario's key: the variants that it differs in. */
  readonly variants?: readonly string[];
  /** Null where it is not there. Of a file, its hash. */
  readonly before: unknown;
  readonly after: unknown;
}

export interface Movement {
  readonly table: "metrics" | "sizes";
  readonly stage: string;
  readonly variant: string;
  readonly point: number;
  /** In a sweep from a table, points are matched by this, and not by their number. */
  readonly case?: string;
  readonly name: string;
  readonly before: number | null;
  readonly after: number | null;
  readonly unit: string;
  /** The change, over the larger of the two. What has come or gone counts as 1. */
  readonly share: number;
}

export interface Difference {
  readonly inputs: readonly InputChange[];
  /** The largest first. */
  readonly moved: readonly Movement[];
  /** What could not be compared, and why. */
  readonly notes: readonly string[];
}

type RunRecord = ReturnType<typeof runRecordIn>;

const variantsOfBoth = ([before, after]: readonly RunRecord[]) =>
  Object.keys(before.scenarios ?? {}).filter((variant) => valueAt(after.scenarios, [variant]));

/** The variants whose scenarios are compared. */
export const comparedVariants = (...folders: string[]): string[] =>
  variantsOfBoth(folders.map((folder) => runRecordIn(join(folder, "run.json"))));

function inputChanges([before, after]: readonly RunRecord[]): InputChange[] {
  const of = (kind: InputChange["kind"], read: (record: RunRecord) => unknown) => {
    const [one, other] = [read(before), read(after)];
    return one === undefined || other === undefined
      ? []
      : changesBetween(one, other).map((change) => ({
          kind,
          key: showPath(change.path),
          before: change.before ?? null,
          after: change.after ?? null,
        }));
  };
  const files = filesRead([before, after]);
  // A key that names a file of another name shows among the scenario's own changes.
  const toNamesakes = (variant: string) => {
    const [one, other] = files.map(({ namesakes }) => (namesakes[variant] ?? {}) as Partial<Record<string, string>>);
    return Object.entries(one).flatMap(([key, from = ""]) =>
      other[key] !== from && basename(other[key] ?? "") === basename(from)
        ? { kind: "scenario" as const, key, before: from, after: other[key] }
        : [],
    );
  };
  const inVariants = variantsOfBoth([before, after]).flatMap((variant) =>
    [...of("scenario", ({ scenarios }) => valueAt(scenarios, [variant])), ...toNamesakes(variant)].map((change) => ({
      change,
      variant,
    })),
  );
  const hasSettings = (name: string) =>
    [before, after].every(({ stages }) => stages.find((stage) => stage.name === name)?.settings);
  // The first release kept a flag of its own among a stage's settings.
  const settingsOf = ({ stages }: RunRecord) => ({
    stages: Object.fromEntries(
      stages
        .filter(({ name }) => hasSettings(name))
        .map(({ name, settings }) => [name, { ...settings, reported: undefined }]),
    ),
  });
  return [
    ...[...groupBy(inVariants, ({ change }) => hashOf(change)).values()].map((same) => ({
      ...same[0].change,
      variants: same.map(({ variant }) => variant),
    })),
    ...(before.scenarios && after.scenarios ? [] : of("scenario", ({ set }) => set && { "--set": set })),
    ...of("stage", settingsOf),
    ...of("file", (record) => files[Number(record === after)].hashes),
    ...of("version", ({ versions }) => versions),
  ];
}

/** Nothing, if the table is not in the folder or lacks one of these columns. */
function rowsIn(file: string, needed: readonly string[]): Record<string, string>[] | undefined {
  const sheet = existsSync(file) ? parseSheet(readBytes(file), file) : undefined;
  if (!sheet || !needed.every((column) => sheet.row(0).includes(column))) return undefined;
  return range(sheet.count)
    .slice(1)
    .map((row) => Object.fromEntries(sheet.row(0).map((column, index) => [column, sheet.row(row)[index] ?? ""])));
}

/** The name of each point's case, unless a case has several points. */
function casesIn(folder: string): Map<string, string> {
  const named = rowsIn(join(folder, "settings.csv"), ["setting"])?.filter(({ setting }) => setting === "case") ?? [];
  const alone = [...groupBy(named, ({ variant, value }) => `${variant} ${value}`).values()].filter((same) =>
    same.every(({ point }) => point === same[0].point),
  );
  return new Map(alone.map(([{ variant, point, value }]) => [`${variant} ${point}`, value]));
}

export const showPoint = ({ point, case: name }: Pick<Movement, "point" | "case">): string =>
  name === undefined ? `point ${point}` : `case ${name}`;

/** A stage's figures, by what they are of. */
function figuresIn(folder: string, stage: string, table: Movement["table"]) {
  const rows = rowsIn(join(folder, stage, `${table}.csv`), [
    "variant",
    "point",
    table === "metrics" ? "value" : "size",
  ]);
  if (!rows) return undefined;
  const cases = casesIn(join(folder, stage));
  return new Map(
    rows.map((row) => {
      const [name, value] = table === "metrics" ? [row.metric, row.value] : [showOwner(row), row.size];
      const which = { point: Number(row.point), case: cases.get(`${row.variant} ${row.point}`) };
      return [
        JSON.stringify([row.variant, showPoint(which), name, table === "sizes" && row.unit]),
        {
          variant: row.variant,
          ...which,
          name,
          unit: row.unit,
          value: value === "" ? null : Number(value),
        },
      ];
    }),
  );
}

/** Smaller changes are the solver's rounding. */
const NOISE = 1e-7;

export function diffResults(one: string, other: string): Difference {
  const folders = [one, other];
  const records = folders.map((folder) => {
    if (existsSync(join(folder, "run.json"))) return runRecordIn(join(folder, "run.json"));
    throw new InputError(
      { file: folder },
      "This holds no run.json, so it is no folder of results. Name one such as results/house.",
    );
  });
  const notes = records.flatMap(({ scenarios, stages }, side) => [
    ...(scenarios
      ? []
      : [
          `${folders[side]} does not record its scenario, as results of version 0.1.0 do not, so the scenario's keys are not compared.`,
        ]),
    ...stages.flatMap(({ name, status }) =>
      /^(failed|skipped|out of date|running)$/.test(status)
        ? `In ${folders[side]}, the stage ${name} is marked ${status}.`
        : [],
    ),
    ...stages.flatMap(({ name }) =>
      records[1 - side].stages.some((stage) => stage.name === name)
        ? []
        : `Only ${folders[side]} has the stage ${name}.`,
    ),
  ]);
  const moved: Movement[] = [];
  const unmatched = folders.map(() => new Set<string>());
  for (const { name: stage } of records[0].stages.filter(({ name }) =>
    records[1].stages.some((each) => each.name === name),
  )) {
    for (const table of ["metrics", "sizes"] as const) {
      const sides = folders.map((folder) => figuresIn(folder, stage, table));
      const [before, after] = sides;
      if (!before !== !after) notes.push(`Only ${before ? one : other} has ${stage}/${table}.csv.`);
      if (!before || !after) continue;
      const points = [before, after].map(
        (own) => new Set([...own.values()].map((each) => `${each.variant} ${showPoint(each)}`)),
      );
      for (const [key, { value: _value, ...what }] of new Map([...before, ...after])) {
        const side = Number(!before.has(key));
        const isOfBoth = points.every((own) => own.has(`${what.variant} ${showPoint(what)}`));
        const isMatched = before.has(key) && after.has(key);
        // A model that is not bought has no row, whereas a metric that has none was not worked out.
        if (!isOfBoth || (!isMatched && table === "metrics")) {
          unmatched[side].add(
            isOfBoth ? `the metric ${what.name}` : `${showPoint(what)} of ${what.variant} in ${stage}`,
          );
          continue;
        }
        const [from, to] = [before, after].map((own) => (own.has(key) ? (own.get(key)?.value ?? null) : 0));
        const share =
          from === to
            ? 0
            : from === null || to === null
              ? 1
              : Math.abs(to - from) / Math.max(Math.abs(from), Math.abs(to));
        if (share > NOISE) moved.push({ table, stage, ...what, before: from, after: to, share });
      }
    }
  }
  const alone = unmatched.flatMap((own, side) =>
    own.size > 0
      ? `Only ${folders[side]} has ${[...own].slice(0, 8).join(", ")}${own.size > 8 ? ` and ${own.size - 8} more` : ""}.`
      : [],
  );
  const change = ({ before, after }: Movement) =>
    before && after !== null ? Math.abs(after / before - 1) : Number.MAX_VALUE;
  return {
    inputs: inputChanges(records),
    moved: moved.sort((a, b) => change(b) - change(a)),
    notes: [...notes, ...alone],
  };
}

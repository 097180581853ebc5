// Puts the user's own meter file or bills into the commercial template.

import { relative, resolve } from "node:path";
import { DAY } from "../basics/duration.js";
import { InputError } from "../basics/errors.js";
import { showNumber, sum } from "../basics/numbers.js";
import { suggest } from "../basics/suggest.js";
import { withValue } from "../basics/tree.js";
import type { Unit } from "../basics/units.js";
import { inFlow } from "../files/ambiguous-input.js";
import { unitIn } from "../files/unit-text.js";
import type { BillsSpec, SeriesSpec } from "../scenario/schema/series.js";
import { clockOf, dateOf } from "../series/clock.js";
import { DataFiles } from "../series/files.js";
import { columnsOf, entryFor, inspectFiles } from "../series/inspect.js";
import { readBills } from "../series/reading/bills.js";
import { withKeys } from "../series/remedies.js";
import { BUILDINGS } from "../series/synthetic/buildings.js";
import { asOptions, printFacts, specOf } from "./inspect.js";
import type { SeriesOptions } from "./series-options.js";

export interface OwnData extends SeriesOptions {
  readonly meter?: string[];
  readonly meterZone?: string;
  readonly bills?: string;
  readonly building?: string;
  readonly peakColumn?: string;
}

const isElectric = (unit: Unit | undefined) => /^[kMG]?Wh?$/.test(unit?.name ?? "");

/** A meter often has a register for each tariff, so it never picks one of several. */
function meterEntry(
  meter: readonly string[],
  { zone = "UTC", meterZone, ...options }: Omit<OwnData, "meter">,
): SeriesSpec {
  const given = { ...specOf(options), zone: meterZone ?? zone };
  const all = given.column === undefined ? columnsOf(entryFor(meter), given) : [];
  const electric = all.filter(({ unit }) => isElectric(unit));
  const candidates = electric.length > 0 ? electric : all;
  if (candidates.length > 1) {
    const listed = candidates.map(({ column }) => `\n  --column ${JSON.stringify(column)}`).join("");
    throw new InputError(
      { file: meter[0] },
      `It has several columns. Name each that counts electricity bought, and they are added up:${listed}`,
    );
  }
  const { facts, entry, reading } = inspectFiles(
    meter,
    withKeys(given, { column: given.column ?? candidates[0]?.column }),
    asOptions("--meter-zone"),
  );
  if (!isElectric(unitIn(entry.unit ?? "")) && entry.times === undefined)
    throw new InputError(
      { file: meter[0] },
      "The column names no unit of electricity. Add --unit kWh for energy in each interval or --unit kW for power.",
    );
  if (reading.start === undefined || (reading.isYearless && entry.start !== options.start))
    throw new InputError(
      { file: meter[0] },
      `The file does not say when it begins. Add --start${reading.isYearless ? "" : " and --step"}, as in --start 2025-01-01.`,
    );
  printFacts(facts);
  console.log(`Clock    ${meterZone ?? zone}, for times with no offset\n`);
  for (const note of reading.notes) console.log(`! ${note}\n`);
  return withKeys(entry, { zone: meterZone });
}

/** The profile, and the keys of `time` that cover its bills. */
function billsEntry(
  file: string,
  { building, peakColumn, zone: _zone, ...options }: Omit<OwnData, "bills">,
): { entry: SeriesSpec; time: string[] } {
  const kinds = Object.keys(BUILDINGS);
  if (!kinds.includes(building ?? ""))
    throw new InputError(
      { file: "--building" },
      `Bills give no daily shape, so say what kind of building it is. ${suggest(building ?? "", kinds)}`,
    );
  const { column, unit, kwh_per_m3, sheet, encoding, decimal, date_order, times, ...others } = specOf(options);
  const [stray] = Object.keys(others);
  if (stray || Array.isArray(column))
    throw new InputError({ file: `--${stray ?? "column"}` }, "This is for a meter file, and not for bills. Remove it.");
  const keys = {
    file,
    column: column && String(column),
    peak_column: peakColumn,
    unit,
    kwh_per_m3,
    sheet,
    encoding,
    decimal,
    date_order,
  };
  const spec = withKeys({}, keys) as BillsSpec;
  const bills = readBills(new DataFiles().open(file).sheet(spec), spec, () => ({ file }));
  const [first, last] = [bills[0].from, bills[bills.length - 1].to];
  const peaks = bills.flatMap(({ peak }) => peak ?? []);
  printFacts([
    ["Bills", `${bills.length}, from ${dateOf(first)} to ${dateOf(last - DAY)}`],
    ["Energy", `${showNumber(sum(bills.map(({ kwh }) => kwh)))} kWh in all`],
    ["Peaks", peaks.length > 0 ? `up to ${showNumber(Math.max(...peaks))} kW\n` : "not given\n"],
  ]);
  // Bills that name no year stand for a recent one.
  const start = new Date(first).getUTCFullYear() < 2002 ? Date.UTC(2025, 0) : first;
  const days = (new Date(start).setUTCFullYear(new Date(start).getUTCFullYear() + 1) - start) / DAY;
  const profile = { building: building as keyof typeof BUILDINGS, use: "electricity" as const, bills: spec };
  return { entry: withKeys({ profile }, { times }), time: [`start: ${dateOf(start)}`, `span: ${days}d`, "step: 1h"] };
}

/** The commercial scenario, with its series `power` from the user's own files. */
export function withOwnData(scenario: string, scenarioFolder: string, { meter, bills, ...options }: OwnData): string {
  const { zone = "UTC" } = options;
  clockOf(zone, { file: "--zone" });
  if (meter && (bills ?? options.building ?? options.peakColumn))
    throw new InputError(undefined, "Give either --meter, or --bills with its --building.");
  const { entry, time } = meter ? { entry: meterEntry(meter, options), time: [] } : billsEntry(bills ?? "", options);
  const near = (file: string) => relative(scenarioFolder, resolve(file)).replaceAll("\\", "/");
  const written = bills
    ? withValue(entry, ["profile", "bills"], { ...entry.profile?.bills, file: near(bills) })
    : { ...entry, file: Array.isArray(entry.file) ? entry.file.map(near) : near(entry.file ?? "") };
  return scenario
    .replace(/(?<=^ {2}power: ).*/m, () => inFlow(written))
    .replace(/(?<=^ {2}zone: )UTC/m, () => zone)
    .replace(/(?<=^time:\n)/m, () => time.map((line) => `  ${line}\n`).join(""));
}

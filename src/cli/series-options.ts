// The keys of a series, as options of `inspect` and `init`.

import { type Command, InvalidArgumentError, Option } from "commander";
import type { SeriesSpec } from "../scenario/schema/series.js";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function numberOf(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Give a number with a decimal point, such as 10.5.");
  return Number(text);
}

export function withSeriesOptions(command: Command): Command {
  const choice = (flags: string, description: string, ...words: string[]) =>
    new Option(flags, description).choices(words);
  return command
    .option("--column <name>", "the column to read; repeat it to add columns up", collect)
    .option("--where <column=value>", "keep only these rows; repeat a column to keep either value", collect)
    .option("--unit <unit>", "the unit of the values, such as kWh, W or m3")
    .option("--kwh-per-m3 <number>", "for a volume: the heating value", numberOf)
    .option("--cumulative", "the values are the readings of a register")
    .option("--no-cumulative", "they are not, though they only rise")
    .addOption(choice("--fill <how>", "how to fill gaps", "similar_days", "linear", "zero"))
    .option("--start <date>", "where the file has no times, or no year: when it begins")
    .option("--step <duration>", "where the file has no times, or irregular readings: their step")
    .addOption(choice("--stamps <position>", "what a time marks in its interval", "start", "middle", "end"))
    .addOption(
      choice("--date-order <order>", "where the dates do not settle it", "day_first", "month_first", "year_first"),
    )
    .addOption(choice("--decimal <mark>", "where the numbers do not settle it", "point", "comma"))
    .option("--sheet <name>", "the worksheet")
    .option("--encoding <name>", "the code page, if names look garbled, such as windows-1251")
    .addOption(choice("--keep <what>", "what to keep when it is moved to another year", "weekdays", "dates"))
    .option("--times <number>", "a factor, applied after the unit", numberOf)
    .option("--plus <number>", "an amount added after that", numberOf)
    .option("--synthetic", "the values are made up");
}

export type SeriesOptions = Omit<SeriesSpec, "column" | "where" | "date_order" | "kwh_per_m3" | "file"> & {
  readonly column?: string[];
  readonly where?: string[];
  readonly dateOrder?: SeriesSpec["date_order"];
  readonly kwhPerM3?: number;
};

#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { CogentError, describeError } from "../basics/errors.js";
import { versions } from "../basics/installation.js";
import { usePortablePowers } from "./powers.js";
import { withoutPasswords } from "./secrets.js";
import { collect, withSeriesOptions } from "./series-options.js";
import { withPipeline } from "./sole-pipeline.js";

usePortablePowers();

// Left to itself, the heap grows to four times what is in use. A changed flag slows the loading of modules, so only a
// long run gets it.
setTimeout(() => setFlagsFromString("--heap-growing-percent=15"), 15_000).unref();

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,3}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 up, such as 4.");
  return Number(text);
}

const SET = ["--set <path=value>", "change the scenario; may be repeated", collect] as const;
const CACHE = ["--cache <folder>", "where finished work is kept (default: .cogent)"] as const;
const SOLVER = ["--solver <name>", "use an installed solver, highs or cbc, in place of the built-in one"] as const;
const JOBS = ["--jobs <count>", "how many solves run at once (default: one for each core)", wholeNumber] as const;
const examples = (...lines: string[]) => `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

const program = new Command("cogent")
  .description("Plans on-site energy systems: CHP, boilers, heat pumps, PV and stores.")
  .version(versions().cogent)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
  .showHelpAfterError("Add --help to see what it takes.")
  .addHelpText(
    "after",
    examples("cogent init", "cogent run", "cogent init commercial my-site --meter export.csv", "cogent help run"),
  );

const init = program
  .command("init")
  .description("write a small commented study that runs as it is")
  .argument("[template]", "house (the default), commercial, chp, off-grid or pathway")
  .argument("[folder]", "where to write it (default: here)")
  .option("--meter <file>", "for commercial: your own electricity meter file; repeat it for several", collect)
  .option("--bills <file>", "or, with no meter: a year of electricity bills, one to a row")
  .option(
    "--building <kind>",
    "with --bills: house, flats, school, hotel, restaurant, office, supermarket, hospital, leisure_centre, retail, warehouse or factory",
  )
  .option("--peak-column <name>", "with --bills: the column of peaks, if its header does not say")
  .option("--zone <zone>", "the site's clock, such as Europe/Berlin (default: UTC)")
  .option("--meter-zone <zone>", "the clock of the file's times, if it is another, such as UTC");
withSeriesOptions(init)
  .addHelpText(
    "after",
    examples(
      "cogent init",
      "cogent init off-grid lodge",
      "cogent init commercial --meter export.csv --zone Europe/London",
      "cogent init commercial --bills bills.csv --building hotel",
    ),
  )
  .action(async (template, folder, options) => (await import("./init.js")).initCommand(template, folder, options));

program
  .command("run")
  .description("run the stages that are out of date")
  .argument("[pipeline]", "a pipeline file (default: the only one in pipelines/)")
  .argument("[stages...]", "only these stages, and those they need")
  .option("--out <folder>", "where results go (default: results/<pipeline file's name>)")
  .option(...CACHE)
  .option(...JOBS)
  .option(...SET)
  .option(...SOLVER)
  .option("--force", "ignore what the cache holds")
  .option("--json", "print one JSON object, and send progress to standard error")
  .option("--check", "write no results, and name the files in the folder that are not what the study gives")
  .option("--watch", "run again whenever a file that it reads is saved")
  .option("--queue <url>", "send the solves to workers through Redis, such as redis://host:6379")
  .option("--queue-wait <duration>", "how long to go without any worker before giving up (default: 30s)")
  .addHelpText(
    "after",
    examples(
      "cogent run pipelines/house.yaml",
      "cogent run --watch",
      "cogent run pipelines/house.yaml cheapest --set markets.grid.buy.price=0.35",
    ),
  )
  .action(async (file, stages, options) =>
    (await import("./run.js")).runCommand(...withPipeline(file, stages, options)),
  );

program
  .command("plan")
  .description("say what would run and why, without solving")
  .argument("[pipeline]", "a pipeline file (default: the only one in pipelines/)")
  .argument("[stages...]", "only these stages, and those they need")
  .option("--out <folder>", "accepted as for run; a plan writes nothing")
  .option(...CACHE)
  .option(...SET)
  .option(...SOLVER)
  .option("--force", "plan as if the cache were empty")
  .option("--json", "print one JSON object")
  .addOption(new Option("--graph", "print the stages as a Mermaid diagram").conflicts("json"))
  .addHelpText("after", examples("cogent plan pipelines/house.yaml --set finance.discount_rate=0.08"))
  .action(async (file, stages, options) =>
    (await import("./plan.js")).planCommand(...withPipeline(file, stages, options)),
  );

program
  .command("diff")
  .description("say which inputs differ between two results folders, and which metrics and sizes moved")
  .argument("<before>", "a results folder")
  .argument("<after>", "another")
  .option("--json", "print one JSON object, with all that moved")
  .addHelpText("after", examples("cogent diff results/submitted results/house"))
  .action(async (one, other, options) => (await import("./diff.js")).diffCommand(one, other, options));

program
  .command("check")
  .description("validate a scenario or a pipeline, with its data")
  .argument("<file>", "a scenario or pipeline file")
  .option(...SET)
  .addHelpText("after", examples("cogent check scenarios/house.yaml"))
  .action(async (file, options) => (await import("./check.js")).checkCommand(file, options));

const inspect = program
  .command("inspect")
  .description("show how a data file is read, and print a series entry to paste")
  .argument("<files...>", "a meter, price or weather file; several make one series")
  .option("--zone <zone>", "the clock of its times, such as Europe/Berlin (default: UTC)");
withSeriesOptions(inspect)
  .addHelpText(
    "after",
    examples("cogent inspect meter.csv --zone Europe/London", "cogent inspect weather.epw --column temperature"),
  )
  .action(async (file, options) => (await import("./inspect.js")).inspectCommand(file, options));

program
  .command("export")
  .description("write a stage's problem as LP or MPS")
  .argument("<pipeline>", "a pipeline file")
  .argument("<stage>", "a build, optimise or pareto stage")
  .option("--out <file>", "where to write it (default: standard output)")
  .addOption(new Option("--format <format>", "default: by the file's ending, or lp").choices(["lp", "mps"]))
  .option("--variant <name>", "default: the stage's first")
  .option(...SET)
  .addHelpText("after", examples("cogent export pipelines/house.yaml cheapest --out house.mps"))
  .action(async (file, stage, options) => (await import("./export.js")).exportCommand(file, stage, options));

program
  .command("cache")
  .description("show the cache, or prune it")
  .option(...CACHE)
  .option("--older-than <duration>", "remove entries written longer ago than this")
  .option("--clear", "remove all entries")
  .addHelpText("after", examples("cogent cache", "cogent cache --older-than 30d"))
  .action(async (options) => (await import("./cache.js")).cacheCommand(options));

program
  .command("worker")
  .description("solve jobs for runs on other machines")
  .requiredOption("--queue <url>", "the Redis server, such as redis://host:6379")
  .option(...JOBS)
  .addHelpText("after", examples("cogent worker --queue redis://10.0.0.5:6379 --jobs 8"))
  .action(async (options) => (await import("./worker.js")).workerCommand(options));

// A reader that closes the pipe early, such as `head`, is no fault.
process.stdout.on("error", () => {});

program.parseAsync().catch((error) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(withoutPasswords(describeError(error)));
    process.exitCode = error instanceof CogentError ? error.exitCode : 1;
  }
});

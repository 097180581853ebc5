// How each installed solver is found and called, and how its answers are read.
import { spawnSync } from "node:child_process";
import { InputError } from "../../../basics/errors.js";
import type { ExternalSolver } from "../../job.js";
import type { Finished, Launch } from "./supervisor.js";

export interface Reading {
  /** `undecided` is infeasible or unbounded; `trouble` is any stop but for time. */
  readonly ended: "solved" | "time" | "infeasible" | "unbounded" | "undecided" | "trouble";
  /** The solver's own words for that. */
  readonly state: string;
  readonly values?: Float64Array;
  readonly bound?: number;
}

interface Dialect {
  readonly askVersion: readonly string[];
  launch(gap: number, seconds: number, afterCrash: boolean): Pick<Launch, "words" | "files">;
  read(finished: Finished): Reading;
}

const textOf = (bytes: Uint8Array | undefined) => new TextDecoder().decode(bytes).replaceAll("\r", "");

function numberIn(text: string, pattern: RegExp): number | undefined {
  const value = Number(pattern.exec(text)?.[1]);
  return Number.isFinite(value) ? value : undefined;
}

function endOf(state: string, time: RegExp): Reading["ended"] {
  if (/^Optimal/.test(state)) return "solved";
  if (/infeasible or unbounded/i.test(state)) return "undecided";
  if (/^(Integer )?infeasible/i.test(state)) return "infeasible";
  if (/^Unbounded/.test(state)) return "unbounded";
  return time.test(state) ? "time" : "trouble";
}

export const DIALECTS: Record<ExternalSolver["name"], Dialect> = {
  highs: {
    askVersion: ["--version"],
    launch: (gap, seconds) => ({
      words: `--model_file problem.mps --options_file options.txt --solution_file solution.txt --time_limit ${seconds}`,
      files: { "options.txt": `mip_rel_gap = ${gap}\nmip_abs_gap = 1e-9\nthreads = 1\n` },
    }),
    read({ files, log }) {
      const solution = textOf(files["solution.txt"]);
      const state = /Model status\s+(.*)/.exec(solution)?.[1] ?? "no solution file";
      const primal = /# Primal solution values\s+Feasible[\s\S]*?# Columns \d+\n([\s\S]*?)\n# Rows/.exec(solution)?.[1];
      const lines = primal?.split("\n").map((line) => /^x\d+\s+(\S+)/.exec(line)?.[1]);
      return {
        ended: endOf(state, /^(Time limit|Interrupted)/),
        state,
        values: lines && Float64Array.from(lines, Number),
        bound: numberIn(log, /Dual bound\s+(\S+)/),
      };
    },
  },
  cbc: {
    askVersion: ["-quit"],
    // Its preprocessing gives false optima and false infeasibility, and by default it counts processor time.
    launch: (gap, seconds, afterCrash) => ({
      words: `problem.mps ${afterCrash ? "" : "-preprocess off "}-timeMode elapsed -seconds ${seconds} -ratioGap ${gap} -solve -solution solution.txt -saveSolution solution.bin`,
      files: {},
    }),
    read({ files, log }) {
      const state = textOf(files["solution.txt"]?.subarray(0, 200)).split("\n")[0] || "no solution file";
      // A linear solve that runs out of time is said to have stopped on iterations.
      const ended = endOf(state, /^Stopped on (time|iterations|ctrl-c)/i);
      const found = ended === "solved" || (ended === "time" && !/no integer solution|iterations/.test(state));
      const bytes = found ? files["solution.bin"] : undefined;
      const exact = ended === "solved" && !/gap tolerance/.test(state + log);
      const values = bytes && cbcColumns(bytes);
      return { ended, state, values, bound: exact ? Infinity : numberIn(log, /Lower bound:\s+(\S+)/) };
    },
  },
};

/** The text file has only eight digits. The binary one holds the counts, the objective, two numbers a row, and then the columns. */
function cbcColumns({ buffer, byteOffset, byteLength }: Uint8Array): Float64Array {
  const bytes = new DataView(buffer, byteOffset, byteLength);
  const first = 16 + 16 * bytes.getInt32(0, true);
  return Float64Array.from({ length: bytes.getInt32(4, true) }, (_, at) => bytes.getFloat64(first + 8 * at, true));
}

/** Finds an installed solver on the PATH. Its version is part of every cache key. */
export function findSolver(name: string): ExternalSolver {
  if (name !== "highs" && name !== "cbc")
    throw new InputError(undefined, `There is no solver "${name}". Choose from: ${Object.keys(DIALECTS).join(", ")}.`);
  const { stdout } = spawnSync(name, DIALECTS[name].askVersion, { encoding: "utf8" });
  const version = /version:? (\d\S*)/i.exec(stdout ?? "")?.[1];
  if (!version)
    throw new InputError(
      undefined,
      `The solver "${name}" was not found on the PATH. Install it, or leave out --solver to use the built-in one.`,
    );
  return { name, version };
}

export function requireSolver(wanted: ExternalSolver): void {
  const { name, version } = findSolver(wanted.name);
  if (version !== wanted.version)
    throw new InputError(
      undefined,
      `This machine has ${name} ${version}, but the run uses ${wanted.version}. Install the same version.`,
    );
}

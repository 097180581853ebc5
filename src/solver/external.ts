import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../config/errors.js";
import { spelledOut } from "./explicit.js";
import { toMps } from "./formats.js";
import { gapOf } from "./gap.js";
import type { ExternalSolver, Request, Solution, Status } from "./job.js";
import { brokenRows } from "./lazy.js";
import { costsOf, dot, type Problem } from "./problem.js";
import { solutionOf } from "./solve.js";

interface Answer {
  readonly status: Status;
  /** Lines of column name and value. */
  readonly values: Iterable<readonly string[]>;
  readonly bound?: number;
}

interface Dialect {
  readonly askVersion: readonly string[];
  words(gap: number, seconds: number): string[];
  read(solution: string, log: string, folder: string): Answer;
}

const numberIn = (text: string, pattern: RegExp) => (pattern.test(text) ? Number(pattern.exec(text)?.[1]) : undefined);

function settledBy(state: string): Status | undefined {
  if (/^Optimal/.test(state)) return "optimal";
  if (/^Unbounded/.test(state)) return "unbounded";
  return /infeasible/i.test(state) ? "infeasible" : undefined;
}

const DIALECTS: Record<ExternalSolver["name"], Dialect> = {
  highs: {
    askVersion: ["--version"],
    words: (_, seconds) => [
      "--model_file",
      "problem.mps",
      "--options_file",
      "options.txt",
      "--solution_file",
      "solution.txt",
      "--time_limit",
      String(seconds),
    ],
    read(solution, log) {
      const state = /Model status\s+(.*)/.exec(solution)?.[1] ?? "";
      const primal = /# Primal solution values\s+Feasible[\s\S]*?# Columns \d+\n([\s\S]*?)# Rows/.exec(solution)?.[1];
      const status = settledBy(state) ?? (primal ? "time_limit" : "no_solution");
      return {
        status,
        values: (primal ?? "").split("\n").map((line) => line.split(" ")),
        bound: numberIn(log, /Dual bound\s+(\S+)/),
      };
    },
  },
  cbc: {
    askVersion: ["-quit"],
    words: (gap, seconds) => [
      "problem.mps",
      "-ratioGap",
      String(gap),
      "-seconds",
      String(seconds),
      "-solve",
      "-solution",
      "solution.txt",
      "-saveSolution",
      "solution.bin",
    ],
    read(solution, log, folder) {
      const [state] = solution.split("\n");
      const stopped = /no integer solution|iterations/.test(state) ? "no_solution" : "time_limit";
      const status = settledBy(state) ?? stopped;
      if (status !== "optimal" && status !== "time_limit") return { status, values: [] };
      // The text file has only eight digits. The binary one holds the counts, the objective, two numbers a row, and then the columns.
      const bytes = readFileSync(join(folder, "solution.bin"));
      const values = Array.from({ length: bytes.readInt32LE(4) }, (_, column) => [
        `x${column}`,
        String(bytes.readDoubleLE(16 + 16 * bytes.readInt32LE(0) + 8 * column)),
      ]);
      return { status, values, bound: numberIn(log, /Lower bound:\s+(\S+)/) };
    },
  },
};

const EXTERNAL_SOLVERS = Object.keys(DIALECTS);

/** Finds an installed solver on the PATH. Its version is part of every cache key. */
export function findSolver(name: string): ExternalSolver {
  if (name !== "highs" && name !== "cbc")
    throw new InputError(undefined, `There is no solver "${name}". Choose from: ${EXTERNAL_SOLVERS.join(", ")}.`);
  const { stdout } = spawnSync(name, DIALECTS[name].askVersion, { encoding: "utf8" });
  const version = /version:? (\d\S*)/i.exec(stdout ?? "")?.[1];
  if (!version)
    throw new InputError(
      undefined,
      `The solver "${name}" was not found on the PATH. Install it, or leave out --solver to use the built-in one.`,
    );
  return { name, version };
}

/** Solves through an MPS file, with every rule written out and each objective in turn. */
export function solveExternally(solver: ExternalSolver, problem: Problem, request: Request): Solution {
  const { name, version } = findSolver(solver.name);
  if (version !== solver.version)
    throw new InputError(
      undefined,
      `This machine has ${name} ${version}, but the run uses ${solver.version}. Install the same version.`,
    );
  const deadline = performance.now() + 1000 * (request.seconds ?? 1e6);
  const folder = mkdtempSync(join(tmpdir(), "cogent-"));
  try {
    const limits = [...request.limits];
    let found: { values: Float64Array; status: Status; gap: number; bound: number } | undefined;
    for (const objective of request.minimise) {
      const explicit = spelledOut(problem, objective, limits);
      writeFileSync(
        join(folder, "problem.mps"),
        toMps(
          request.relaxed
            ? { ...explicit, columns: explicit.columns.map((column) => ({ ...column, integer: false })) }
            : explicit,
        ),
      );
      const answer = runOnce(name, folder, request.gap, Math.max(0.1, (deadline - performance.now()) / 1000));
      if (answer.status !== "optimal" && answer.status !== "time_limit") {
        if (!found || answer.status === "unbounded") return { status: answer.status };
        if (answer.status === "no_solution") found.status = "time_limit";
        break;
      }
      const values = new Float64Array(problem.lower.length);
      for (const [column, value] of answer.values)
        if (/^x\d+$/.test(column)) values[Number(column.slice(1))] = Number(value);
      const reached = dot(costsOf(problem, objective), values);
      const bound = Math.min(reached, answer.bound ?? reached);
      if (request.relaxed) return { status: answer.status, bound };
      found = {
        values,
        status: found?.status === "time_limit" ? "time_limit" : answer.status,
        gap: Math.max(found?.gap ?? 0, gapOf({ objective: reached, bound })),
        bound: found?.bound ?? bound,
      };
      limits.push({ on: objective, max: reached + 1e-9 * (1 + Math.abs(reached)) });
    }
    if (!found) return { status: "no_solution" };
    const [slipped] = brokenRows(
      problem.usageRows,
      found.values.map((value) => (value < 1e-5 ? 0 : value)),
    );
    if (slipped === undefined) return solutionOf(problem, found);
    return { status: "no_solution", unlimited: [~problem.usageRows.columns[problem.usageRows.starts[slipped]]] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function runOnce(name: ExternalSolver["name"], folder: string, gap: number, seconds: number): Answer {
  rmSync(join(folder, "solution.txt"), { force: true });
  writeFileSync(join(folder, "options.txt"), `mip_rel_gap = ${gap}\nthreads = 1\n`);
  const { stdout, stderr, signal } = spawnSync(name, DIALECTS[name].words(gap, seconds), {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  try {
    return DIALECTS[name].read(readFileSync(join(folder, "solution.txt"), "utf8"), stdout, folder);
  } catch {
    throw new Error(
      `${name} wrote no solution${signal ? ` (${signal})` : ""}. It said: ${`${stdout}${stderr}`.trim().slice(-400)}`,
    );
  }
}

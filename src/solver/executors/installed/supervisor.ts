// A program that runs an installed solver for its parent. However the parent ends, it stops the solver and removes its files.
import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Launch {
  readonly program: string;
  readonly words: string;
  readonly files: Readonly<Record<string, string>>;
  /** By the clock on the wall, which a solver may not look at for a long while. */
  readonly seconds: number;
}

export interface Finished {
  /** Those that the solver wrote. */
  readonly files: Readonly<Partial<Record<string, Uint8Array>>>;
  readonly log: string;
  /** Whether it had to be stopped. */
  readonly overran: boolean;
}

const LONGEST_LOG = 20_000;

let running: { solver?: ChildProcess; folder: string } | undefined;

function tidyUp(): void {
  running?.solver?.kill("SIGKILL");
  if (running) rmSync(running.folder, { recursive: true, force: true, maxRetries: 5 });
  running = undefined;
}

function launch({ program, words, files, seconds }: Launch): void {
  const folder = mkdtempSync(join(tmpdir(), "cogent-"));
  running = { folder };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const solver = spawn(program, words.split(" "), {
    cwd: folder,
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  running.solver = solver;
  let [log, overran] = ["", false];
  const hear = (text: unknown) => {
    log = `${log}${text}`.slice(-LONGEST_LOG);
  };
  solver.on("error", hear);
  for (const stream of [solver.stdout, solver.stderr]) stream.on("data", hear);

  // It is first asked to stop, which lets it write what it has found.
  const grace = Math.max(0.5, seconds / 20);
  const timers = (["SIGINT", "SIGKILL"] as const).map((signal, index) =>
    setTimeout(
      () => {
        overran = true;
        solver.kill(signal);
        if (signal === "SIGKILL") for (const stream of [solver.stdout, solver.stderr]) stream.destroy();
      },
      1000 * (seconds + (index + 1) * grace),
    ),
  );
  solver.on("close", (_, signal) => {
    for (const timer of timers) clearTimeout(timer);
    if (signal) hear(` (${signal})`);
    const written = signal ? [] : readdirSync(folder).filter((name) => !(name in files));
    const own = Object.fromEntries(written.map((name) => [name, readFileSync(join(folder, name))]));
    tidyUp();
    process.send?.({ files: own, log, overran } satisfies Finished);
  });
}

process.on("message", launch).on("exit", tidyUp);
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"]) process.on(event, () => process.exit());

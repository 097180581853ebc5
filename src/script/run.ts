// Starts a script's thread, and turns what it throws into an error with its place.

import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import type { Place } from "../basics/errors.js";
import { InputError } from "../basics/errors.js";
import { realPath } from "../files/names.js";
import { decodeText } from "../files/text.js";
import type { DataFile } from "../series/files.js";
import type { Tables } from "../tables/table.js";
import type { ScriptCode } from "./imports.js";
import type { ScriptJob, ScriptReply } from "./script.js";

function placeIn(files: readonly DataFile[], stack: string): Place | undefined {
  for (const frame of stack.split("\n")) {
    const [, line, column] = /:(\d+)(?::(\d+))?\)?$/.exec(frame) ?? [];
    const own =
      line &&
      files.find(({ path }) =>
        [path, realPath(path)].some(
          (each) => frame.includes(`${each}:`) || frame.includes(`${pathToFileURL(each).href}:`),
        ),
      );
    if (own)
      return {
        file: own.path,
        line: Number(line),
        column: column ? Number(column) : undefined,
        text: decodeText(own.bytes).split(/\r?\n/)[Number(line) - 1],
      };
  }
  return undefined;
}

function faultOf(files: readonly DataFile[], fault: string, stack = ""): InputError {
  // Node.js says where a module's syntax is wrong only when it is asked to check it.
  const checked = () =>
    files.map(({ path }) => spawnSync(process.execPath, ["--check", path], { encoding: "utf8" }).stderr).join("\n");
  const place = placeIn(files, stack) ?? (fault.startsWith("SyntaxError") ? placeIn(files, checked()) : undefined);
  return new InputError(place ?? { file: files[0].path }, stack ? `The script failed. ${fault}` : fault);
}

export async function runScript(job: ScriptJob, { files }: ScriptCode, signal?: AbortSignal): Promise<Tables> {
  const worker = new Worker(createRequire(import.meta.url).resolve("#script"), {
    workerData: job,
    stdout: true,
    stderr: true,
    execArgv: [],
  });
  // Standard output is the command's own.
  for (const stream of [worker.stdout, worker.stderr]) stream.on("data", (text) => process.stderr.write(text));
  const stop = () => worker.terminate();
  signal?.addEventListener("abort", stop);
  const reply = await new Promise<ScriptReply>((resolve) => {
    worker.once("message", resolve);
    worker.once("error", (error: Error) => resolve({ fault: String(error), stack: String(error?.stack) }));
    worker.once("exit", () =>
      resolve({
        fault: "The script ended without returning its tables. Remove any process.exit, and let its promises settle.",
      }),
    );
  });
  signal?.removeEventListener("abort", stop);
  await stop();
  if ("fault" in reply) throw faultOf(files, reply.fault, reply.stack);
  return reply.tables;
}

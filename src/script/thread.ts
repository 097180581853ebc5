// Runs one script. It has a thread of its own, so that it always meets its files as they are now, and cannot end the run.

import { registerHooks } from "node:module";
import { pathToFileURL } from "node:url";
import { parentPort, workerData } from "node:worker_threads";
import { CogentError } from "../basics/errors.js";
import { remember } from "../basics/memo.js";
import { toArquero } from "../tables/arquero.js";
import { unpacked } from "../tables/packed.js";
import { withoutVariants } from "../tables/table.js";
import { tablesOf } from "./returned.js";
import type { ScriptJob, ScriptReply } from "./script.js";

const { file, inputs, variants, settings } = workerData as ScriptJob;

// A script may import arquero without installing it.
registerHooks({
  resolve(name, context, next) {
    try {
      return next(name, context);
    } catch (error) {
      if (name !== "arquero") throw error;
      return next(name, { ...context, parentURL: import.meta.url });
    }
  },
});

/** Each is made when it is first asked for, since a year's dispatch is long. */
function lazily(stage: string): object {
  const made = new Map<string, unknown>();
  const getters = Object.entries(unpacked(inputs[stage])).map(([name, table]) => {
    const get = () => remember(made, name, () => toArquero(withoutVariants(table, variants[stage])));
    return [name, { enumerable: true, get }];
  });
  return Object.defineProperties({}, Object.fromEntries(getters));
}

async function reply(): Promise<ScriptReply> {
  try {
    const { default: script } = await import(pathToFileURL(file).href);
    if (typeof script !== "function")
      return { fault: "Its default export is no function. Write: export default ({ inputs, settings }) => ({ … })." };
    return {
      tables: tablesOf(
        await script({
          inputs: Object.fromEntries(Object.keys(inputs).map((stage) => [stage, lazily(stage)])),
          settings,
        }),
      ),
    };
  } catch (error) {
    return error instanceof CogentError
      ? { fault: error.message }
      : { fault: String(error), stack: String((error as Error | null)?.stack ?? "") };
  }
}

parentPort?.postMessage(await reply());

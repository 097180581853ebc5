import { statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeError, shortPath } from "../basics/errors.js";
import { remember } from "../basics/memo.js";
import { beforeReading } from "../files/text.js";
import { withoutPasswords } from "./secrets.js";

const POLL_MILLISECONDS = 200;

/** Editors save by writing, renaming or replacing, so the files are polled. One that is missing has a stamp too. */
function stampOf(file: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(file);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return "missing";
  }
}

/** Runs again whenever a file that the last run read has changed, even while it ran. Bad input does not end it. */
export async function watch(runOnce: () => Promise<void>): Promise<never> {
  const stamps = new Map<string, string>();
  beforeReading.add((file) => remember(stamps, resolve(file), () => stampOf(file)));
  for (;;) {
    stamps.clear();
    await runOnce().catch((error) => console.error(withoutPasswords(describeError(error))));
    console.error("\nWatching for changes. Ctrl-C stops.");
    let changed: string | undefined;
    while (!changed) {
      await sleep(POLL_MILLISECONDS);
      changed = [...stamps].find(([file, stamp]) => stampOf(file) !== stamp)?.[0];
    }
    console.error(`\n${shortPath(changed)} changed.`);
  }
}

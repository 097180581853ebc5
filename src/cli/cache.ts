import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { durationOption } from "../basics/duration.js";
import { counted, showNumber, sum } from "../basics/numbers.js";
import { DEFAULT_CACHE, SHELVES } from "../pipeline/cache.js";

/** Only what Cogent wrote: an entry, or the draft of one that a killed run left. */
const OWN_FILE = /^[0-9a-f]{40}(\.[0-9a-f-]{36}\.part)?$/;

export function cacheCommand({
  cache = DEFAULT_CACHE,
  olderThan,
  clear,
}: {
  cache?: string;
  olderThan?: string;
  clear?: boolean;
}): void {
  const cutOff = clear ? Infinity : olderThan ? Date.now() - durationOption("--older-than", olderThan) : -Infinity;
  const size = (entries: readonly { size: number }[]) =>
    `${counted(entries.length, "file")}, ${showNumber(sum(entries.map((entry) => entry.size)) / 1e6)} MB`;
  for (const shelf of SHELVES) {
    const folder = join(cache, shelf);
    const names = existsSync(join(folder, "/")) ? readdirSync(folder).filter((name) => OWN_FILE.test(name)) : [];
    const entries = names.flatMap((name) => {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      return stats ? [{ file: join(folder, name), size: stats.size, old: stats.mtimeMs < cutOff }] : [];
    });
    const removed = entries.filter(({ old }) => old);
    for (const { file } of removed) rmSync(file, { force: true });
    console.log(
      `${folder}: ${size(entries.filter(({ old }) => !old))}${removed.length > 0 ? ` (removed ${size(removed)})` : ""}`,
    );
  }
}

// The data files of two runs, under names by which they can be matched wherever each study and its results lie.

import { posix } from "node:path";
import { groupBy } from "../basics/memo.js";
import type { Mapping } from "../basics/tree.js";
import { isMapping } from "../basics/tree.js";

export interface FilesRead {
  /** By the file's name. Nothing, if the run recorded none. */
  readonly hashes?: Mapping;
  /** By variant and key: the file that it names, where the name alone does not tell. */
  readonly namesakes: Mapping;
}

const entriesOf = (tree: unknown) => Object.entries(isMapping(tree) ? tree : {});
const withSlashes = (path: unknown) => String(path).replaceAll("\\", "/");

/** The recorded paths lead from the results folder. This stands in for it, deep enough for any "..". */
const RESULTS = "/results".repeat(64);
const placed = (path: unknown) => posix.resolve(RESULTS, withSlashes(path));

function commonFolder(paths: readonly string[]): string {
  let folder = posix.dirname(paths[0] ?? "/");
  while (folder !== "/" && !paths.every((path) => path.startsWith(`${folder}/`))) folder = posix.dirname(folder);
  return folder;
}

/** A file goes by its name. Files that share one go by their paths from the pipeline. */
export function filesRead(records: readonly Mapping[]): FilesRead[] {
  const pathsIn = ({ inputs, files }: Mapping) => [
    ...new Set([
      ...entriesOf(inputs).map(([path]) => placed(path)),
      ...entriesOf(files).flatMap(([, named]) => entriesOf(named).map(([, path]) => placed(path))),
    ]),
  ];
  const byName = records.map((record) => groupBy(pathsIn(record), (path) => posix.basename(path)));
  const isShared = (path: string) => byName.some((own) => (own.get(posix.basename(path))?.length ?? 0) > 1);
  return records.map(({ inputs, files, pipeline }, side) => {
    const nameOf = (path: string) => {
      if (!isShared(path)) return posix.basename(path);
      // Version 0.1.0 did not record its pipeline.
      const from = records.every((record) => record.pipeline)
        ? posix.dirname(placed(pipeline))
        : commonFolder(byName[side].get(posix.basename(path)) ?? []);
      return posix.relative(from, path);
    };
    const namesakesIn = (named: unknown) =>
      entriesOf(named).flatMap(([key, path]) => (isShared(placed(path)) ? [[key, nameOf(placed(path))]] : []));
    return {
      hashes: isMapping(inputs)
        ? Object.fromEntries(entriesOf(inputs).map(([path, hash]) => [nameOf(placed(path)), hash]))
        : undefined,
      namesakes: Object.fromEntries(
        entriesOf(files).map(([variant, named]) => [variant, Object.fromEntries(namesakesIn(named))]),
      ),
    };
  });
}

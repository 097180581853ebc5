import { existsSync, realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import { isMapping } from "../basics/tree.js";

/** A name that can be a file's or a folder's, on any system. */
export const FILE_NAME = /^(?!(con|prn|aux|nul|com\d|lpt\d)$)[\p{L}\p{N}_][\p{L}\p{N}_-]{0,79}$/iu;

export const realPath = (file: string): string => (existsSync(file) ? realpathSync.native(file) : resolve(file));

/** A copy in which each `file` is only its name, so that it is the same on every machine. */
export const withoutFolders = (tree: object): object =>
  JSON.parse(
    JSON.stringify(tree, (key, item) =>
      key !== "file" || isMapping(item)
        ? item
        : Array.isArray(item)
          ? item.map((path) => basename(path))
          : basename(String(item)),
    ),
  );

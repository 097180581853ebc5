import { hashOf } from "../basics/hash.js";
import { remember } from "../basics/memo.js";
import type { Path } from "../basics/tree.js";
import { type Opening, parseSheet, type Sheet } from "../files/sheet.js";
import { readBytes } from "../files/text.js";
import type { Source } from "../files/yaml.js";
import { fileAt } from "../scenario/scenario.js";

export interface DataFile {
  readonly hash: string;
  sheet(opening: Opening): Sheet;
}

/** Reads each data file once a run, so that the bytes that are hashed are the bytes that are parsed. */
export class DataFiles {
  readonly opened = new Map<string, DataFile>();

  /** The file named at this path of a scenario. */
  at(source: Source, path: Path): DataFile {
    const { file, place } = fileAt(source, path);
    return remember(this.opened, file, () => {
      const bytes = readBytes(file, place);
      const sheets = new Map<string, Sheet>();
      return {
        hash: hashOf(bytes),
        sheet: (opening) =>
          remember(sheets, `${opening.sheet} ${opening.encoding}`, () => parseSheet(bytes, file, opening)),
      };
    });
  }
}

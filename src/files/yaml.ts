import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  visit,
} from "yaml";
import { InputError, type Place } from "../basics/errors.js";
import type { Path } from "../basics/tree.js";
import { decodeText, readBytes } from "./text.js";

/** Plain data that remembers where it was written. */
export interface Source {
  readonly value: unknown;
  /** The place of the key at this path, or of its nearest parent that exists. */
  at(path: Path): Place;
}

/** Some settings, with where they were written. */
export interface PlacedSettings<Settings> {
  readonly settings: Settings;
  readonly source: Source;
  readonly path: Path;
}

const MOST_ALIASES = 1000;

export function readYaml(file: string, namedAt?: Place): Source {
  return parseYaml(decodeText(readBytes(file, namedAt)), file);
}

export function parseYaml(original: string, file: string): Source {
  // No-break spaces arrive with text pasted from web pages, and look like plain ones.
  const text = original.replace(/\r\n?/g, "\n").replaceAll("\u00a0", " ");
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, stringKeys: true });
  const place = ([start, end]: readonly number[]): Place => {
    const { line, col } = lineCounter.linePos(start);
    const { lineStarts } = lineCounter;
    const lineText = text.slice(lineStarts[line - 1], lineStarts[line]).trimEnd();
    return { file, line, column: col, length: end - start, text: lineText };
  };

  const [fault] = [...document.errors, ...document.warnings];
  if (fault?.code === "DUPLICATE_KEY") {
    const key = /^[^:\n]*/.exec(text.slice(fault.pos[0]))?.[0].trim();
    throw new InputError(place(fault.pos), `${key} is written twice. Join the two under one, or rename this one.`);
  }
  if (fault) {
    const remedy = REMEDIES[fault.code] ?? "Check the indentation, and quote text that holds a colon or a #.";
    throw new InputError(place(fault.pos), `This is not valid YAML: ${fault.message.replace(/\.$/, "")}. ${remedy}`);
  }
  visit(document, {
    Pair(_, { key }) {
      if (isScalar(key) && key.value === "__proto__") {
        throw new InputError(place(key.range ?? [0, 0]), '"__proto__" cannot be a name. Choose another.');
      }
    },
    Alias(_, alias, parents) {
      const target = alias.resolve(document);
      if (target && !parents.includes(target)) return;
      throw new InputError(
        place(alias.range ?? [0, 0]),
        `*${alias.source} needs an anchor &${alias.source} that ends above it.`,
      );
    },
  });
  return { value: toData(document, file), at: (path) => place(findNode(document, path)?.range ?? [0, 0]) };
}

const REMEDIES: Partial<Record<string, string>> = {
  TAB_AS_INDENT: "Indent with spaces.",
  MULTIPLE_DOCS: "Remove the --- line.",
};

function toData(document: Document, file: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (error) {
    throw new InputError(
      { file },
      `Its aliases cannot be expanded: ${(error as Error).message}. Write the values out.`,
    );
  }
}

function findNode(document: Document, path: Path): Node | undefined {
  let node: unknown = document.contents;
  let found = isNode(node) ? node : undefined;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    if (isMap(node)) {
      const pair = node.items.find((item) => isScalar(item.key) && item.key.value === String(key));
      if (!pair || !isNode(pair.key)) break;
      [found, node] = [pair.key, pair.value];
    } else if (isSeq(node)) {
      node = node.items[Number(key)];
      if (!isNode(node)) break;
      found = node;
    } else break;
  }
  return found;
}

/** Data that a program has made, as if they had been read. Its paths are from the current folder. */
export function sourceOfObject(value: object, name: string): Source {
  const plain = JSON.stringify(value, (_, item) =>
    item instanceof Float64Array || item instanceof Float32Array ? [...item] : item,
  );
  return { value: parseYaml(plain, name).value, at: () => ({ file: name }) };
}

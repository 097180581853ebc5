import { createRequire } from "node:module";
import { isMapping, listOf, type Mapping } from "../basics/tree.js";

/** Elements and attributes by their names without prefixes, with all text left as text. */
export function parseXml(text: string): Mapping {
  const { XMLParser } = createRequire(import.meta.url)("fast-xml-parser") as typeof import("fast-xml-parser");
  const options = { ignoreAttributes: false, attributeNamePrefix: "", removeNSPrefix: true, parseTagValue: false };
  return new XMLParser(options).parse(text);
}

/** The elements of this name at any depth, in their order. */
export function elementsIn(tree: unknown, name: string): Mapping[] {
  if (Array.isArray(tree)) return tree.flatMap((item) => elementsIn(item, name));
  if (!isMapping(tree)) return [];
  return Object.entries(tree).flatMap(([key, inner]) =>
    key === name ? listOf(inner).filter(isMapping) : elementsIn(inner, name),
  );
}

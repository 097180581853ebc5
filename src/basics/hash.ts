import { createHash, type Hash } from "node:crypto";
import { sortedEntries } from "./tree.js";

/** A hash of plain data and typed arrays that ignores the order of keys, and keys left undefined. */
export function hashOf(value: unknown): string {
  const hash = createHash("sha256");
  feed(hash, value);
  return hash.digest("hex").slice(0, 40);
}

function feed(hash: Hash, value: unknown): void {
  if (ArrayBuffer.isView(value)) {
    hash.update(`bytes${value.byteLength}:`).update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (Array.isArray(value)) {
    hash.update(`list${value.length}:`);
    for (const item of value) feed(hash, item);
  } else if (typeof value === "object" && value !== null) {
    const entries = sortedEntries(value as Record<string, unknown>).filter(([, item]) => item !== undefined);
    hash.update("keys");
    feed(hash, entries);
  } else {
    hash.update(`${typeof value === "string" ? JSON.stringify(value) : String(value)},`);
  }
}

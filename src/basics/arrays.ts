// Picking from typed arrays, by loops that are several times quicker than their own methods.

export function indicesWhere(count: number, holds: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (holds(index)) indices[found++] = index;
  return indices.slice(0, found);
}

export function picked(values: ArrayLike<number>, indices: Int32Array): Float64Array {
  const some = new Float64Array(indices.length);
  for (let at = 0; at < indices.length; at++) some[at] = values[indices[at]];
  return some;
}

/** Puts values back where they were picked from. */
export function placed(all: Float64Array, indices: Int32Array, some: Float64Array): Float64Array {
  for (let at = 0; at < indices.length; at++) all[indices[at]] = some[at];
  return all;
}

/** For each index below `count`, where it stands among these; or −1. */
export function placesOf(indices: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let at = 0; at < indices.length; at++) places[indices[at]] = at;
  return places;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}

export function endToEnd(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((count, { length }) => count + length, 0));
  for (let [index, at] = [0, 0]; index < parts.length; at += parts[index++].length) all.set(parts[index], at);
  return all;
}

/** With one more at its end. It takes the room behind it if there is any, so `values` must be its only view. */
export function appended(values: Float64Array, value: number): Float64Array {
  const { buffer, length } = values;
  const hasRoom = buffer.byteLength > values.byteLength;
  const longer = new Float64Array(hasRoom ? buffer : new ArrayBuffer(8 * Math.ceil(1.25 * length + 1)), 0, length + 1);
  if (!hasRoom) longer.set(values);
  longer[length] = value;
  return longer;
}

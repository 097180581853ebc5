// The hatchings, dashes, shapes and shades that a figure is drawn with.

import { createRequire } from "node:module";
import { crc32 } from "node:zlib";
import { Markup, markup } from "../basics/markup.js";
import { clamp, range } from "../basics/numbers.js";
import type { Ink } from "./chart.js";

const HATCHINGS = [
  "",
  "M-1 7l8-8M-1 1l2-2M5 7l2-2",
  "M2.3 3h1.4",
  "M-1-1l8 8M5-1l2 2M-1 5l2 2",
  "M0 3h6",
  "M3 0v6",
  "M0 0l6 6M0 6l6-6",
];
const DASHES = ["", "6 3", "2 2", "8 2 2 2", "10 3", "1 3"];
const SHAPES = [
  "m-3.3 0a3.3 3.3 0 1 0 6.6 0a3.3 3.3 0 1 0-6.6 0",
  "m-3-3h6v6h-6z",
  "m0-4l4 7h-8z",
  "m0-4l4 4-4 4-4-4z",
  "m-1.3-4h2.6v2.7h2.7v2.6h-2.7v2.7h-2.6v-2.7h-2.7v-2.6h2.7z",
  "m0 4l4-7h-8z",
];

export const dashesOf = ({ texture }: Ink): string => DASHES[texture % DASHES.length];
export const shapeOf = ({ texture }: Ink): string => SHAPES[texture % SHAPES.length];

/** A path filled with an ink. `id` must be that of no other drawing on the page. */
export function filled(path: string, { colour, texture }: Ink, id: string): Markup {
  const hatching = HATCHINGS[texture % HATCHINGS.length];
  const d = new Markup(path);
  return markup`<path d="${d}" fill="${colour}"/>${hatching && markup`<pattern id="${id}" width="6" height="6" patternUnits="userSpaceOnUse"><path d="${hatching}" stroke="white" stroke-opacity=".6" stroke-width="${hatching.length < 12 ? 1.4 : 0.8}"/></pattern><path d="${d}" fill="url(#${id})"/>`}`;
}

/** From light to dark, so that it reads in grey too. */
const RAMP = [
  [255, 250, 215],
  [160, 216, 180],
  [55, 165, 195],
  [34, 90, 165],
  [10, 25, 80],
];

export function shadeAt(share: number): number[] {
  const along = clamp(share, 0, 1) * (RAMP.length - 1);
  const stop = Math.min(RAMP.length - 2, Math.floor(along));
  return RAMP[stop].map((channel, index) => Math.round(channel + (along - stop) * (RAMP[stop + 1][index] - channel)));
}

/** A grid of shares as a PNG, top row first, since a year of hours would be too many shapes. NaN is white. */
export function shadesAsImage(shares: readonly number[], columns: number): string {
  const { zlibSync } = createRequire(import.meta.url)("fflate") as typeof import("fflate");
  const rows = shares.length / columns;
  const pixels = new Uint8Array(rows * (columns + 1));
  for (const [at, share] of shares.entries())
    pixels[at + Math.floor(at / columns) + 1] = Number.isNaN(share) ? 64 : Math.round(63 * clamp(share, 0, 1));
  const word = (value: number) => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);
  const chunk = (name: string, data: Uint8Array) => {
    const named = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([word(data.length), named, word(crc32(named))]);
  };
  const file = Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([word(columns), word(rows), Buffer.from([8, 3, 0, 0, 0])])),
    chunk("PLTE", Buffer.from([...range(64).flatMap((level) => shadeAt(level / 63)), 255, 255, 255])),
    chunk("IDAT", zlibSync(pixels)),
    chunk("IEND", new Uint8Array()),
  ]);
  return `data:image/png;base64,${file.toString("base64")}`;
}

// Irradiance on a tilted plane.

import { RADIANS, type Sun } from "../sun.js";

export interface Plane {
  /** Degrees from the horizontal. */
  readonly tilt: number;
  /** Degrees clockwise from north. */
  readonly azimuth: number;
  readonly albedo: number;
}

/** With the sun lower than this, its height within a step is too uncertain to divide by, and all light counts as diffuse. */
const LOWEST_SUN = Math.sin(4 * RADIANS);

/** Erbs, Klein and Duffie (1982). */
function diffuseShare(clearness: number): number {
  if (clearness <= 0.22) return 1 - 0.09 * clearness;
  if (clearness > 0.8) return 0.165;
  return 0.9511 - 0.1604 * clearness + 4.388 * clearness ** 2 - 16.638 * clearness ** 3 + 12.336 * clearness ** 4;
}

/** W/m² on a tilted plane from that on the horizontal, with the sky of Hay and Davies (1980). */
export function onPlane({ tilt, azimuth, albedo }: Plane, sun: Sun, horizontal: number): number {
  const [sinTilt, cosTilt] = [Math.sin(tilt * RADIANS), Math.cos(tilt * RADIANS)];
  const facing =
    sun.up * cosTilt + sinTilt * (sun.east * Math.sin(azimuth * RADIANS) + sun.north * Math.cos(azimuth * RADIANS));
  const above = sun.beam * sun.up;
  const beam = sun.up > LOWEST_SUN ? Math.min(above, horizontal * (1 - diffuseShare(horizontal / above))) : 0;
  const aroundSun = beam > 0 ? ((horizontal - beam) * beam) / above : 0;
  const direct = beam > 0 ? ((beam + aroundSun) * Math.max(0, facing)) / sun.up : 0;
  return direct + ((horizontal - beam - aroundSun) * (1 + cosTilt)) / 2 + (horizontal * albedo * (1 - cosTilt)) / 2;
}

import { DAY, HOUR } from "../basics/duration.js";

export interface Location {
  readonly latitude: number;
  readonly longitude: number;
}

export const RADIANS = Math.PI / 180;

let latestYear = [0, 0];

/** Days since the start of the year, with a fraction. */
export function dayOfYear(time: number): number {
  if (!(time >= latestYear[0] && time < latestYear[1]))
    latestYear = [0, 1].map((later) => Date.UTC(new Date(time).getUTCFullYear() + later, 0, 1));
  return (time - latestYear[0]) / DAY;
}

export interface Sun {
  /** The unit vector to the sun. `up` is the cosine of the zenith angle. */
  readonly east: number;
  readonly north: number;
  readonly up: number;
  /** W/m² above the atmosphere, facing the sun. */
  readonly beam: number;
}

/** Declination and the equation of time are Spencer's (1971) series, as in Duffie and Beckman, chapter 1. */
export function sunAt({ latitude, longitude }: Location, instant: number): Sun {
  const b = (2 * Math.PI * (dayOfYear(instant) - 0.5)) / 365;
  const [cos, sin] = [Math.cos, Math.sin];
  const declination =
    0.006918 -
    0.399912 * cos(b) +
    0.070257 * sin(b) -
    0.006758 * cos(2 * b) +
    0.000907 * sin(2 * b) -
    0.002697 * cos(3 * b) +
    0.00148 * sin(3 * b);
  const minutesAhead =
    229.2 * (0.000075 + 0.001868 * cos(b) - 0.032077 * sin(b) - 0.014615 * cos(2 * b) - 0.04089 * sin(2 * b));
  const hourAngle = (15 * ((instant % DAY) / HOUR - 12 + minutesAhead / 60) + longitude) * RADIANS;
  const phi = latitude * RADIANS;
  return {
    east: -cos(declination) * sin(hourAngle),
    north: cos(phi) * sin(declination) - sin(phi) * cos(declination) * cos(hourAngle),
    up: sin(phi) * sin(declination) + cos(phi) * cos(declination) * cos(hourAngle),
    beam: 1367 * (1 + 0.033 * cos(b)),
  };
}

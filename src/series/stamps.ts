import { MINUTE } from "../basics/duration.js";
import type { Clock } from "./clock.js";

/** A time as written: what the clock showed and, if it was stated, that clock's offset from UTC. */
export interface Stamp {
  readonly wall: number;
  readonly offset?: number;
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)? ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

export function parseIso(text: string): Stamp | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  const date = new Date(Date.UTC(year, month - 1, day));
  if (date.getUTCMonth() !== month - 1 || minute > 59 || hour * 60 + minute > 1440) return undefined;
  return {
    wall: Date.UTC(year, month - 1, day, hour, minute, second),
    offset: match[7] ? parseOffset(match[7]) : undefined,
  };
}

export function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d?):?(\d\d)?$/.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
}

/** The instants that a stamp can mean, earliest first. */
export const instantsOf = ({ wall, offset }: Stamp, clock: Clock): number[] =>
  offset === undefined ? clock.instants(wall) : [wall - offset];

// Green Button's XML (NAESB REQ.21, ESPI): an Atom feed of reading types, and of blocks of readings that link to them.

import { DAY, MINUTE, showDuration } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { tidy } from "../../basics/numbers.js";
import type { Mapping } from "../../basics/tree.js";
import { valueAt } from "../../basics/tree.js";
import { commonest, sampleOf } from "../../files/delimited.js";
import { decodeText } from "../../files/text.js";
import { elementsIn, parseXml } from "../../files/xml.js";
import type { Channel, ChannelFile } from "./channels.js";

/** By `uom`. */
const UNITS: Partial<Record<string, string>> = {
  72: "Wh",
  38: "W",
  31: "J",
  132: "Btu",
  169: "therm",
  42: "m3",
  119: "ft3",
  73: "varh",
};
const DIRECTIONS: Partial<Record<string, string>> = { 1: "delivered", 19: "received", 4: "net" };

export const isXml = (bytes: Uint8Array): boolean => /^\s*<[?!\w]/.test(decodeText(bytes.subarray(0, 200)));

const linksOf = (entry: Mapping, rel: string) =>
  elementsIn({ link: entry.link }, "link").flatMap((link) => (link.rel === rel ? [String(link.href)] : []));

export function greenButtonOf(bytes: Uint8Array, file: string): ChannelFile {
  const refuse = (why: string) =>
    new InputError(
      { file },
      `${why} Of XML files, Cogent reads only Green Button's. Download it again, or export CSV.`,
    );
  let tree: Mapping;
  try {
    tree = parseXml(decodeText(bytes));
  } catch (error) {
    throw refuse(`This XML cannot be read (${(error as Error).message}).`);
  }
  const feed = elementsIn(tree, "entry");
  const entries = (feed.length > 0 ? feed : [tree]).map((entry) => ({
    entry,
    type: elementsIn(entry, "ReadingType")[0],
  }));

  /** A block links up to a meter reading, which links to its type. Without links, the type is the nearest above it. */
  const typeOf = (index: number) => {
    const own = [...linksOf(entries[index].entry, "up"), ...linksOf(entries[index].entry, "self")];
    const reading = entries.find(({ entry }) =>
      linksOf(entry, "related").some(
        (href) => href.endsWith("IntervalBlock") && own.some((each) => `${each}/`.startsWith(`${href}/`)),
      ),
    );
    const related = reading ? linksOf(reading.entry, "related") : [];
    const typed = entries.filter(({ type }) => type);
    return (
      typed.find(({ entry }) => linksOf(entry, "self").some((href) => related.includes(href))) ??
      entries.slice(0, index + 1).findLast(({ type }) => type) ??
      typed[0]
    )?.type;
  };
  const blocks = entries.flatMap(({ entry }, index) => {
    const readings = elementsIn(entry, "IntervalReading");
    return readings.length > 0 ? [{ type: typeOf(index), readings }] : [];
  });
  if (blocks.length === 0 || blocks.some(({ type }) => !type))
    throw refuse("This has no interval readings with a reading type.");

  const channels = [...groupBy(blocks, ({ type }) => type)].map(([type, own]) => {
    const power = Number(type.powerOfTenMultiplier ?? 0);
    const base = UNITS[String(type.uom)] ?? `the unit ${type.uom}`;
    const prefix = /^(W|Wh|J)$/.test(base) ? { 3: "k", 6: "M" }[power] : undefined;
    const intervals = own
      .flatMap(({ readings }) => readings)
      .map(({ timePeriod, value }) => {
        const [start, length] = ["start", "duration"].map((key) => 1000 * Number(valueAt(timePeriod, [key])));
        if (!(start > 0 && length > 0)) throw refuse("A reading has no start or no duration.");
        return {
          start,
          length,
          value: value === undefined || value === "" ? Number.NaN : tidy(Number(value) * (prefix ? 1 : 10 ** power)),
          place: { file },
        };
      });
    return { name: DIRECTIONS[String(type.flowDirection)] ?? "delivered", unit: `${prefix ?? ""}${base}`, intervals };
  });
  return { format: "Green Button", channels: namedApart(channels.map(withUsualLengths)) };
}

/** A day on which the clocks change is still one day's reading, and some meters state a second too few. */
function withUsualLengths(channel: Channel): Channel {
  const usual = Math.round(commonest(sampleOf(channel.intervals).map(({ length }) => length)) / MINUTE) * MINUTE;
  const origin = channel.intervals[0].start;
  const intervals = channel.intervals.map((interval) => {
    const isUsual = Math.abs(interval.length - usual) <= usual / 24;
    const start = usual === DAY ? origin + Math.round((interval.start - origin) / DAY) * DAY : interval.start;
    return isUsual ? { ...interval, start, length: usual } : interval;
  });
  return { ...channel, intervals };
}

function namedApart(channels: readonly Channel[]): Channel[] {
  const detailed = (channel: Channel) => `${channel.name} ${channel.unit} ${showDuration(channel.intervals[0].length)}`;
  return channels.map((channel, index) => {
    const twins = (nameOf: (of: Channel) => string) =>
      channels.filter((other) => nameOf(other) === nameOf(channel)).length > 1;
    return !twins(({ name }) => name)
      ? channel
      : { ...channel, name: twins(detailed) ? `${detailed(channel)} ${index + 1}` : detailed(channel) };
  });
}

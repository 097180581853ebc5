// Green Button's XML (NAESB REQ.21, ESPI): an Atom feed of reading types, and of blocks of readings that link to them.

import { DAY, MINUTE, showDuration } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { extent, tidy } from "../../basics/numbers.js";
import type { Mapping } from "../../basics/tree.js";
import { valueAt } from "../../basics/tree.js";
import { commonest, sampleOf } from "../../files/delimited.js";
import { decodeText } from "../../files/text.js";
import { elementsIn, parseXml } from "../../files/xml.js";
import type { Channel, ChannelFile } from "./channels.js";
import type { Interval } from "./intervals.js";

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
    const usagePoint = /UsagePoint\/([^/]+)/.exec([...linksOf(entry, "up"), ...linksOf(entry, "self")].join("/"))?.[1];
    return readings.length > 0 ? [{ type: typeOf(index), usagePoint, readings }] : [];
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
    const name = DIRECTIONS[String(type.flowDirection)] ?? "delivered";
    const measures = [own[0].usagePoint, name, type.commodity, base === "W" ? "Wh" : base].join();
    return { name, unit: `${prefix ?? ""}${base}`, intervals: withUsualLengths(intervals), measures };
  });
  return { format: "Green Button", channels: named(channels) };
}

/** The readings of one reading type. */
interface Part extends Channel {
  /** The same for all types that could be one meter's readings of one flow. */
  readonly measures: string;
}

/** A day on which the clocks change is still one day's reading, and some meters state a second too few. */
function withUsualLengths(intervals: readonly Interval[]): Interval[] {
  const inMinutes = (length: number) => Math.round(length / MINUTE) * MINUTE;
  const commonLength = inMinutes(commonest(sampleOf(intervals).map(({ length }) => length)));
  const usualFor = (length: number) =>
    [commonLength, DAY, inMinutes(length)].find((usual) => Math.abs(length - usual) <= usual / 24) ?? length;
  const origin = intervals.find(({ length }) => usualFor(length) === DAY)?.start ?? 0;
  return intervals.map((interval) => {
    const length = usualFor(interval.length);
    const start = length === DAY ? origin + Math.round((interval.start - origin) / DAY) * DAY : interval.start;
    return { ...interval, start, length };
  });
}

/** A new meter or a new unit brings a new reading type. One that takes over from another is the same channel. */
function successions(parts: readonly Part[]): Part[][] {
  const spans = parts.map((part) => ({
    part,
    from: extent(part.intervals.map(({ start }) => start)).min,
    to: extent(part.intervals.map(({ start, length }) => start + length)).max,
  }));
  const found: (typeof spans)[] = [];
  for (const span of spans) {
    const continued = found.find((others) =>
      others.every(
        ({ part, from, to }) => part.measures === span.part.measures && (to <= span.from || from >= span.to),
      ),
    );
    if (continued) continued.push(span);
    else found.push([span]);
  }
  return found.map((own) => own.map(({ part }) => part));
}

/** By direction; and where that is not enough, by unit, length of interval and place in the file. */
function named(parts: readonly Part[]): Channel[] {
  const detailed = (part: Part) => `${part.name} ${part.unit} ${showDuration(part.intervals[0].length)}`;
  const partNameOf = (part: Part) =>
    parts.some((other) => other !== part && detailed(other) === detailed(part))
      ? `${detailed(part)} ${parts.indexOf(part) + 1}`
      : detailed(part);
  const channels = successions(parts);
  return channels.flatMap((own) => {
    const hasTwin = channels.some((other) => other !== own && other[0].name === own[0].name);
    const name = hasTwin ? own.map(partNameOf).join(" + ") : own[0].name;
    return own.map((part) => ({ ...part, name, partName: own.length > 1 ? partNameOf(part) : undefined }));
  });
}

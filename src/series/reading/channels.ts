// Formats that hold several named channels, each with its own unit and times: NEM12 and Green Button.

import type { Place } from "../../basics/errors.js";
import { InputError } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { sum } from "../../basics/numbers.js";
import { suggest } from "../../basics/suggest.js";
import { listOf, sortedEntries } from "../../basics/tree.js";
import { isPerInterval } from "../../basics/units.js";
import { columnIndex, plainName } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import { Unsettled } from "../../files/unsettled.js";
import { clockOf, showTime } from "../clock.js";
import { isWanted } from "./columns.js";
import type { Excerpt, ReadRequest } from "./stamped.js";
import { added, stampedOf, zeroedNotes } from "./stamped.js";

export interface Interval {
  readonly start: number;
  readonly length: number;
  readonly value: number;
  readonly place: Place;
}

export interface Channel {
  readonly name: string;
  /** The meter that it is of, where the format names one. */
  readonly meter?: string;
  readonly unit: string;
  readonly intervals: readonly Interval[];
}

export interface ChannelFile {
  readonly format: string;
  /** What `where` calls a meter. */
  readonly meterKey?: string;
  readonly channels: readonly Channel[];
  readonly found?: string;
}

export const channelNames = ({ channels }: ChannelFile): string[] => [...new Set(channels.map(({ name }) => name))];

function ofOneMeter({ channels, meterKey = "", format }: ChannelFile, { spec, at }: ReadRequest): readonly Channel[] {
  const meters = [...new Set(channels.map(({ meter = "" }) => meter))];
  const [[key, wanted] = [], other] = sortedEntries(spec.where);
  if (key !== undefined && (other || plainName(key) !== plainName(meterKey)))
    throw new InputError(
      at("where"),
      `In ${format} data, ${meterKey ? `"where" takes only ${meterKey}` : '"where" takes nothing'}. Pick a channel with "column".`,
    );
  if (wanted === undefined && meters.length > 1)
    throw new Unsettled(at("file"), `It holds ${meters.length} meters.`, {
      tries: meters.slice(0, 4).map((meter) => ({ where: { [meterKey]: meter } })),
    });
  const absent = listOf(wanted).find((each) => !meters.some((meter) => isWanted(meter, each)));
  if (absent !== undefined)
    throw new InputError(at("where"), `No meter is "${absent}". ${suggest(String(absent), meters)}`);
  return channels.filter(
    ({ meter = "" }) => wanted === undefined || listOf(wanted).some((each) => isWanted(meter, each)),
  );
}

/** By start, on one step. A meter may change to shorter intervals, which are then joined. */
function onOneStep({ intervals }: Channel, step: number, isAmount: boolean, origin: number): Map<number, Interval> {
  const distinct = new Map<number, Interval>();
  for (const interval of intervals) {
    const known = distinct.get(interval.start)?.value ?? Number.NaN;
    if (!Number.isNaN(known + interval.value) && known !== interval.value)
      throw new InputError(
        interval.place,
        `The interval at ${showTime(clockOf("UTC"), interval.start)} UTC has come before, with another value. Remove one of the two.`,
      );
    if (Number.isNaN(known)) distinct.set(interval.start, interval);
  }
  const groups = groupBy(distinct.values(), ({ start }) => origin + Math.floor((start - origin) / step) * step);
  return new Map(
    [...groups].map(([start, own]) => {
      const total = sum(own.map(({ value, length }) => (isAmount ? value : (value * length) / step)));
      return [start, { ...own[0], start, value: sum(own.map(({ length }) => length)) === step ? total : Number.NaN }];
    }),
  );
}

export function readChannels(file: ChannelFile, request: ReadRequest): Excerpt {
  const { spec, at } = request;
  const all = ofOneMeter(file, request);
  const known = channelNames({ ...file, channels: all });
  if (spec.column === undefined && known.length > 1)
    throw new InputError(
      at("file"),
      `This ${file.format} file has ${known.length} channels. Say which to read with "column": ${known.join(", ")}.`,
    );
  const names = listOf(spec.column ?? 1).map((name) => known[columnIndex(known, name, at("column"))]);
  const channels = all.filter(({ name }) => names.includes(name));
  const units = channels.flatMap(({ unit: written, name }) => {
    const unit = unitIn(written);
    if (!unit)
      throw new InputError(
        at("file"),
        `The channel ${name} is in ${written}, which is no energy, volume or power. Pick another with "column".`,
      );
    return { unit, by: `the channel ${name}` };
  });
  const { length: step, start: origin } = channels
    .flatMap(({ intervals }) => intervals)
    .reduce((longest, each) => (each.length > longest.length ? each : longest));
  const byStart = channels.map((channel) => onOneStep(channel, step, isPerInterval(units[0].unit), origin));
  const starts = [...new Set(byStart.flatMap((own) => [...own.keys()]))].sort((a, b) => a - b);
  const { values, zeroed } = added(
    byStart.map((own) => Float64Array.from(starts, (start) => own.get(start)?.value ?? Number.NaN)),
    spec,
  );
  const placeOf = (index: number) => byStart.flatMap((own) => own.get(starts[index]) ?? [])[0].place;
  return {
    rows: stampedOf(
      starts.map((wall) => ({ wall, offset: 0 })),
      values,
      placeOf,
    ),
    position: "start",
    units,
    knowsItsUnit: true,
    names,
    found: [`${file.format}, in ${units[0].unit.name}${file.found ?? ""}`],
    notes: zeroedNotes(zeroed),
    idle: ["decimal", "date_order", "stamps", ...(file.found ? [] : ["zone"])],
  };
}

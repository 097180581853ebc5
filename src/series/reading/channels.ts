// Formats that hold several named channels, each with its own unit and times: NEM12 and Green Button.

import { InputError } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { suggest } from "../../basics/suggest.js";
import { listOf, sortedEntries } from "../../basics/tree.js";
import { isPerInterval } from "../../basics/units.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import { columnIndex, plainName } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import { isWanted } from "./columns.js";
import { commonSteps, type Interval, inOneUnit, onSteps } from "./intervals.js";
import type { Excerpt, ReadRequest } from "./stamped.js";
import { added, stampedOf, zeroedNotes } from "./stamped.js";

/** A channel that changes its unit is several of these, with one name. */
export interface Channel {
  readonly name: string;
  /** What `column` calls this part of it alone. */
  readonly partName?: string;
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
    throw new AmbiguousInput(at("file"), `It holds ${meters.length} meters.`, {
      tries: meters.slice(0, 4).map((meter) => ({ where: { [meterKey]: meter } })),
    });
  const absent = listOf(wanted).find((each) => !meters.some((meter) => isWanted(meter, each)));
  if (absent !== undefined)
    throw new InputError(at("where"), `No meter is "${absent}". ${suggest(String(absent), meters)}`);
  return channels.filter(
    ({ meter = "" }) => wanted === undefined || listOf(wanted).some((each) => isWanted(meter, each)),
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
  const partNames = all.flatMap(({ partName }) => partName ?? []);
  const names = listOf(spec.column ?? 1).map(
    (name) =>
      partNames.find((part) => plainName(part) === plainName(String(name))) ??
      known[columnIndex(known, name, at("column"))],
  );
  const parts = all
    .filter(({ name, partName }) => names.some((each) => each === name || each === partName))
    .map((part) => {
      const unit = unitIn(part.unit);
      if (!unit)
        throw new InputError(
          at("file"),
          `The channel ${part.name} is in ${part.unit || "no unit"}, which is no energy, volume or power. Pick another with "column".`,
        );
      return { ...part, unit };
    });
  const channels = [...groupBy(parts, ({ meter, name }) => `${meter} ${name}`).values()].map((own) => ({
    name: own[0].name,
    ...inOneUnit(own),
  }));
  const units = channels.map(({ unit, name }) => ({ unit, by: `the channel ${name}` }));
  const steps = commonSteps(channels.flatMap(({ intervals }) => intervals));
  const byStart = channels.map(({ intervals, unit }) => onSteps(intervals, steps, isPerInterval(unit)));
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

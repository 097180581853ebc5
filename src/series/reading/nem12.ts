// Australia's meter data file (AEMO, Meter Data File Format Specification NEM12 & NEM13).
// A 200 record opens a channel, a 300 record holds one day of it, and 400 records give the quality of parts of that day.

import { DAY, HOUR, MINUTE } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { remember } from "../../basics/memo.js";
import { isMissing, isNumber } from "../../files/number-cells.js";
import type { Sheet } from "../../files/sheet.js";
import { firstRows } from "../../files/sheet.js";
import { fixedZone } from "../clock.js";
import type { Channel, ChannelFile } from "./channels.js";
import { dateIn } from "./dates.js";
import type { Interval } from "./intervals.js";
import type { ReadRequest } from "./stamped.js";

const MARKET_TIME = 10 * HOUR;

/** Its days are on market time all year, unless the series' `zone` is another clock that never changes. */
export function nem12Of(sheet: Sheet, { spec, clock }: ReadRequest): ChannelFile | undefined {
  const top = firstRows(sheet, 4);
  if (top[0][0] === "100" && top[0][1] === "NEM13")
    throw new InputError(
      sheet.at(0),
      "This NEM13 file has only a reading now and then. Ask for NEM12, or fit a profile to the bills with profile.bills.",
    );
  const opens = top.findIndex(([code, ...rest]) => code === "200" && rest.length >= 8);
  if (top[0][1] !== "NEM12" && !(opens >= 0 && top[opens + 1]?.[0] === "300")) return undefined;

  const summers = [0, 6].map((month) => clock.wall(Date.UTC(2025, month)) - Date.UTC(2025, month));
  const offset =
    spec.zone !== undefined && summers[0] === summers[1] && summers[0] >= 8 * HOUR ? summers[0] : MARKET_TIME;
  const channels = new Map<string, Channel & { intervals: Interval[] }>();
  let open: { intervals: Interval[]; length: number } | undefined;
  for (let row = 0; row < sheet.count; row++) {
    const [code, ...fields] = sheet.row(row);
    const place = sheet.at(row);
    if (code === "200") {
      const [meter, , , suffix, , , unit, minutes] = fields;
      if (![5, 10, 15, 30, 60].includes(Number(minutes)))
        throw new InputError(place, "This NEM12 record names no length of interval. Download the file again.");
      const name = suffix.toUpperCase();
      open = {
        intervals: remember(channels, `${meter} ${name} ${unit}`, () => ({ name, meter, unit, intervals: [] }))
          .intervals,
        length: Number(minutes) * MINUTE,
      };
    } else if (code === "300") {
      const [midnight, count] = [dateIn(fields[0], "year_first"), DAY / (open?.length ?? 1)];
      const values = fields.slice(1, count + 1).map((cell) => (isMissing(cell) ? Number.NaN : Number(cell)));
      const isWhole =
        values.length === count &&
        !isNumber(fields[count + 1]) &&
        fields.slice(1, count + 1).every((cell) => isNumber(cell) || isMissing(cell));
      if (!open || !isWhole || Number.isNaN(midnight))
        throw new InputError(
          place,
          "This NEM12 record is not a date and a value for each interval of the 200 record above it. Download the file again.",
        );
      const { length, intervals } = open;
      for (const [index, value] of values.entries())
        intervals.push({
          start: midnight - offset + index * length,
          length,
          value: fields[count + 1] === "N" ? Number.NaN : value,
          place,
        });
    } else if (code === "400" && open && fields[2] === "N") {
      const day = open.intervals.length - DAY / open.length;
      for (let index = day + Number(fields[0]) - 1; index < day + Number(fields[1]); index++)
        open.intervals[index] = { ...open.intervals[index], value: Number.NaN };
    }
  }
  const filled = [...channels.values()].filter(({ intervals }) => intervals.length > 0);
  if (filled.length === 0)
    throw new InputError(sheet.at(0), "This NEM12 file has no 300 record, and so no values. Download it again.");
  return { format: "NEM12", meterKey: "NMI", channels: filled, found: `, on ${fixedZone(offset)}` };
}

// From a series' files to evenly spaced values, in the files' own unit.

import { basename } from "node:path";
import { MINUTE } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { counted, extent } from "../../basics/numbers.js";
import { listOf } from "../../basics/tree.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import { isWorkbook } from "../../files/workbook.js";
import type { DataFile } from "../files.js";
import type { Samples } from "../samples.js";
import type { ChannelFile } from "./channels.js";
import { readChannels } from "./channels.js";
import { greenButtonOf, isXml } from "./green-button.js";
import { nem12Of } from "./nem12.js";
import { onSteps } from "./on-steps.js";
import { stepOf } from "./spacing.js";
import type { Excerpt, ReadRequest } from "./stamped.js";
import { concatenated, joined } from "./stamped.js";
import { readTable } from "./table.js";
import { readWeather, weatherFileOf } from "./weather-files.js";

export interface Reading extends Samples, Pick<Excerpt, "units" | "knowsItsUnit" | "found"> {
  readonly notes: readonly string[];
  readonly idle: readonly string[];
  /** Where its times have no year, `start` gives that. */
  readonly isYearless?: boolean;
}

export function channelsOf(file: DataFile, request: ReadRequest): ChannelFile | undefined {
  return isXml(file.bytes) ? greenButtonOf(file.bytes, file.path) : nem12Of(file.sheet(request.spec), request);
}

function excerptOf(file: DataFile, request: ReadRequest): Excerpt {
  const channels = channelsOf(file, request);
  if (channels) return readChannels(channels, request);
  const sheet = file.sheet(request.spec);
  const weather = weatherFileOf(sheet);
  return weather ? readWeather(sheet, weather, request) : readTable(sheet, request);
}

/** A file whose own dates could be in either order takes that of the others. */
function excerptsOf(files: readonly DataFile[], request: ReadRequest): Excerpt[] {
  const tried = files.map((file) => {
    try {
      return excerptOf(file, request);
    } catch (error) {
      if (error instanceof AmbiguousInput && error.remedies.tries.some((keys) => "date_order" in keys)) return error;
      throw error;
    }
  });
  const [order, other] = new Set(tried.flatMap((each) => (each instanceof AmbiguousInput ? [] : listOf(each.order))));
  return tried.map((each, index) => {
    if (!(each instanceof AmbiguousInput)) return each;
    if (!order || other) throw each;
    return excerptOf(files[index], { ...request, spec: { ...request.spec, date_order: order } });
  });
}

export function readSeries(files: readonly DataFile[], request: ReadRequest): Reading {
  const excerpts = excerptsOf(files, request);
  const [first] = excerpts;
  const several = files.length > 1;
  const distinct = <T>(listOfEach: (excerpt: Excerpt) => readonly T[] | undefined) => [
    ...new Set(excerpts.flatMap((each) => listOfEach(each) ?? [])),
  ];
  const about = {
    place: { file: files[0].path },
    units: excerpts.flatMap(({ units }, index) =>
      units.map((stated) => (several ? { ...stated, by: `${stated.by} of ${basename(files[index].path)}` } : stated)),
    ),
    knowsItsUnit: excerpts.every(({ knowsItsUnit }) => knowsItsUnit),
    found: [...(several ? [counted(files.length, "file")] : []), ...distinct(({ found }) => found)],
    notes: distinct(({ notes }) => notes),
    idle: [...(first.idle ?? []), isWorkbook(files[0].bytes) ? "encoding" : "sheet"],
    typicalYear: first.typicalYear,
    isYearless: first.isYearless,
  };
  const stamped = excerpts.flatMap(({ rows }) => ("walls" in rows ? [rows] : []));
  if (stamped.length === 0) {
    const order = several
      ? [
          `Its files have no times, and were joined in this order: ${files.map(({ path }) => basename(path)).join(", ")}.`,
        ]
      : [];
    return {
      ...about,
      values: concatenated<Float64Array>(
        excerpts.map(({ rows }) => rows.values),
        Float64Array,
      ),
      notes: [...about.notes, ...order],
    };
  }
  refuseUnlike(excerpts, files, request);
  const samples = onSteps(joined(stamped), first, request);
  const { location, instantAfter } = first.weather ?? {};

  const instant =
    instantAfter === undefined || request.spec.stamps
      ? undefined
      : Math.min(...stamped.map(({ walls, offsets }) => extent(walls).min - offsets[0] * MINUTE)) +
        instantAfter -
        samples.start;
  return {
    ...about,
    ...samples,
    stamped: true,
    weather: location && { location, instant },
    found: [...about.found, ...samples.found],
    notes: [...about.notes, ...samples.notes],
  };
}

function refuseUnlike(excerpts: readonly Excerpt[], files: readonly DataFile[], { at, spec }: ReadRequest): void {
  const traitsOf = ({ rows, position }: Excerpt) =>
    "walls" in rows ? [spec.cumulative && spec.step ? undefined : stepOf(rows.walls), position] : ["none", undefined];
  const traits = excerpts.length > 1 ? excerpts.map(traitsOf) : [];
  const differs = (one: unknown, other: unknown) => one !== other && one !== undefined && other !== undefined;
  const odd = traits.findIndex(([step, position]) => differs(step, traits[0][0]) || position !== traits[0][1]);
  if (odd < 0) return;
  throw new InputError(
    at("file"),
    `${basename(files[odd].path)} has another step, or other time stamps, than ${basename(files[0].path)}. Export them alike, or leave one out.`,
  );
}

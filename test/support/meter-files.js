// Writes a known series as suppliers and loggers do. Each file comes with the keys that its user would state.
import { randomLcg } from "d3-random";
import { DateTime } from "luxon";
import { range } from "../../src/basics/numbers.js";

const MINUTE = 60_000;
const NIGHTS = {
  "Europe/Berlin": ["2025-03-29", "2025-10-25", "2025-06-14"],
  "America/Chicago": ["2025-03-08", "2025-11-01", "2025-01-14"],
  UTC: ["2024-02-27", "2025-12-30"],
};
const FORMATS = [
  "yyyy-MM-dd HH:mm",
  "yyyy-MM-dd'T'HH:mm:ssZZ",
  "dd.MM.yyyy HH:mm",
  "M/d/yyyy h:mm a",
  "dd-MMM-yyyy HH:mm",
];
/** What one kW over one hour is. */
const UNITS = { kWh: 1, "K Wh": 1, Wh: 1000, kW: 1, W: 1000 };

/** `values` are in kW. */
export function randomMeterFile(seed) {
  const random = randomLcg((seed * 2654435761) % 2 ** 32);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const zone = pick(Object.keys(NIGHTS));
  const [minutes, unit] = [pick([15, 30, 60]), pick(Object.keys(UNITS))];
  const first = DateTime.fromISO(pick(NIGHTS[zone]), { zone });
  const values = range(first.plus({ days: 3 }).diff(first).as("minutes") / minutes).map(
    () => 4 * (1 + Math.floor(99 * random())) + 2,
  );
  const inUnit = (kw) => kw * UNITS[unit] * (unit.endsWith("h") ? minutes / 60 : 1);
  const instantOf = (step) => first.plus(step * minutes * MINUTE);
  const about = { start: first.toMillis(), minutes, values };

  const shape = pick(["rows", "rows", "rows", "rows", "register", "green button", "nem12"]);
  if (shape === "green button")
    return { ...about, keys: {}, files: [greenButton(values, instantOf, minutes, pick([0, -1, 3]))] };
  if (shape === "nem12")
    return { ...nem12(values.slice(0, 2880 / minutes), minutes, pick([true, false])), keys: { column: "E1" } };

  const [format, delimiter, place] = [
    pick(FORMATS),
    pick([",", ";", "\t", "  "]),
    pick(["header", "title", "column", "cells"]),
  ];
  const isEnd = shape === "rows" && random() < 0.4;
  const written = (number) => String(number).replace(".", delimiter === ";" ? "," : ".");
  const stated = shape === "register" ? "kWh" : delimiter === "  " ? unit.replace(" ", "") : unit;
  const where = delimiter === "  " ? "header" : place;
  const row = (step, amount) =>
    [
      instantOf(step).toFormat(format, { locale: "en-US" }),
      written(amount) + (where === "cells" ? ` ${stated}` : ""),
      ...(where === "column" ? [stated] : []),
    ].join(delimiter);
  const rows =
    shape === "register"
      ? range(values.length + 1).map((step) =>
          row(step, 70_000.5 + (values.slice(0, step).reduce((a, b) => a + b, 0) * minutes) / 60),
        )
      : values.map((kw, step) => row(step + Number(isEnd), inUnit(kw)));
  const header = [
    "Time",
    where === "header" ? `Import (${stated})` : "Import",
    ...(where === "column" ? ["Unit"] : []),
  ].join(delimiter);
  const fileOf = (some) =>
    [
      ...(where === "title" ? [`Consumption in ${stated}`, ""] : []),
      header,
      ...(random() < 0.3 ? some.toReversed() : some),
    ].join(pick(["\n", "\r\n"]));
  // Two downloads that overlap, cut after the night on which the clocks change.
  const cut = Math.floor(0.6 * rows.length);
  const parts = !isEnd && random() < 0.3 ? [rows.slice(0, cut + 9), rows.slice(cut)] : [rows];
  return { ...about, keys: { zone }, files: parts.map(fileOf) };
}

export function greenButton(values, instantOf, minutes, power) {
  const entry = (links, content) =>
    `<entry>${links.map(([rel, href]) => `<link rel="${rel}" href="${href}"/>`).join("")}<content>${content}</content></entry>`;
  const readings = (factor) =>
    values.map(
      (kw, step) =>
        `<e:IntervalReading><e:timePeriod><e:duration>${60 * minutes}</e:duration><e:start>${instantOf(step).toSeconds()}</e:start></e:timePeriod><e:value>${(factor * kw * minutes * 1000) / 60 / 10 ** power}</e:value></e:IntervalReading>`,
    );
  const channels = [1, 19].map((direction, index) => [
    entry(
      [
        ["related", `M/${index}/IntervalBlock`],
        ["related", `T/${index}`],
      ],
      "<e:MeterReading/>",
    ),
    entry(
      [["self", `T/${index}`]],
      `<e:ReadingType><e:flowDirection>${direction}</e:flowDirection><e:powerOfTenMultiplier>${power}</e:powerOfTenMultiplier><e:uom>72</e:uom></e:ReadingType>`,
    ),
    entry(
      [["up", `M/${index}/IntervalBlock`]],
      `<e:IntervalBlock>${readings(1 - index / 2).join("")}</e:IntervalBlock>`,
    ),
  ]);
  // Both types come before both blocks, so only the links tell which is whose.
  return `<?xml version="1.0"?><feed xmlns:e="http://naesb.org/espi">${range(3)
    .flatMap((part) => channels.map((own) => own[part]))
    .join("\n")}</feed>`;
}

/** Two days, of which the second is at five minutes if the meter `changes`. */
export function nem12(values, minutes, changes) {
  const count = 1440 / minutes;
  const day = (suffix, index, own, factor) => [
    `200,NMI1234567,E1B1,1,${suffix},N1,77,WH,${own},`,
    `300,2025011${index + 4},${values.slice(index * count, (index + 1) * count).flatMap((kw) => Array(minutes / own).fill((factor * kw * own * 1000) / 60))},A,,,20250120000000,`,
  ];
  const records = [
    ["B1", 0],
    ["E1", 1],
  ].flatMap(([suffix, factor]) => [
    ...day(suffix, 0, minutes, factor),
    ...day(suffix, 1, changes ? 5 : minutes, factor),
  ]);
  return {
    start: Date.parse("2025-01-14T00:00+10:00"),
    minutes,
    values,
    files: [["100,NEM12,202501200000,A,B", ...records, "900"].join("\n")],
  };
}

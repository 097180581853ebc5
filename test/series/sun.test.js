// Weather files that give instants. Under a sky that is the same on both sides of noon, east and west yield the same.
import { expect, test } from "vitest";
import { readScenario } from "../../src/scenario/read.js";
import { sunAt } from "../../src/series/sun.js";
import { DataStore } from "../../src/study/data-store.js";
import { folderWith } from "../support/study.js";

const HOUR = 3_600_000;
const START = Date.UTC(2019, 3, 1);
const two = (number) => String(number).padStart(2, "0");

/** A row for each stamp, with the clear sky of `after` hours later. */
function rows(step, first, after, write) {
  return Array.from({ length: (5 * 24) / step }, (_, index) => {
    const stamp = new Date(START + (first + index * step) * HOUR);
    const up = sunAt({ latitude: 45, longitude: 8 }, stamp.getTime() + after * HOUR).up;
    return write(
      stamp.getUTCDate(),
      stamp.getUTCHours(),
      stamp.getUTCMinutes(),
      (1050 * Math.max(0, up) ** 1.4).toFixed(1),
    );
  }).join("\n");
}

const pvgis = (comment, first, after) =>
  `Latitude (decimal degrees): 45\nLongitude (decimal degrees): 8\n${comment}time(UTC),T2m,G(h),WS10m\n${rows(1, first, after, (day, hour, minute, sun) => `201904${two(day)}:${two(hour)}${two(minute)},10,${sun},2`)}`;
const nsrdb = (step, first) =>
  `Source,Latitude,Longitude,Time Zone\nNSRDB,45,8,0\nYear,Month,Day,Hour,Minute,GHI,Temperature,Wind Speed\n${rows(step, first, 0, (day, hour, minute, sun) => `2019,4,${day},${hour},${minute},${sun},10,2`)}`;
const epw = `LOCATION,unknown,-,unknown,ECMWF/ERA,unknown,45,8,1,250\nCOMMENTS 2,Irradiance Time Offset (h):-0.8239\nDATA PERIODS,1,1,Data,Monday, 4/ 1, 4/ 5\n${rows(1, 0, 0.1761, (day, hour, _, sun) => `2019,4,${day},${hour + 1},0,?,10,0,0,0,0,0,0,${sun},0,0,0,0,0,0,0,2`)}`;

test.each([
  ["PVGIS with an offset", pvgis("Irradiance Time Offset (h): 0.1761\n", 0, 0.1761)],
  ["PVGIS with an offset, on shorter steps", pvgis("Irradiance Time Offset (h): 0.1761\n", 0, 0.1761), "15min"],
  ["PVGIS with minutes in its stamps", pvgis("", 10 / 60, 0)],
  ["PVGIS as EPW", epw],
  ["NSRDB by the half hour", nsrdb(0.5, 0)],
  ["NSRDB by the half hour, on hourly steps", nsrdb(0.5, 0), "1h"],
  ["NSRDB by the hour", nsrdb(1, 0.5)],
])("%s", (_, content, step) => {
  const module = { voc: 37.5, isc: 13.9, vmp: 31.2, imp: 13.1 };
  const weather = { temperature: "temperature", irradiance: "irradiance", wind: "wind" };
  const series = {
    ...Object.fromEntries(Object.keys(weather).map((column) => [column, { file: "weather.csv", column }])),
    east: { pv: { module, tilt: 35, azimuth: 90 } },
    west: { pv: { module, tilt: 35, azimuth: 270 } },
  };
  const folder = folderWith({
    "weather.csv": content,
    "scenario.yaml": { format: 1, time: { step }, weather, series },
  });
  const dataset = new DataStore().dataset(readScenario(folder.path("scenario.yaml")).resolve("base"));
  const [east, west] = ["east", "west"].map((side) => dataset.series[side].values.reduce((a, b) => a + b));
  expect([dataset.calendar.start, Math.abs(east / west - 1) < 0.03]).toEqual([START, true]);
});

// Compares the synthetic profiles with the buildings in ../shared/data, as the table in docs/profiles.md.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { mean, sum } from "../dist/basics/numbers.js";
import { parseYaml } from "../dist/files/yaml.js";
import { scenarioFileOf } from "../dist/scenario/read.js";
import { DataStore } from "../dist/study/data-store.js";

const data = (name) => `../shared/data/${name}.csv`;
const measured = (place, latitude) => ({
  weather: { latitude, temperature: "temperature", irradiance: "irradiance" },
  series: {
    temperature: { file: data(`weather-${place}`), column: "temp_c" },
    irradiance: { file: data(`weather-${place}`), column: "ghi_w_m2" },
  },
});
const chicago = measured("chicago", 42);
const BUILDINGS = [
  ["house", "house-nl-2019", { weather: { latitude: 52, mean_temperature: 11, swing: 7.5, clearness: 0.42 } }],
  ["flats", "chicago-apartment", chicago],
  ["school", "chicago-primary-school", chicago],
  ["hotel", "chicago-hotel", chicago],
  ["restaurant", "chicago-restaurant", chicago],
  ["office", "chicago-office", chicago],
  ["supermarket", "chicago-supermarket", chicago],
  ["hospital", "chicago-hospital", chicago],
  [
    "hospital",
    "san-francisco-hospital",
    { weather: { latitude: 37.6, mean_temperature: 13.8, swing: 4, clearness: 0.58 } },
  ],
  ["flats", "phoenix-apartment", measured("phoenix", 33.4)],
];
const CHILLER_COP = 4.55;

function shape(values, times) {
  const share = (months) =>
    (100 * sum(values.filter((_, hour) => months.includes(times[hour].slice(5, 7))))) / sum(values);
  return [
    (mean(values) / Math.max(...values)).toFixed(2),
    share(["12", "01", "02"]).toFixed(0),
    share(["06", "07", "08"]).toFixed(0),
  ];
}

console.log(
  "| Building | Compared with | Use | Load factor | Dec–Feb (%) | Jun–Aug (%) |\n| --- | --- | --- | ---: | ---: | ---: |",
);
for (const [building, file, { weather, series }] of BUILDINGS) {
  const rows = parse(readFileSync(data(file)), { columns: true });
  const times = rows.map((row) => row.time);
  for (const use of ["electricity", "space_heating", "hot_water", "cooling"]) {
    const column = use === "space_heating" && "heat_kw" in rows[0] ? "heat_kw" : `${use}_kw`;
    const real = rows.map((row) => row[column] - (use === "electricity" ? (row.cooling_kw ?? 0) / CHILLER_COP : 0));
    if (!sum(real)) continue;
    const scenario = {
      format: 1,
      time: { start: times[0], step: "1h", span: "365d" },
      weather,
      series: { ...series, it: { profile: { building, use, mean: 1 } } },
    };
    const made = new DataStore().dataset(
      scenarioFileOf(parseYaml(JSON.stringify(scenario), "profiles.yaml")).resolve("base"),
    ).series.it.values;
    const [ours, theirs] = [shape([...made], times), shape(real, times)];
    console.log(
      `| ${[building, file, use.replace("_", " "), ...ours.map((figure, index) => `${figure} (${theirs[index]})`)].join(" | ")} |`,
    );
  }
}

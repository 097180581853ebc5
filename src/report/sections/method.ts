// The assumptions, the method, and what it takes to reproduce the report.

import { createRequire } from "node:module";
import { showDuration } from "../../basics/duration.js";
import type { Versions } from "../../basics/installation.js";
import type { Content } from "../../basics/markup.js";
import { Markup, markup } from "../../basics/markup.js";
import { groupBy } from "../../basics/memo.js";
import { isMapping, sortedEntries } from "../../basics/tree.js";
import { hasRealWeather } from "../../scenario/scenario.js";
import { clockOf, isoTime } from "../../series/clock.js";
import { withUnitInBrackets } from "../../tables/paper/labels.js";
import { dayAndMonth } from "../../tables/words/numbers.js";
import type { Assumption } from "../assumptions.js";
import { assumptionsOf, sourcesOf } from "../assumptions.js";
import { figured, listBlock, NumberCell, paragraph, tableBlock } from "../blocks.js";
import type { ReportInputs } from "../inputs.js";
import { stageResultsOf } from "../inputs.js";
import { notesOf } from "./summary.js";
/** What the results were made from. It holds no folder and no date, so equal studies give equal pages. */
export interface Provenance {
  readonly versions: Versions;
  /** Each data file's name, and the hash of its content. */
  readonly files: readonly (readonly [name: string, hash: string])[];
  readonly scenarios: Readonly<Record<string, object>>;
  readonly stages: Readonly<Record<string, object>>;
}

const MOST_MODEL_COLUMNS = 7;

/** A row for each model. What does not fit is in the workbook. */
function catalogue(owner: string, rows: readonly Assumption[], { numbers }: ReportInputs): Content {
  const columns = [...groupBy(rows, ({ what, unit }) => withUnitInBrackets({ label: what, unit }))];
  const shown = columns
    .toSorted(([a], [b]) => Number(/ at \d/.test(a)) - Number(/ at \d/.test(b)))
    .slice(0, MOST_MODEL_COLUMNS);
  const cellOf = (own: Assumption | undefined) =>
    own?.value === undefined
      ? new NumberCell(own?.shown ?? "–")
      : figured(own.value, (value) => numbers.rounded(value, 6));
  const body = [...new Set(rows.map(({ model }) => model))].map((model) => [
    model,
    ...shown.map(([, own]) => cellOf(own.find((row) => row.model === model))),
  ]);
  return tableBlock(`${owner}: the models on offer`, ["Model", ...shown.map(([head]) => head)], body, {
    note: columns.length > shown.length ? "The workbook has their other figures." : undefined,
  });
}

const OFTEN_COUNTED = {
  yearly_change: "growth in prices",
  tax_rate: "tax",
  degradation: "loss of yield with age",
};

/** What a reader may take to be counted. */
function leftOutOf({ scenario: { value } }: ReportInputs): string {
  const written = JSON.stringify(value);
  const absent = Object.entries(OFTEN_COUNTED).filter(
    ([key]) =>
      !new RegExp(`"(${key === "yearly_change" ? "yearly_change|yearly_factors|by_year" : key})":`).test(written) &&
      (key !== "degradation" || Object.keys(value.renewables ?? {}).length > 0),
  );
  return `No cost is counted that is not listed${absent.length > 0 ? `, and there is no ${absent.map(([, words]) => words).join(", no ")}` : ""}.`;
}

function climateOf({ scenario: { value }, numbers }: ReportInputs): string {
  const { latitude, mean_temperature: mean } = value.weather ?? {};
  if (hasRealWeather(value) || latitude === undefined) return "";
  const warmth = mean === undefined ? "" : `, with a mean of ${numbers.rounded(mean)} °C`;
  return ` The synthetic weather is that of latitude ${numbers.rounded(latitude)}°${warmth}.`;
}

export function assumptions(reportInputs: ReportInputs): Content {
  const { numbers, dataset } = reportInputs;
  const all = assumptionsOf(reportInputs);
  const tables = [
    ...groupBy(
      all.filter(({ model }) => !model),
      ({ group }) => group,
    ),
  ].map(([group, own]) =>
    tableBlock(
      group,
      ["Item", "Assumption", "Value"],
      own.map(({ owner, what, shown }, at) => [owner === own[at - 1]?.owner ? undefined : owner, what, shown]),
    ),
  );
  const catalogues = [
    ...groupBy(
      all.filter(({ model }) => model),
      ({ owner }) => owner,
    ),
  ].map(([owner, own]) => catalogue(owner, own, reportInputs));
  const { start, count, step, zone } = dataset.calendar;
  const [first, last] = [start, start + (count - 1) * step]
    .map((instant) => isoTime(clockOf(zone), instant))
    .map((iso) => `${dayAndMonth(iso)} ${iso.slice(0, 4)}`);
  const sources = sourcesOf(reportInputs).map(({ name, source, filled }) => [
    name,
    source,
    new NumberCell(filled > 0 ? `${numbers.rounded(filled, 9)} (${numbers.percent(filled / count)})` : "None"),
  ]);
  const note = `${numbers.rounded(count, 9)} steps of ${showDuration(step).replace(/(?<=\d)(?=\D)/, " ")}, from ${first} to ${last}.`;
  return [
    tables,
    catalogues,
    paragraph(leftOutOf(reportInputs)),
    tableBlock("Data", ["Series", "Source", "Steps filled in"], sources, { note: note + climateOf(reportInputs) }),
  ];
}

/** Long tables are in the workbook, or in the results beside the page. */
const MOST_BYTES = 150_000;

function archiveOf({ allResults }: ReportInputs, { scenarios, stages }: Provenance): string {
  const { zipSync } = createRequire(import.meta.url)("fflate") as typeof import("fflate");
  const tables = allResults.flatMap(({ name, files }) =>
    Object.entries(files).flatMap(([file, bytes]) =>
      file.endsWith(".csv") && bytes.length < MOST_BYTES ? [[`${name}/${file}`, bytes]] : [],
    ),
  );
  const inputs = Buffer.from(
    JSON.stringify(
      { scenarios, stages },
      (_, value) => (isMapping(value) ? Object.fromEntries(sortedEntries(value)) : value),
      1,
    ),
  );
  return Buffer.from(
    zipSync({ "inputs.json": inputs, ...Object.fromEntries(tables) }, { mtime: new Date(2000, 0, 1), level: 1 }),
  ).toString("base64");
}

export function method(reportInputs: ReportInputs, provenance: Provenance): Content {
  const { lead, numbers } = reportInputs;
  const { versions, files } = provenance;
  const byRules = lead && ["simulate", "search"].includes(stageResultsOf(lead).does);
  const how = byRules
    ? "The plant was stepped through the data by fixed rules, as a plain controller would run it."
    : `Sizes and operation were chosen together by mixed-integer linear optimisation, with perfect foresight of demand, weather and prices${reportInputs.sizing?.settings.foresight === "none" ? " within each period" : ""}. A real controller will do somewhat less well.`;
  const gap = lead?.rows("points")[0].gap;
  const subject =
    lead && stageResultsOf(lead).does === "verify" ? "The way that this design is run here" : "The design";
  const proof =
    typeof gap === "number"
      ? ` ${reportInputs.sizing?.settings.foresight === "none" ? "Each period's design, taken by itself," : subject} is proven to be ${gap > 0 ? `within ${numbers.atMost(gap)} of ` : ""}the best in the model.`
      : "";
  const notes = notesOf(reportInputs);
  return [
    lead &&
      paragraph(
        `${how} The model balances energy in every step, and has no temperatures, voltages or pressures. Each result was checked against the assumptions apart from the solver.${proof}`,
      ),
    notes.length > 0 && markup`<div class="block"><h3>Cautions</h3>${listBlock(notes)}</div>`,
    markup`<div class="block"><h3>To reproduce it</h3><p>Made by Cogent ${versions.cogent} (build ${versions.code}) with the solver package highs ${versions.highs}. The same inputs give the same figures. The workbook beside this report has them unrounded.</p>${tableBlock(
      "",
      ["Data file", "Fingerprint"],
      files.map(([name, hash]) => [name, hash]),
    )}<p class="on-screen"><a download="study.zip" href="data:application/zip;base64,${new Markup(archiveOf(reportInputs, provenance))}">Download the inputs and the tables of results</a></p></div>`,
  ];
}

import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { afterAll, expect, test } from "vitest";
import { parse } from "yaml";
import { remember } from "../../src/basics/memo.js";
import { merge } from "../../src/basics/tree.js";
import { folderWith, isInstalled, root, shared, testIf } from "../support/study.js";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];
const textOf = (page) => readFileSync(join(root, page), "utf8");
const yamlIn = (page) => [...textOf(page).matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text);

/** Writes the small files that a page shows. */
function writeFilesOf(page, folder) {
  for (const [, file, text] of textOf(page).matchAll(/<!-- file: (\S+) -->\n```\w+\n(.*?)```/gs))
    folder.write(file, text);
}

// An example without `format` is a fragment, which adds to a template.

const templates = new Map();

// Most fragments leave a template's series as they are, so those are loaded and clustered once.
const cache = mkdtempSync(join(tmpdir(), "cogent-test-"));
afterAll(() => rmSync(cache, { recursive: true, force: true }));

function filesOfTemplate(name) {
  const folder = folderWith();
  folder.cogent("init", name);
  const files = readdirSync(folder.path(), { recursive: true }).filter((file) => /\.(yaml|csv)$/.test(file));
  return Object.fromEntries(files.map((file) => [file, folder.read(file)]));
}

/** The template that a page builds on, with the files that it shows, changed by these examples. */
async function run(page, examples) {
  const name = /<!-- template: (.*) -->/.exec(textOf(page))?.[1] ?? "commercial";
  const folder = folderWith(remember(templates, name, () => filesOfTemplate(name)));
  writeFilesOf(page, folder);
  for (const [, file, source] of textOf(page).matchAll(/<!-- file: (\S+) from (\S+) -->/g))
    folder.write(file, readFileSync(shared(source)));

  const [scenario, pipeline] = ["scenarios", "pipelines"].map((kind) => `${kind}/${name}.yaml`);
  const file = examples[0].stages ? pipeline : scenario;
  folder.write(
    file,
    examples.reduce((before, example) => merge(before, example), parse(folder.read(file))),
  );
  // What is tested is that the examples fit together, which a few days and a few draws show as well as all.
  const quick = merge(parse(folder.read(pipeline)), {
    stages: {
      days: { do: "cluster", from: "data", days: 2, steps: [0, 6, 12, 18] },
      model: { from: "days" },
      cheapest: { gap: 0.05 },
    },
  });
  for (const stage of Object.values(quick.stages)) {
    if (stage.draws) stage.draws = 3;
    if (stage.do === "pareto") Object.assign(stage, { points: 3, gap: 0.05 });
  }
  // Downtime needs the real calendar.
  const set = name === "chp" ? ["time.span=1d"] : [];
  if (name === "chp") quick.stages.model.from = "data";
  const { data, days, model, cheapest } = quick.stages;
  folder.write(pipeline, file === pipeline ? quick : { ...quick, stages: { data, days, model, cheapest } });
  const stages = examples[0].stages ? examples.flatMap((example) => Object.keys(example.stages)) : ["cheapest"];
  const result = await folder.run({ pipeline, stages, set, cache });
  expect([result.exitCode, result.stages.flatMap(({ error }) => error?.message ?? [])]).toEqual([0, []]);
}

for (const page of pages) {
  const examples = yamlIn(page)
    .map((text) => parse(text))
    .filter(({ format }) => !format);
  const pipelines = examples.filter((example) => example.stages);
  const runnable = testIf(existsSync(shared()) || !/<!-- file: \S+ from/.test(textOf(page)));
  for (const [index, example] of examples.entries())
    if (!example.stages) runnable(`${page}: fragment ${index + 1} runs`, () => run(page, [example]));
  if (pipelines.length > 0) runnable(`${page}: its stages run`, () => run(page, pipelines));
}

// An example with `format` is complete, and is run as it stands. The block after each of these marks is checked:
//   <!-- result: best/sizes -->      a table, whose rows are among those of that result, to the digits that it prints
//   <!-- shows: best/sizes.csv -->   lines of that file
//   <!-- prints -->                  lines that the commands in the block before print

const BLOCK = /(?:<!-- (result|shows|prints)(?:: (\S+))? -->\n)?(?:```(\w+)\n([\s\S]*?)```|((?:^\|.*\n)+))/gm;
const [FIRST_SCENARIO, PLAIN_PIPELINE] = yamlIn("docs/scenario.md");

/** Each scenario or pipeline with what is said to come of it. One that stands alone has the manual's first for its other. */
function completeExamplesIn(page) {
  const examples = [];
  let commands;
  for (const [, mark, subject, language, code, table] of textOf(page).matchAll(BLOCK)) {
    if (language === "sh") commands = code;
    if (mark && examples.length === 0)
      examples.push({ scenario: FIRST_SCENARIO, pipeline: PLAIN_PIPELINE, claims: [] });
    if (mark) examples.at(-1).claims.push({ mark, subject, commands, text: code ?? table });
    const { format, stages } = language === "yaml" ? parse(code) : {};
    if (!format) continue;
    if (stages && examples.at(-1)?.claims.length === 0) examples.at(-1).pipeline = code;
    else if (stages) examples.push({ scenario: FIRST_SCENARIO, pipeline: code, claims: [] });
    else examples.push({ scenario: code, pipeline: PLAIN_PIPELINE, claims: [] });
  }
  return examples;
}

const linesOf = (text) => text.split("\n").flatMap((line) => line.trim() || []);
const inAscii = (text) => text.replaceAll("−", "-").replaceAll("×", "*").replaceAll(",", "");

function toItsDigits(cell) {
  const [number, decimals = ""] = /^-?\d+(?:\.(\d+))?$/.exec(inAscii(cell)) ?? [];
  return number ? expect.closeTo(Number(number), decimals.length) : cell;
}

const hasSolverFor = (claims) =>
  claims.every(({ mark, commands }) => mark !== "prints" || !commands.includes("--solver cbc") || isInstalled("cbc"));

const CHECKS = {
  result(folder, { subject, text }) {
    const [head, , ...rows] = linesOf(text).map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
    const columns = head.filter((column) => column !== "by hand");
    const written = folder.table(subject).map((row) => columns.map((column) => row[column]));
    for (const row of rows) {
      const [cells, [working]] = [row.slice(0, columns.length).map(toItsDigits), row.slice(columns.length)];
      expect(written).toContainEqual(cells);
      // The last column may hold the arithmetic that gives the figure before it.
      if (working) expect(runInNewContext(inAscii(working)), working).toEqual(cells.at(-1));
    }
  },
  shows(folder, { subject, text }) {
    expect(linesOf(folder.read("out", subject))).toEqual(expect.arrayContaining(linesOf(text)));
  },
  prints(folder, { commands, text }) {
    const runs = linesOf(commands).map((line) => folder.cogent(...line.split(" ").slice(2)));
    const printed = linesOf(runs.map(({ stdout, stderr }) => stdout + stderr).join(""));
    expect(printed).toEqual(expect.arrayContaining(linesOf(text)));
  },
};

for (const page of pages)
  for (const [index, { scenario, pipeline, claims }] of completeExamplesIn(page).entries())
    testIf(hasSolverFor(claims))(`${page}: example ${index + 1} gives what the page says`, async () => {
      const folder = folderWith({ "scenario.yaml": scenario, "pipeline.yaml": pipeline });
      writeFilesOf(page, folder);
      expect(claims).not.toEqual([]);
      if (claims.some(({ mark }) => mark !== "prints")) {
        const { exitCode, stages } = await folder.run();
        expect([exitCode, stages.flatMap(({ error }) => error?.message ?? [])]).toEqual([0, []]);
      }
      for (const claim of claims) CHECKS[claim.mark](folder, claim);
    });

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-")
      .toLowerCase(),
  );

test.each(pages)("%s links only to files and headings that exist", (page) => {
  const broken = [...textOf(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

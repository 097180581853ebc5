import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { remember } from "../../src/basics/memo.js";
import { merge } from "../../src/basics/tree.js";
import { folderWith, ran, root, shared, testIf } from "../support/study.js";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];
const textOf = (page) => readFileSync(join(root, page), "utf8");
const examplesIn = (page) => [...textOf(page).matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => parse(text));

const templates = new Map();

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
  for (const [, file, text] of textOf(page).matchAll(/<!-- file: (\S+) -->\n```\w+\n(.*?)```/gs))
    folder.write(file, text);
  for (const [, file, source] of textOf(page).matchAll(/<!-- file: (\S+) from (\S+) -->/g))
    folder.write(file, readFileSync(shared(source)));

  const [scenario, pipeline] = ["scenarios", "pipelines"].map((kind) => `${kind}/${name}.yaml`);
  const file = examples[0].stages ? pipeline : scenario;
  folder.write(
    file,
    examples.reduce((before, example) => (example.format ? example : merge(before, example)), parse(folder.read(file))),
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
  const result = await folder.run({ pipeline, stages, set });
  expect([result.exitCode, result.stages.flatMap(({ error }) => error?.message ?? [])]).toEqual([0, []]);
}

for (const page of pages) {
  const examples = examplesIn(page);
  const pipelines = examples.filter((example) => example.stages);
  const runnable = testIf(existsSync(shared()) || !/<!-- file: \S+ from/.test(textOf(page)));
  for (const [index, example] of examples.entries())
    if (!example.stages) runnable(`${page}: example ${index + 1} runs`, () => run(page, [example]));
  if (pipelines.length > 0) runnable(`${page}: its stages run`, () => run(page, pipelines));
}

test.each(pages)("%s links only to files that exist", (page) => {
  const targets = [...textOf(page).matchAll(/\]\(([^)#:]+)(#[^)]*)?\)/g)].map(([, target]) =>
    join(root, dirname(page), target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test("the worked example of money gives the table that the manual prints", async () => {
  const page = "docs/money-and-risk.md";
  const [head, , ...rows] = /\| year .*?\n\n/s
    .exec(textOf(page))[0]
    .trim()
    .split("\n")
    .map((line) => line.split(/ ?\| ?/).slice(1, -1));
  const folder = await ran(examplesIn(page)[0], { best: { do: "optimise", from: "model" } });
  expect(folder.table("best/cashflow").map((row) => head.map((column) => row[column]))).toEqual(
    rows.map((row) => row.map((cell) => expect.closeTo(Number(cell.replace("−", "-").replace(",", "")), 2))),
  );
});

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { merge } from "../../src/basics/tree.js";
import { folderWith, root, shared, testIf } from "../support/study.js";

const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];
const textOf = (page) => readFileSync(join(root, page), "utf8");
const examplesIn = (page) => [...textOf(page).matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => parse(text));

/** The template that a page builds on, with the files that it shows, changed by these examples. */
async function run(page, examples) {
  const name = /<!-- template: (.*) -->/.exec(textOf(page))?.[1] ?? "commercial";
  const folder = folderWith();
  folder.cogent("init", name);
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
  const quick = merge(parse(folder.read(pipeline)), { stages: { days: { days: 2 }, cheapest: { gap: 0.05 } } });
  const { data, days, model, cheapest } = quick.stages;
  folder.write(pipeline, file === pipeline ? quick : { ...quick, stages: { data, days, model, cheapest } });
  const stages = examples[0].stages ? examples.flatMap((example) => Object.keys(example.stages)) : ["cheapest"];
  const { status, stderr } = folder.cogent("run", pipeline, ...stages);
  expect(status, stderr).toBe(0);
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

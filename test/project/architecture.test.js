import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/study.js";

const manual = readFileSync(join(root, "docs/architecture.md"), "utf8");
const ORDER = [...manual.matchAll(/^\| `(\w+\/|api\.ts)` \| (?!Job)/gm)].map(([, name]) => name).concat("index.ts");
const rankOf = (file) => ORDER.findIndex((name) => file.startsWith(name));

/** What each file imports, be it a value or a type, at once or later. */
const imports = new Map(
  readdirSync(join(root, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll("\\", "/"))
    .map((file) => [
      file,
      [
        ...readFileSync(join(root, "src", file), "utf8").matchAll(/(?:from |import\(|^import )"(\.[^"]+?)(?:\.js)?"/gm),
      ].map(([, target]) => posix.join(posix.dirname(file), `${target}.ts`)),
    ]),
);

function circlesIn(graph) {
  const [circles, done] = [[], new Set()];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) {
      for (const target of graph.get(file)) visit(target, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

test("a folder imports only from those above it", () => {
  const upwards = [...imports].flatMap(([file, targets]) =>
    targets
      .filter((target) => rankOf(file) < 0 || rankOf(target) > rankOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(upwards).toEqual([]);
});

test("no files import each other in a circle", () => {
  expect(circlesIn(imports)).toEqual([]);
  const tangled = new Map(imports).set("basics/numbers.ts", ["finance/present-value.ts"]);
  expect(circlesIn(tangled)).toContainEqual(expect.stringContaining("finance/present-value.ts"));
});

/** The same between the files and folders that stand side by side in one folder. */
function betweenParts(graph) {
  const parts = new Map();
  for (const [file, targets] of graph) {
    for (const target of targets) {
      const [from, to] = [file, target].map((name) => name.split("/"));
      const depth = from.findIndex((name, index) => name !== to[index]) + 1;
      const [user, used] = [from, to].map((names) => names.slice(0, depth).join("/"));
      parts.set(user, [...new Set(parts.get(user)).add(used)]);
      if (!parts.has(used)) parts.set(used, []);
    }
  }
  return parts;
}

test("the parts of every folder can be put in one order", () => {
  expect(circlesIn(betweenParts(imports))).toEqual([]);
  const tangled = new Map(imports).set("model/system/design.ts", ["model/audit/constraints.ts"]);
  expect(circlesIn(betweenParts(tangled))).toContainEqual(
    expect.stringMatching(/model\/audit.*model\/system|model\/system.*model\/audit/),
  );
});

test("the manual lists the jobs of the model and the studies in that order, and names only files that exist", () => {
  const jobs = [...manual.matchAll(/^\| (model|study) \/ `(.+?)`/gm)].map(([, folder, job]) => `${folder}/${job}`);
  const rankIn = (file) => jobs.findIndex((job) => file.startsWith(job));
  const upwards = [...imports].filter(
    ([file, targets]) => rankIn(file) >= 0 && targets.some((target) => rankIn(target) > rankIn(file)),
  );
  expect([jobs.length > 0, upwards]).toEqual([true, []]);
  const named = [...manual.matchAll(/`(\w+\/[\w/-]+\.ts)`/g)].map(([, file]) => file);
  expect(named.filter((name) => ![...imports.keys()].some((file) => file.endsWith(name)))).toEqual([]);
});

test("the pipeline knows no stage by name", () => {
  const naming = [...imports.keys()].filter(
    (file) => file.startsWith("pipeline/") && /\bdo(es)? [!=]== "/.test(readFileSync(join(root, "src", file), "utf8")),
  );
  expect(naming).toEqual([]);
});

test("no stage, nor what it calls, can read a file past the record of its reads", () => {
  const reading = [...imports.keys()].filter(
    (file) =>
      /^(stages|study|model|days|simulate|tables|figures|report)\//.test(file) &&
      /"node:fs|\breadBytes\b|\breadYaml\b/.test(readFileSync(join(root, "src", file), "utf8")),
  );
  expect(reading).toEqual([]);
});

test("each folder of tests is named after one of the source", () => {
  const others = readdirSync(join(root, "test")).filter((name) => !ORDER.includes(`${name}/`));
  expect(others).toEqual(["project", "release", "support"]);
});

// What each release offered must go on working.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as api from "../../dist/index.js";
import { keysOf } from "../support/schema-keys.js";
import { folderWith, root, statuses } from "../support/study.js";

const textOf = (...names) => readFileSync(join(root, ...names), "utf8");

/** `smallCost` is that of the small study: as the release wrote it, and as it should be. */
const RELEASES = [
  { commit: "7853d9b", fixtures: "test/release", smallCost: { released: -0.25, right: 0.5 } },
  { commit: "18baa3f", fixtures: "test/release/18baa3f", smallCost: { released: 3, right: 3 } },
];

describe.each(RELEASES)("release $commit", ({ fixtures, smallCost }) => {
  const surface = JSON.parse(textOf(fixtures, "surface.json"));

  function copyOf(name) {
    const folder = folderWith();
    cpSync(join(root, fixtures, name), folder.path(), { recursive: true });
    return folder;
  }

  test("its exports and their types are all there", () => {
    expect(Object.keys(api)).toEqual(expect.arrayContaining(surface.exports));
    expect(textOf("dist/index.d.ts").match(/\w+/g)).toEqual(expect.arrayContaining(surface.types));
  });

  test.each(Object.entries(surface.commands))("cogent %s has all its flags", (name, flags) => {
    const { status, stdout } = folderWith().cogent(name, "--help");
    expect([status, stdout.match(/--[a-z\d-]+/g)]).toEqual([0, expect.arrayContaining(flags.split(" "))]);
  });

  test("every key is still taken in every form, and none has become required", () => {
    const released = textOf(fixtures, "keys.txt").trim().split("\n");
    const now = ["scenario", "pipeline"].flatMap((name) =>
      keysOf(JSON.parse(textOf(`schemas/${name}.schema.json`)), name),
    );
    const isRequired = (line) => line.endsWith(" required");
    // A quantity takes all that a number did.
    const isTaken = (line) => now.includes(line) || now.includes(line.replace(/ number$/, " quantity"));
    expect(released.filter((line) => !isRequired(line) && !isTaken(line))).toEqual([]);
    const hadMapping = (line) => released.some((old) => old.startsWith(line.replace(/[^.]+ required$/, "")));
    expect(now.filter((line) => isRequired(line) && hadMapping(line) && !released.includes(line))).toEqual([]);
  });

  test("a study with every kind of stage gives its files, columns, metrics and costs", async () => {
    const folder = copyOf("study");
    expect((await folder.run()).exitCode).toBe(0);
    for (const [file, header] of Object.entries(surface.files)) {
      const [first] = folder.read("out", file).split("\n");
      expect(`${first},`.slice(0, header && header.length + 1), file).toBe(header && `${header},`);
    }
    for (const [stage, names] of Object.entries(surface.metrics))
      expect(folder.table(`${stage}/metrics`).map(({ metric }) => metric)).toEqual(
        expect.arrayContaining(names.split(" ")),
      );
    for (const [stage, costs] of Object.entries(surface.costs))
      expect(folder.metric(stage, "cost"), stage).toEqual(costs.map((cost) => expect.closeTo(cost, 1)));
  });

  test("its results folder can be run into, and its cache is ignored", async () => {
    const folder = copyOf("small");
    expect(folder.metric("best", "cost")).toEqual([smallCost.released]);
    const result = await folder.run();
    expect([new Set(Object.values(statuses(result))), result.stages[2].solves]).toEqual([new Set(["ran"]), 1]);
    expect(folder.metric("best", "cost")).toEqual([smallCost.right]);
  });

  test.each([
    [0, "markets.grid.buy.price=1"],
    [1, "markets.grid.buy.price=1", "--cache", "scenario.yaml"],
    [2, "markets.grid.buy.prize=1"],
    [3, "markets.grid.buy.max=1"],
  ])("the exit status %i keeps its meaning", (status, change, ...more) => {
    expect(copyOf("small").cogent("run", "pipeline.yaml", "--set", change, ...more).status).toBe(status);
  });
});

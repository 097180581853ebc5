import { readFileSync } from "node:fs";
import { join } from "node:path";
import { subset } from "semver";
import { expect, test } from "vitest";
import { root } from "../support/study.js";

const read = (name) => JSON.parse(readFileSync(join(root, name), "utf8"));

test("every version of Node.js that the package promises suits its dependencies", () => {
  const { node } = read("package.json").engines;
  const needs = Object.entries(read("package-lock.json").packages).filter(
    ([, { dev, engines }]) => !dev && engines?.node,
  );
  expect(needs.length).toBeGreaterThan(10);
  expect(needs.filter(([, { engines }]) => !subset(node, engines.node)).map(([name]) => name)).toEqual([]);
});

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/study.js";

const ORDER = [...readFileSync(join(root, "docs/architecture.md"), "utf8").matchAll(/^\| `(\w+)\/` \| (?!Job)/gm)].map(
  ([, folder]) => folder,
);
const rankOf = (file) => ORDER.indexOf(file.split(sep)[0]);

test("a folder imports only from those above it", () => {
  const files = readdirSync(join(root, "src"), { recursive: true }).filter(
    (file) => file.endsWith(".ts") && file !== "index.ts",
  );
  const upwards = files.flatMap((file) =>
    [...readFileSync(join(root, "src", file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
      .filter(([, target]) => rankOf(file) < 0 || rankOf(join(dirname(file), target)) > rankOf(file))
      .map(([, target]) => `${file} imports ${target}`),
  );
  expect([ORDER.length, upwards]).toEqual([12, []]);
});

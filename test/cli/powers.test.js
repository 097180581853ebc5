import { expect, test } from "vitest";
import { scenarioOf } from "../support/model.js";
import { study } from "../support/study.js";

// From Node.js 24 on, they would differ in the last digit.
test("the command's threads work out powers as Node.js 20 does", () => {
  const files = { "power.mjs": "export default () => ({ seen: [{ power: 'is ' + 10 ** -5 }] });" };
  const folder = study(scenarioOf({}), { own: { do: "script", file: "power.mjs" } }, { files });
  expect(folder.cogent("run", "pipeline.yaml", "own", "--out", "out").stderr).not.toContain("flag");
  expect(folder.table("own/seen")).toEqual([{ power: "is 0.000009999999999999999" }]);
});

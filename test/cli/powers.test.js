import { expect, test } from "vitest";
import { scenarioOf } from "../support/model.js";
import { study } from "../support/study.js";

// The system's library gives 0.00001.
test("the command's threads work out powers by V8's own routine", () => {
  const files = { "power.mjs": "export default () => ({ seen: [{ power: 'is ' + 10 ** -5 }] });" };
  const folder = study(scenarioOf({}), { own: { do: "script", file: "power.mjs" } }, { files });
  expect(folder.cogent("run", "pipeline.yaml", "own", "--out", "out").stderr).not.toContain("flag");
  expect(folder.table("own/seen")).toEqual([{ power: "is 0.000009999999999999999" }]);
});

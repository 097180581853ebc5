import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { check } from "../../src/index.js";
import { folderWith, root } from "../support/study.js";

test.each(readdirSync(join(root, "pipelines")))("%s is valid", async (name) => {
  expect((await check(join(root, "pipelines", name))).kind).toBe("pipeline");
});

/** A bundled study's own stages, with only these variants, and some stages changed. */
function cutDown(name, variants, stagesFrom) {
  const { stages } = parse(readFileSync(join(root, "pipelines", `${name}.yaml`), "utf8"), { merge: true });
  const scenario = join(root, "scenarios", `${name}.yaml`);
  return folderWith({ "pipeline.yaml": { format: 1, scenario, variants, stages: stagesFrom(stages) } });
}

test("the microgrid, cut down: fronts within their gap and undominated, and rules that bind", async () => {
  const variants = ["base", "pem_only", "sofc_only", "no_ramp_limit", "stirling_only", "limited_hours"];
  const folder = cutDown("microgrid-lca", variants, ({ data, days, model, warming, ramps }) => ({
    data,
    days,
    model,
    ramps,
    thirds: { ...days, steps: [0, 9, 17], variants: ["stirling_only", "limited_hours"] },
    coarse: { ...model, from: "thirds" },
    hours: { do: "optimise", from: "coarse", variants: ["stirling_only", "limited_hours"], gap: 0.003 },
    warming: { ...warming, variants: ["base", "pem_only"], points: 4 },
  }));
  expect((await folder.run({ jobs: 2 })).exitCode).toBe(0);

  for (const { status, gap } of folder.table("warming/points"))
    expect([status, gap <= 0.005]).toEqual(["optimal", true]);
  for (const variant of ["base", "pem_only"]) {
    const [cost, gwp] = ["cost", "gwp"].map((metric) => folder.metric("warming", metric, { variant }));
    expect([cost.length, cost, gwp]).toEqual([4, cost.toSorted((a, b) => a - b), gwp.toSorted((a, b) => b - a)]);
  }
  const [[limited, free], [unlimited, shortened]] = ["ramps", "hours"].map((stage) => folder.metric(stage, "cost"));
  expect(limited).toBeGreaterThan(free + 1);
  expect(shortened).toBeGreaterThan(unlimited * 1.003);
});

test("the supermarket's baseline emits within 0.1 % of the published 9,859 t", async () => {
  const folder = cutDown("technology-selection", ["today"], ({ data, grouping_a, model_a, cheapest_a }) => ({
    data,
    grouping_a: { ...grouping_a, variants: undefined },
    model_a,
    cheapest_a,
  }));
  await folder.run();
  expect(Math.abs(folder.metric("cheapest_a", "co2")[0] / 9859 - 1)).toBeLessThan(0.001);
});

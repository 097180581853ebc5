// Installed solvers end when they should, and are not believed too readily.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DIALECTS } from "../../src/solver/executors/installed/dialects.js";
import { demand, scenarioOf, supply } from "../support/model.js";
import { hardScenario } from "../support/site.js";
import { command, isInstalled, study, testIf, until } from "../support/study.js";

test("a HiGHS solution with Windows line ends is read", () => {
  const text =
    "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 2\nx0 1\nx1 2.5\n# Rows 0\n";
  const files = { "solution.txt": Buffer.from(text.replaceAll("\n", "\r\n")) };
  expect(DIALECTS.highs.read({ files, log: "" })).toMatchObject({ ended: "solved", values: Float64Array.of(1, 2.5) });
});

testIf(isInstalled("cbc"))("CBC finds the least of a tiny impact, and keeps a tiny limit", async () => {
  const source = (price, co2) => supply(price, "power", { impacts: { co2: co2 * 1e-10 } });
  const markets = { a: source(1, 3), b: source(2, 1) };
  const folder = study(scenarioOf({ impacts: { co2: { unit: "Mt" } }, demands: { d: demand(10) }, markets }), {
    clean: { do: "optimise", from: "model", objective: "co2" },
    capped: { do: "optimise", from: "model", limits: { co2: 20e-10 } },
  });
  await folder.run({ solver: "cbc" });
  expect(["clean", "capped"].flatMap((stage) => folder.metric(stage, "cost"))).toEqual(
    [20, 15].map((cost) => expect.closeTo(cost, 5)),
  );
});

describe.skipIf(process.platform === "win32")("a CBC", () => {
  /** A study whose `cbc` does this in place of solving, with a temporary folder of its own. */
  function withCbc(script, settings) {
    const folder = study(
      hardScenario,
      { best: { do: "optimise", from: "model", ...settings } },
      { files: { "tmp/.keep": "" } },
    );
    folder.write(
      "bin/cbc",
      `#!/bin/sh\n[ "$1" = -quit ] && echo "Version: 2.10" && exit\necho $$ > "${folder.path("pid")}"\n${script}\n`,
    );
    chmodSync(folder.path("bin/cbc"), 0o755);
    const env = { ...process.env, PATH: `${folder.path("bin")}:${process.env.PATH}`, TMPDIR: folder.path("tmp") };
    const words = [
      process.execPath,
      [command, "run", "pipeline.yaml", "--solver", "cbc"],
      { cwd: folder.path(), env, encoding: "utf8" },
    ];
    return { folder, words };
  }
  const STUBBORN = "trap '' INT TERM\nexec sleep 600";
  const isRunning = (pid) => /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout);

  test.each(["SIGINT", "SIGKILL"])("is stopped by a %s to Cogent, and leaves no files", async (signal) => {
    const { folder, words } = withCbc(STUBBORN);
    const child = spawn(...words);
    await until(() => existsSync(folder.path("pid")) && folder.read("pid"));
    child.kill(signal);
    expect(await once(child, "exit")).toEqual(signal === "SIGINT" ? [130, null] : [null, signal]);
    await until(() => !isRunning(folder.read("pid").trim()) && readdirSync(folder.path("tmp")).length === 1);
  });

  test("that ignores its time limit is stopped", () => {
    const { words } = withCbc(STUBBORN, { time_limit: "0.5s" });
    expect(spawnSync(...words)).toMatchObject({ status: 3, stderr: expect.stringContaining("The time limit passed") });
  });

  test("that stops for numerical trouble is an error, and is not cached", () => {
    const { folder, words } = withCbc("echo 'Stopped on difficulties - objective value 7' > solution.txt");
    expect(spawnSync(...words)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Stopped on difficulties"),
    });
    expect(existsSync(folder.path(".cogent/solves"))).toBe(false);
  });
});

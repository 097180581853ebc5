import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, symlinkSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { hardScenario, meter, site, stages } from "../support/site.js";
import { command, folderWith, isInstalled, outputsOf, root, study, testIf, until } from "../support/study.js";

const testWithRedis = testIf(isInstalled("redis-server"));
const PASSWORD = "s3cret-word";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A process that ends with the test, and all that it has printed. */
function started(program, words, options) {
  const child = spawn(program, words, options);
  const running = { child, said: "", ended: once(child, "close") };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (running.said += text));
  onTestFinished(() => child.kill("SIGKILL"));
  return running;
}

async function redis(wanted) {
  const port = wanted ?? (await freePort());
  const server = started(
    "redis-server",
    ["--bind", "127.0.0.1", "--port", port, "--requirepass", PASSWORD, "--save", ""],
    { cwd: folderWith().path() },
  );
  await until(() => server.said.includes("Ready to accept"));

  return { url: `redis://:${PASSWORD}@127.0.0.1:${port}`, server, port };
}

/** Each worker stands in an empty folder, so it shares no file with the run. */
async function worker(url, main = command) {
  const running = started(process.execPath, [main, "worker", "--queue", url, "--jobs", "1"], {
    cwd: folderWith().path(),
  });
  await until(() => running.said.includes("waiting for jobs"));
  return running;
}

const queued = (folder, url, ...more) =>
  started(
    process.execPath,
    [command, "run", "pipeline.yaml", "--queue", url, "--out", "remote", "--cache", "remote-cache", ...more],
    { cwd: folder.path() },
  );

testWithRedis("two workers, one killed in mid-solve, give the tables of a local run", async () => {
  const { url } = await redis();
  // Three weeks in calendar order make each solve last long enough to be interrupted.
  const folder = study(
    { extends: join(root, "scenarios/house.yaml"), time: { span: "21d" } },
    { front: { ...stages.front, points: 3 } },
  );
  await folder.run();
  const doomed = await worker(url);
  // It is killed as it announces a job, so that it dies holding one.
  doomed.child.stderr.on("data", () => doomed.child.kill("SIGKILL"));
  const run = queued(folder, url);
  await doomed.ended;
  const survivor = await worker(url);

  expect(await run.ended).toEqual([0, null]);
  expect(survivor.said).toContain(doomed.said.match(/Started job \d+ of run \w+/g).at(-1));
  expect(outputsOf(folder, "remote")).toEqual(outputsOf(folder));
  expect([run.said, survivor.said, folder.read("remote/run.json")].join()).not.toContain(PASSWORD);
});

testWithRedis("cases with files of their own run on a worker that has none, and a script stays at home", async () => {
  const { url } = await redis();
  await worker(url);
  const files = {
    ...meter,
    "other.csv": meter["meter.csv"].replace("15", "25"),
    "cases.csv": "series.power.file\nother.csv\ngone.csv\nmeter.csv\n",
    "own.mjs": "export default () => ({ where: [{ folder: process.cwd() }] });",
  };
  const each = { do: "sensitivity", from: "model", cases: "cases.csv" };
  const folder = study(site, { each, own: { do: "script", from: "each", file: "own.mjs" } }, { files });
  folder.cogent("run", "pipeline.yaml", "--out", "out");
  await queued(folder, url).ended;
  expect(folder.table("each/points").map(({ status }) => status)).toEqual(["optimal", "invalid", "optimal"]);
  expect(outputsOf(folder, "remote")).toEqual(outputsOf(folder));
});

testWithRedis("a pathway runs on a worker as it does at home", async () => {
  const { url } = await redis();
  await worker(url);
  const staged = {
    ...site,
    time: { ...site.time, stands_for: "year" },
    finance: { discount_rate: 0.05, project_life: 10, periods: [2025, 2030] },
  };
  const stages = { best: { do: "optimise", from: "model" }, all: { do: "verify", from: "best" } };
  const folder = study(staged, stages, { files: meter });
  expect(folder.cogent("run", "pipeline.yaml", "--out", "out").status).toBe(0);
  await queued(folder, url).ended;
  expect(outputsOf(folder, "remote")).toEqual(outputsOf(folder));
});

testWithRedis("a model travels once for all the points of a front", async () => {
  const { url, port } = await redis();
  const monitor = started("redis-cli", ["-p", port, "-a", PASSWORD, "monitor"]);
  await until(() => monitor.said.includes("OK"));
  const own = await worker(url);
  await queued(study(site, { front: { ...stages.front, points: 9 } }, { files: meter }), url).ended;
  expect(own.said.match(/Started job/g)).toHaveLength(9);
  await until(() => monitor.said.includes('"del" "cogent:run'));
  expect(monitor.said.match(/"[gs]et" "cogent:model/g)).toEqual(['"set" "cogent:model', '"get" "cogent:model']);
});

testWithRedis("with no worker, or only one of another version, the run says so", async () => {
  const { url } = await redis();
  const folder = study(site, { best: stages.best }, { files: meter });
  const alone = queued(folder, url, "--queue-wait", "1s");
  expect([await alone.ended, alone.said]).toEqual([
    [1, null],
    expect.stringMatching(/No worker served the queue at 127.*cogent worker/),
  ]);

  const other = folderWith();
  for (const name of ["dist", "package.json"]) cpSync(join(root, name), other.path(name), { recursive: true });
  symlinkSync(join(root, "node_modules"), other.path("node_modules"));
  other.write("dist/fingerprint.txt", "another");
  const stranger = await worker(url, other.path("dist/cli/main.js"));
  const refused = queued(folder, url, "--queue-wait", "1s");
  await refused.ended;
  expect(refused.said).toMatch(/workers were refused: they run .*build another/);
  expect(stranger.said).not.toContain("Started job");
});

testWithRedis("a wrong password, and a Redis that goes away in mid-run, get a clear message", async () => {
  const { url, server } = await redis();
  const folder = study(hardScenario, { best: { do: "optimise", from: "model", gap: 0 } });
  const wrong = queued(folder, url.replace(PASSWORD, "not-the-word"));
  await wrong.ended;
  expect(wrong.said).toMatch(/Cannot reach Redis at 127.*WRONGPASS/);
  expect(wrong.said).not.toContain("not-the-word");

  const own = await worker(url);
  const run = queued(folder, url, "--queue-wait", "2s");
  await until(() => own.said.includes("Started job"));
  server.child.kill("SIGKILL");
  expect([await run.ended, run.said]).toEqual([[1, null], expect.stringContaining("stopped answering")]);
});

test("an unreachable Redis and a malformed address get a clear message, without the password", async () => {
  const folder = study(site, { best: stages.best }, { files: meter });
  const unreachable = folder.cogent(
    "run",
    "pipeline.yaml",
    "--queue",
    `redis://me:${PASSWORD}@127.0.0.1:${await freePort()}`,
  );
  const malformed = folder.cogent("worker", "--queue", `reddis://me:${PASSWORD}@127.0.0.1`);
  expect(unreachable).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Cannot reach Redis at 127.0.0.1:\d+: .*ECONNREFUSED/),
  });
  expect(malformed).toMatchObject({ status: 2, stderr: expect.stringContaining("Write it as redis://") });
  expect(unreachable.stderr + malformed.stderr).not.toMatch(new RegExp(`${PASSWORD}|\\n +at `));
});

const ask = (port, ...words) =>
  spawnSync("redis-cli", ["-p", port, "-a", PASSWORD, ...words], { encoding: "utf8" }).stdout;
const jobsIn = (port) => ask(port, "keys", "bull:*_[0-9]*").trim();
const small = () => study(site, { best: stages.best }, { files: meter });

testWithRedis("jobs and models are sent again to a Redis that comes back empty", async () => {
  const { url, port, server } = await redis();
  const folder = small();
  await folder.run();
  const run = queued(folder, url);
  await until(() => jobsIn(port));
  server.child.kill("SIGKILL");
  await server.ended;
  await redis(port);
  await worker(url);
  expect(await run.ended).toEqual([0, null]);
  expect(outputsOf(folder, "remote")).toEqual(outputsOf(folder));
});

testWithRedis("a job whose reply is lost with its connection is sent again", async () => {
  const { url, port } = await redis();
  let lost = 0;
  const proxy = createServer((client) => {
    const upstream = connect(port, "127.0.0.1");
    for (const socket of [client, upstream])
      socket.on("error", () => {}).on("close", () => [client.destroy(), upstream.destroy()]);
    client.pipe(upstream);
    upstream.on("data", (bytes) =>
      bytes.includes("cogent:replies") && lost++ === 0 ? client.destroy() : client.write(bytes),
    );
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => proxy.close());
  const own = await worker(url);
  const run = queued(small(), url.replace(port, proxy.address().port));
  expect([await run.ended, own.said.match(/Started job 0/g).length]).toEqual([[0, null], 2]);
});

testWithRedis("an interrupted run takes its jobs back, and the next run removes those of a killed one", async () => {
  const { url, port } = await redis();
  const stoppedBy = async (signal) => {
    const run = queued(small(), url);
    await until(() => jobsIn(port));
    run.child.kill(signal);
    await run.ended;
  };
  await stoppedBy("SIGINT");
  expect(jobsIn(port)).toBe("");
  await stoppedBy("SIGKILL");
  // As it would expire after a minute.
  ask(port, "del", ask(port, "keys", "cogent:run:*").trim());
  await queued(small(), url, "--queue-wait", "1s").ended;
  expect(jobsIn(port)).toBe("");
});

testWithRedis("a worker stops while Redis is frozen, and a database that is not there is refused", async () => {
  const { url, server } = await redis();
  expect(folderWith().cogent("worker", "--queue", `${url}/99`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("has no database 99"),
  });
  const own = await worker(url);
  server.child.kill("SIGSTOP");
  own.child.kill("SIGTERM");
  expect(await own.ended).toEqual([130, null]);
});

test("the server is named in TLS", async () => {
  const names = [];
  const server = createTlsServer({
    SNICallback: (name, done) => [names.push(name), done(new Error("no certificate"))],
  });
  await once(server.listen(0, "localhost"), "listening");
  onTestFinished(() => server.close());
  await started(process.execPath, [command, "worker", "--queue", `rediss://localhost:${server.address().port}`]).ended;
  expect(names).toEqual(["localhost"]);
});

test.each([
  ["run", `--qeue=redis://:${PASSWORD}@127.0.0.1`],
  ["run", `--queue-password=${PASSWORD}`],
  ["run", `redis://me:${PASSWORD}@127.0.0.1`],
  ["run", "--jobs", `redis://:${PASSWORD}@127.0.0.1`],
  ["run", "pipeline.yaml", "queue", `redis://:${PASSWORD}@127.0.0.1`],
])("no password is echoed by a mistyped %s %s", (...words) => {
  const { status, stdout, stderr } = small().cogent(...words);
  expect([status, (stdout + stderr).includes(PASSWORD)]).toEqual([2, false]);
});

// Compiles src/ to dist/, generates schemas/ and their checks, and fingerprints the code for the cache.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";

rmSync("dist", { recursive: true, force: true });
try {
  execSync("npm exec --no -- tsc", { stdio: "inherit" });
} catch {
  process.exit(1);
}
chmodSync("dist/cli/main.js", 0o755);

const { scenarioSchema } = await import("../dist/scenario/schema/scenario.js");
const { pipelineSchema } = await import("../dist/pipeline/settings/pipeline.js");
for (const [name, schema] of Object.entries({ scenario: scenarioSchema, pipeline: pipelineSchema })) {
  const whole = { $schema: "http://json-schema.org/draft-07/schema#", ...schema };
  writeFileSync(`schemas/${name}.schema.json`, `${JSON.stringify(whole, null, 1)}\n`);
}

mkdirSync("dist/checks");
for (const [name, schema] of Object.entries({ scenario: scenarioSchema, ...pipelineSchema.definitions })) {
  const ajv = new Ajv({
    strict: false,
    strictNumbers: true,
    messages: false,
    inlineRefs: false,
    code: { source: true },
  });
  writeFileSync(`dist/checks/${name}.cjs`, standalone(ajv, ajv.compile(JSON.parse(JSON.stringify(schema)))));
}

const fingerprint = createHash("sha256");
const compiled = readdirSync("dist", { recursive: true }).filter((file) => file.endsWith(".js"));
for (const file of compiled.sort()) fingerprint.update(readFileSync(join("dist", file)));
writeFileSync("dist/fingerprint.txt", fingerprint.digest("hex").slice(0, 16));

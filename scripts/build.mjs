// Compiles src/ to dist/, generates schemas/, their checks and the key reference, and fingerprints the code for the cache.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleCommand } from "./bundle.mjs";
import { checkFor } from "./checks.mjs";
import { compileKernels } from "./kernel.mjs";
import { referenceOf, tablesOf } from "./reference.mjs";

rmSync("dist", { recursive: true, force: true });
try {
  execSync("npm exec --no -- tsc", { stdio: "inherit" });
} catch {
  process.exit(1);
}

// Each component's keys add its section to the type of a scenario, but only where they are imported.
for (const keys of readdirSync("dist/model/components", { recursive: true }).filter((file) =>
  /[/\\]keys\.js$/.test(file),
))
  appendFileSync("dist/stages/program-types.d.ts", `import "../model/components/${keys.replaceAll("\\", "/")}";\n`);

await compileKernels();

const { COMPONENTS } = await import("../dist/model/components/index.js");
const { STAGES } = await import("../dist/stages/index.js");
const { scenarioSchemaWith } = await import("../dist/scenario/schema/scenario.js");
const { pipelineSchemaWith } = await import("../dist/pipeline/keys.js");

const [sections, stages] = [{}, {}];
for (const component of COMPONENTS) sections[component.section] = (await component.keys()).section;
for (const [name, load] of Object.entries(STAGES)) {
  const isAlias = typeof load === "string";
  if (!isAlias) stages[name] = (await import(`../dist/stages/${name.replaceAll("_", "-")}.keys.js`)).schema;
}
const [scenarioSchema, pipelineSchema] = [scenarioSchemaWith(sections), pipelineSchemaWith(stages)];
writeFileSync("schemas/components.json", `${JSON.stringify(Object.keys(sections))}\n`);
for (const [name, schema] of Object.entries({ scenario: scenarioSchema, pipeline: pipelineSchema })) {
  const whole = { $schema: "http://json-schema.org/draft-07/schema#", ...schema };
  writeFileSync(`schemas/${name}.schema.json`, `${JSON.stringify(whole, null, 1)}\n`);
}

mkdirSync("docs/reference", { recursive: true });
for (const [page, text] of Object.entries(referenceOf(scenarioSchema, Object.keys(sections), pipelineSchema)))
  writeFileSync(`docs/${page}`, text);

const dictionary = tablesOf(await import("../dist/tables/dictionary.js"));
const results = readFileSync("docs/results.md", "utf8");
writeFileSync(
  "docs/results.md",
  results.replace(/(?<=<!-- tables -->\n).*(?=<!-- end of tables -->)/s, () => dictionary),
);

mkdirSync("dist/checks");
for (const [name, schema] of Object.entries({ scenario: scenarioSchema, ...pipelineSchema.definitions })) {
  writeFileSync(`dist/checks/${name}.cjs`, checkFor(schema));
}

bundleCommand();
chmodSync("dist/cli/main.js", 0o755);

const fingerprint = createHash("sha256");
const compiled = readdirSync("dist", { recursive: true }).filter((file) => /\.(c?js|wasm)$/.test(file));
for (const file of compiled.sort()) fingerprint.update(readFileSync(join("dist", file)));
writeFileSync("dist/fingerprint.txt", fingerprint.digest("hex").slice(0, 16));

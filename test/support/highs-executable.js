// Stands in for HiGHS's executable, which Debian 12 does not package. The same solver reads the MPS and options files,
// and writes the solution in its own format.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parseArgs } from "node:util";

const highs = await createRequire(import.meta.url)("highs")();
const named = ["model_file", "options_file", "solution_file", "time_limit"].map((name) => [name, { type: "string" }]);
const { values } = parseArgs({ options: { version: { type: "boolean" }, ...Object.fromEntries(named) } });

if (values.version) console.log(`HiGHS version ${highs.version.string} Githash ${highs.version.gitHash}.`);
else {
  const model = highs.createModel({ format: "mps", data: readFileSync(values.model_file) });
  model.options.read(readFileSync(values.options_file, "utf8").replace(/^threads.*/m, ""));
  model.run();
  writeFileSync(values.solution_file, model.exportSolution());
}
